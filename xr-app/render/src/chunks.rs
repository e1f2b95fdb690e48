//! The order in which a batch's points, or its segments, are drawn: in chunks that lie together,
//! each from its first level to its last. So what no eye sees is left out a chunk at a time, and
//! the levels that are not drawn are the tail of each chunk.
//!
//! Edits leave the order as it is and only loosen the chunks' bounds. That can cost time, but it
//! never changes what is seen.

use std::ops::Range;

use glam::Vec3A;
use skein_view::geometry::{HILBERT_CELLS, hilbert_index};

use crate::culling::{Aabb, Frustum, pixels_per_unit};
use crate::detail::{LEVELS, last_level};
use crate::vulkan::GpuVec;

const CHUNK: usize = 1024;
/// Fewer elements than this stay in the document's order.
const MIN_SORTED: usize = 4 * CHUNK;
/// As in `elements.wgsl`: an entry of the order has an element's level in so many low bits, and
/// its index above them.
const LEVEL_BITS: u32 = LEVELS.ilog2();
/// The most elements that an order can name.
pub(crate) const MAX_ELEMENTS: usize = 1 << (u32::BITS - LEVEL_BITS);
const NOWHERE: u32 = u32::MAX;
/// Segments shorter than each of these, in the drawing's radii, have chunks of their own, which
/// longer ones would make large.
const LENGTH_CLASSES: [f32; 3] = [1.0 / 16.0, 1.0 / 4.0, 1.0];

/// Where an element is, and its level. A point has its centre for both ends.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub ends: [Vec3A; 2],
    pub level: u8,
}

impl Extent {
    fn middle(&self) -> Vec3A {
        self.ends[0].midpoint(self.ends[1])
    }

    fn sort_key(&self) -> u32 {
        let length = self.ends[0].distance(self.ends[1]);
        let class = LENGTH_CLASSES.iter().filter(|&&limit| length >= limit).count() as u32;
        class << 30 | hilbert_index(((self.middle() + 1.0) / 2.0 * HILBERT_CELLS as f32).as_uvec3())
    }
}

/// Places in the order that may be in view.
#[derive(Clone, Debug)]
pub(crate) struct VisibleRun {
    pub places: Range<u32>,
    /// The least and the most pixels that a unit of length can span there.
    pub pixels_per_unit: [f32; 2],
}

/// What decides how much of a batch is drawn.
pub(crate) struct Sight<'a> {
    pub frusta: &'a [Frustum],
    /// In the batch's coordinates.
    pub head: Vec3A,
    pub metres_per_unit: f32,
    /// The opacity below which fewer lines stand for all.
    pub faintest: f32,
}

#[derive(Clone)]
struct Chunk {
    ends: Aabb,
    middles: Aabb,
    /// For each level, how far into the chunk its elements reach.
    reach: [u16; LEVELS],
}

impl Chunk {
    const EMPTY: Self = Self { ends: Aabb::EMPTY, middles: Aabb::EMPTY, reach: [0; LEVELS] };
}

pub(crate) struct Chunks {
    pub order: GpuVec<u32>,
    /// Each element's place in the `order`.
    places: Vec<u32>,
    chunks: Vec<Chunk>,
}

impl Chunks {
    pub fn new() -> Self {
        Self { order: GpuVec::new("order"), places: Vec::new(), chunks: Vec::new() }
    }

    /// Puts those of the first `count` elements that have an extent in order anew.
    pub fn arrange(&mut self, count: usize, extent_of: impl Fn(usize) -> Option<Extent>) {
        let entry = |index| extent_of(index).map(|it| (it.sort_key(), entry(index, it.level)));
        let mut entries = Vec::from_iter((0..count).filter_map(entry));
        if entries.len() >= MIN_SORTED {
            entries.sort_unstable_by_key(|&(key, entry)| u64::from(key) << 32 | u64::from(entry));
            for chunk in entries.chunks_mut(CHUNK) {
                chunk.sort_by_key(|&(_, entry)| entry % LEVELS as u32);
            }
        }
        self.order.resize(entries.len());
        self.chunks.clear();
        self.places.clear();
        self.places.resize(count, NOWHERE);
        for (place, (_, entry)) in entries.into_iter().enumerate() {
            let index = (entry >> LEVEL_BITS) as usize;
            self.places[index] = place as u32;
            if let Some(extent) = extent_of(index) {
                self.enclose(index, extent);
            }
        }
    }

    /// Makes room for an element as it now is. One that is new comes last.
    pub fn enclose(&mut self, index: usize, extent: Extent) {
        if self.places.len() <= index {
            self.places.resize(index + 1, NOWHERE);
        }
        if self.places[index] == NOWHERE {
            self.places[index] = self.len() as u32;
            self.order.resize(self.len() + 1);
        }
        let place = self.places[index] as usize;
        self.order.set(place, entry(index, extent.level));
        if self.chunks.len() <= place / CHUNK {
            self.chunks.push(Chunk::EMPTY);
        }
        let Chunk { ends, middles, reach } = &mut self.chunks[place / CHUNK];
        extent.ends.into_iter().for_each(|end| ends.grow(end));
        middles.grow(extent.middle());
        let reach = &mut reach[usize::from(extent.level)];
        *reach = (*reach).max((place % CHUNK + 1) as u16);
    }

    /// Makes room for any element to end at a `point`.
    pub fn enclose_everywhere(&mut self, point: Vec3A) {
        for Chunk { ends, middles, .. } in &mut self.chunks {
            ends.grow(point);
            *middles = *ends;
        }
    }

    pub fn len(&self) -> usize {
        self.order.items().len()
    }

    /// What is to be drawn of a `share`, if nothing reaches further than `margin` from its ends.
    /// Nothing is wider than `width`, which is infinite for what is never a line.
    pub fn in_view(
        &self,
        sight: &Sight<'_>,
        share: f32,
        [margin, width]: [f32; 2],
    ) -> Vec<VisibleRun> {
        let run = |(start, Chunk { ends, middles, reach }): (u32, &Chunk)| {
            sight.frusta.iter().find(|frustum| frustum.may_see(ends, margin))?;
            let pixels_per_unit = pixels_per_unit(sight.frusta, |plane| plane.heights(ends));
            // The shader measures from the head, which may be a little nearer than an eye.
            let max_share = 1.1 * width * pixels_per_unit[1] / sight.faintest;
            let last =
                last_level(share, middles.distance(sight.head) * sight.metres_per_unit, max_share);
            Some(VisibleRun {
                places: start..start + u32::from(reach[..=last].iter().copied().max()?),
                pixels_per_unit,
            })
        };
        (0..).step_by(CHUNK).zip(&self.chunks).filter_map(run).collect()
    }

    /// Makes every chunk be drawn whole, wherever the eyes are.
    #[cfg(test)]
    pub fn loosen(&mut self) {
        let count = self.len();
        for (number, chunk) in self.chunks.iter_mut().enumerate() {
            [-1e9, 1e9].into_iter().for_each(|far| chunk.ends.grow(Vec3A::splat(far)));
            chunk.reach[0] = CHUNK.min(count - number * CHUNK) as u16;
        }
    }
}

fn entry(index: usize, level: u8) -> u32 {
    (index as u32) << LEVEL_BITS | u32::from(level)
}
