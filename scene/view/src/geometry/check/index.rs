//! Every edge's segments, arranged for finding those that a segment may meet.
//!
//! The segments that leave one vertex all touch there, so no division of space can part them. At a
//! busy vertex they form a *fan*, which is divided by direction instead.

use std::collections::BTreeMap;

use glam::DVec3;
use skein_scene::VertexId;

use super::exact::{Segment, holds};
use super::groups::EdgeGroup;
use super::hull::{Aabb, Arc, Hull, direction};
use super::tree::{Item, Query, Tree};

/// Below this degree, trying each segment is as quick as searching a fan.
const MIN_FAN_DEGREE: usize = 16;

/// A segment of a group of edges.
struct Piece {
    segment: Segment,
    /// From the hub, if it is in a fan.
    direction: Option<DVec3>,
    rank: usize,
}

impl Item for Piece {
    fn hull(&self) -> Hull {
        Hull(self.segment.map(Aabb::at))
    }

    fn keys(&self) -> [DVec3; 2] {
        self.direction.map_or(self.segment, |direction| [direction; 2])
    }

    fn rank(&self) -> usize {
        self.rank
    }
}

struct Fan {
    hub: VertexId,
    /// Each starts at the hub.
    spokes: Tree<Piece>,
}

impl Item for Fan {
    fn hull(&self) -> Hull {
        self.spokes.root().hull
    }

    fn keys(&self) -> [DVec3; 2] {
        self.hull().0.map(|aabb| aabb.centre())
    }

    fn rank(&self) -> usize {
        self.spokes.root().rank
    }
}

impl Fan {
    fn near(&self, query: &Query, ends: &[VertexId], visit: impl FnMut(&Piece)) {
        let centre = self.hull().0[0].min;
        let [first, second] = query.segment.map(|end| direction(centre, end));
        if !holds(query.segment, centre) {
            let arc = Arc::between(first, second);
            self.spokes.near(query, |directions| arc.may_touch(directions), visit);
        } else if ends.contains(&self.hub) {
            // The hub is a common end, so only a spoke that runs along the segment counts.
            let ways =
                [first, second].map(|way| (way != DVec3::ZERO).then(|| Arc::between(way, way)));
            let is_along = |it: &Aabb| ways.iter().flatten().any(|way| way.may_touch(it));
            self.spokes.near(query, is_along, visit);
        } else {
            self.spokes.near(query, |_| true, visit);
        }
    }
}

pub(super) struct SegmentIndex {
    fans: Tree<Fan>,
    others: Tree<Piece>,
}

impl SegmentIndex {
    pub fn new(groups: &[EdgeGroup]) -> Self {
        let (mut spokes, mut others) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (rank, group) in groups.iter().enumerate() {
            let last = group.segments().len() - 1;
            for (number, [from, to]) in group.segments().enumerate() {
                let touched = [(0, number == 0, [from, to]), (1, number == last, [to, from])];
                let hubs = touched.into_iter().filter(|&(end, is_touched, _)| {
                    is_touched && group.degrees[end] >= MIN_FAN_DEGREE
                });
                if let Some((end, _, segment)) = hubs.max_by_key(|it| group.degrees[it.0]) {
                    let direction = Some(direction(segment[0], segment[1]));
                    spokes.entry(group.ends[end]).or_default().push(Piece {
                        segment,
                        direction,
                        rank,
                    });
                } else {
                    // A hull is thin only if its segments all point one way.
                    let axis = (to / 2.0 - from / 2.0).abs().max_position();
                    let segment = if from[axis] <= to[axis] { [from, to] } else { [to, from] };
                    others.push(Piece { segment, direction: None, rank });
                }
            }
        }
        let fans = spokes.into_iter().map(|(hub, spokes)| Fan { hub, spokes: Tree::new(spokes) });
        Self { fans: Tree::new(fans.collect()), others: Tree::new(others) }
    }

    /// Visits, with its rank, each segment of at least `min_rank` that `segment` may meet. One that
    /// meets it only at an end of its own that is among `ends` may be left out.
    pub fn near(
        &self,
        segment: Segment,
        ends: &[VertexId],
        min_rank: usize,
        mut visit: impl FnMut(Segment, usize),
    ) {
        let query = Query { segment, min_rank };
        let mut visit = |piece: &Piece| visit(piece.segment, piece.rank);
        self.others.near(&query, |_| true, &mut visit);
        self.fans.near(&query, |_| true, |fan| fan.near(&query, ends, &mut visit));
    }
}
