//! Elements that are drawn on top of each other.

use std::collections::hash_map::{Entry, HashMap};
use std::hash::Hash;

use glam::DVec3;
use skein_scene::{Document, EdgeId, VertexId};

use super::exact::Segment;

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
        groups.sort_by_key(|group| group.degrees[0].max(group.degrees[1]));
        groups
    }

    pub fn segments(&self) -> impl ExactSizeIterator<Item = Segment> {
        self.corners.windows(2).map(|side| [side[0], side[1]])
    }

    pub fn placed_ends(&self) -> impl Iterator<Item = (VertexId, DVec3)> {
        self.ends.into_iter().zip([self.corners[0], self.corners[self.corners.len() - 1]])
    }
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
