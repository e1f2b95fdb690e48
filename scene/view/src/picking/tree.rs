//! A tree of boxes over numbered items, which follows them as they move.

use std::ops::Range;

use glam::DVec3;

use crate::geometry::{HILBERT_CELLS, hilbert_index};

const LEAF: usize = 8;
const NOWHERE: u32 = u32::MAX;
/// With more items than this outside the tree, it is time to build it again.
const MAX_LOOSE: usize = 256;

/// A box along the axes. The default holds nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Extent {
    min: DVec3,
    max: DVec3,
}

impl Default for Extent {
    fn default() -> Self {
        Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY }
    }
}

impl Extent {
    /// The box around spheres of one radius.
    pub fn around(centres: impl IntoIterator<Item = DVec3>, radius: f64) -> Self {
        let ball = |centre: DVec3| Self { min: centre - radius, max: centre + radius };
        centres.into_iter().map(ball).fold(Self::default(), Self::union)
    }

    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    fn centre(&self) -> DVec3 {
        self.min / 2.0 + self.max / 2.0
    }
}

/// What a search wants from a [`Tree`].
pub(super) trait Search {
    /// Lower is better.
    type Score: PartialOrd + Copy;

    /// A score that nothing inside this box can beat, or `None` if nothing in it counts.
    fn bound(&self, centre: DVec3, half_size: DVec3) -> Option<Self::Score>;

    /// Whether an item with this score could still matter.
    fn wants(&self, score: Self::Score) -> bool;

    fn visit(&mut self, item: u32);
}

/// Items lie in leaves along the Hilbert curve. Node 1 is the root, and node `n` has children `2n` and `2n + 1`.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    items: Vec<u32>,
    /// Beside each of `items`, so that most are ruled out without a look at the document.
    extents: Vec<Extent>,
    nodes: Vec<Extent>,
    place_of: Vec<u32>,
    /// Items that came after the tree was built.
    loose: Vec<u32>,
}

impl Tree {
    /// The tree of the items below `count` whose extent is not empty.
    pub fn new(count: usize, extent_of: impl FnMut(u32) -> Extent) -> Self {
        let extents: Vec<_> = (0..count as u32).map(extent_of).collect();
        let all = extents.iter().copied().fold(Extent::default(), Extent::union);
        let cell = (all.max - all.min).max_element() / f64::from(HILBERT_CELLS - 1);
        let key = |(item, extent): (u64, &Extent)| {
            let place = hilbert_index(((extent.centre() - all.min) / cell).as_uvec3());
            (!extent.is_empty()).then_some(u64::from(place) << 32 | item)
        };
        let mut keys: Vec<_> = (0..).zip(&extents).filter_map(key).collect();
        keys.sort_unstable();
        let items: Vec<_> = keys.into_iter().map(|key| key as u32).collect();

        let leaves = items.len().div_ceil(LEAF).next_power_of_two();
        let (mut nodes, mut place_of) = (vec![Extent::default(); 2 * leaves], vec![NOWHERE; count]);
        let extents: Vec<_> = items.iter().map(|&item| extents[item as usize]).collect();
        for (place, (&item, &extent)) in items.iter().zip(&extents).enumerate() {
            let leaf = leaves + place / LEAF;
            (place_of[item as usize], nodes[leaf]) = (place as u32, nodes[leaf].union(extent));
        }
        (1..leaves).rev().for_each(|node| nodes[node] = nodes[2 * node].union(nodes[2 * node + 1]));
        Self { items, extents, nodes, place_of, loose: Vec::new() }
    }

    /// Follows an item that has come, gone or moved. It returns false if the tree is worn out.
    pub fn update(&mut self, item: u32, extent: Extent) -> bool {
        let place = self.place_of.get(item as usize).copied().unwrap_or(NOWHERE);
        if place == NOWHERE {
            if !self.loose.contains(&item) && !extent.is_empty() {
                self.loose.push(item);
            }
            return self.loose.len() <= MAX_LOOSE;
        }
        self.extents[place as usize] = extent;
        let mut node = self.nodes.len() / 2 + place as usize / LEAF;
        self.nodes[node] =
            self.extents[self.in_leaf(node)].iter().copied().fold(Extent::default(), Extent::union);
        while node > 1 {
            node /= 2;
            self.nodes[node] = self.nodes[2 * node].union(self.nodes[2 * node + 1]);
        }
        true
    }

    /// Visits every item that `search` could want, the more promising first.
    pub fn search(&self, search: &mut impl Search) {
        self.loose.iter().for_each(|&item| search.visit(item));
        self.descend(1, search);
    }

    fn descend<S: Search>(&self, node: usize, search: &mut S) {
        let bound = |search: &S, extent: &Extent| {
            let centre = (!extent.is_empty()).then(|| extent.centre())?;
            search.bound(centre, extent.max - centre)
        };
        if node >= self.nodes.len() / 2 {
            for place in self.in_leaf(node) {
                if bound(search, &self.extents[place]).is_some_and(|score| search.wants(score)) {
                    search.visit(self.items[place]);
                }
            }
            return;
        }
        let mut children =
            [2 * node, 2 * node + 1].map(|child| Some((bound(search, &self.nodes[child])?, child)));
        if children[1] < children[0] {
            children.swap(0, 1);
        }
        for (score, child) in children.into_iter().flatten() {
            if search.wants(score) {
                self.descend(child, search);
            }
        }
    }

    /// The places in `items` of a leaf's.
    fn in_leaf(&self, node: usize) -> Range<usize> {
        let first = (node - self.nodes.len() / 2) * LEAF;
        first..(first + LEAF).min(self.items.len())
    }
}
