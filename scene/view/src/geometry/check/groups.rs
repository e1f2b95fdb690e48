//! Elements that are drawn on top of each other.

use std::hash::Hash;

use glam::DVec3;
use hashbrown::hash_map::{Entry, HashMap};
use skein_scene::{Document, EdgeId, VertexId};

use super::exact::Segment;
use super::hull::Aabb;
use crate::geometry::hilbert::{HILBERT_CELLS, hilbert_index};

/// The vertices at one point.
pub(super) struct VertexGroup {
    /// In rising order.
    pub members: Vec<VertexId>,
    pub point: DVec3,
}

/// The edges that have the same ends and the same bends, whichever way they point.
pub(super) struct EdgeGroup {
    /// In rising order.
    pub members: Vec<EdgeId>,
    pub ends: [VertexId; 2],
    /// How many groups meet at each end.
    pub degrees: [usize; 2],
    /// The polyline, with its ends.
    corners: Vec<DVec3>,
}

impl VertexGroup {
    /// Fails with the first vertex that has no position.
    pub fn all(document: &Document) -> Result<Vec<Self>, VertexId> {
        let (mut groups, mut numbers) = (Vec::new(), HashMap::new());
        for id in document.vertices() {
            let point = document.position(id).ok_or(id)?.0;
            let new = || Self { members: Vec::new(), point };
            group(&mut groups, &mut numbers, bits(point), new).members.push(id);
        }
        sort_in_space(&mut groups, |group| (0, group.point));
        Ok(groups)
    }
}

impl EdgeGroup {
    /// The groups, with those at the busiest vertices last. A group's place there is its *rank*.
    pub fn all(document: &Document) -> Vec<Self> {
        let at = |vertex| document.position(vertex).map_or(DVec3::ZERO, |point| point.0);
        let (mut groups, mut numbers) = (Vec::new(), HashMap::new());
        for (id, edge) in document.edges() {
            let mut ends = [edge.source, edge.target];
            let mut bends = Vec::from_iter(document.bends(id).iter().map(|bend| bend.0));
            if ends[0] > ends[1] {
                ends.reverse();
                bends.reverse();
            }
            let key = (ends, Vec::from_iter(bends.iter().copied().map(bits)));
            let new = || {
                let corners = [&[at(ends[0])], &bends[..], &[at(ends[1])]].concat();
                Self { members: Vec::new(), ends, degrees: [0; 2], corners }
            };
            group(&mut groups, &mut numbers, key, new).members.push(id);
        }
        let mut degrees = vec![0; document.vertex_slots()];
        for end in groups.iter().flat_map(|group| group.ends) {
            degrees[end.0 as usize] += 1;
        }
        for group in &mut groups {
            group.degrees = group.ends.map(|end| degrees[end.0 as usize]);
        }
        sort_in_space(&mut groups, |Self { degrees, corners, .. }| {
            (degrees[0].max(degrees[1]), corners[0] / 2.0 + corners[1] / 2.0)
        });
        groups
    }

    pub fn segments(&self) -> impl ExactSizeIterator<Item = Segment> {
        self.corners.windows(2).map(|side| [side[0], side[1]])
    }

    pub fn placed_ends(&self) -> impl Iterator<Item = (VertexId, DVec3)> {
        self.ends.into_iter().zip([self.corners[0], self.corners[self.corners.len() - 1]])
    }
}

/// Sorts by a number, and then along the Hilbert curve through a point, so that one search finds in
/// the cache what the last one used.
fn sort_in_space<G>(groups: &mut [G], key: impl Fn(&G) -> (usize, DVec3)) {
    let all = groups.iter().map(|it| Aabb::at(key(it).1)).fold(Aabb::EMPTY, Aabb::union);
    let cell = (all.max - all.min).max_element() / f64::from(HILBERT_CELLS - 1);
    groups.sort_by_cached_key(|group| {
        let (number, point) = key(group);
        (number, hilbert_index(((point - all.min) / cell).as_uvec3()))
    });
}

/// The group that has this key, which is added if there is none.
fn group<'a, K: Eq + Hash, G>(
    groups: &'a mut Vec<G>,
    numbers: &mut HashMap<K, usize>,
    key: K,
    new: impl FnOnce() -> G,
) -> &'a mut G {
    match numbers.entry(key) {
        Entry::Occupied(known) => &mut groups[*known.get()],
        Entry::Vacant(unknown) => {
            let number = *unknown.insert(groups.len());
            groups.push(new());
            &mut groups[number]
        }
    }
}

/// Adding zero turns −0 into 0.
fn bits(point: DVec3) -> [u64; 3] {
    (point + 0.0).to_array().map(f64::to_bits)
}
