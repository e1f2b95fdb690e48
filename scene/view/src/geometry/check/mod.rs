//! What is wrong with a drawing, exactly, and the grid that it takes.
//!
//! `index` finds the segments that may meet, and may round, as long as it leaves none out. `exact`
//! then decides. Elements that lie on each other are looked at once, and counted by multiplying.

mod exact;
mod faults;
mod groups;
mod hull;
mod index;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::atomic::{AtomicBool, Ordering};

use glam::DVec3;
use num_bigint::BigInt;
use rayon::prelude::*;
use skein_scene::{Document, DrawingPoint, EdgeId, VertexId};

use self::exact::{Meeting, count_between, holds, meeting};
pub use self::faults::Faults;
use self::faults::Tally;
use self::groups::{EdgeGroup, VertexGroup};
use self::index::SegmentIndex;
use super::Bounds;

/// An edge is the polyline through its bends, and a vertex is a point. So a loop without bends is
/// a point too, and parallel edges without bends lie on each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    /// Pairs of edges that share a point other than a common end.
    pub crossings: Faults<EdgeId, EdgeId>,
    /// Pairs of an edge and a vertex on it that is not its end.
    pub edges_through_vertices: Faults<EdgeId, VertexId>,
    /// Pairs of vertices at one point.
    pub coincident_vertices: Faults<VertexId, VertexId>,
    /// Whether all vertices and bends have whole coordinates.
    pub on_grid: bool,
    /// The most bends that an edge has.
    pub max_bends: usize,
    /// `None` if there are no vertices.
    pub grid_box: Option<GridBox>,
}

/// The least box with whole corners around the vertices and bends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridBox {
    /// Its least corner.
    pub min: DrawingPoint,
    /// Its greatest corner.
    pub max: DrawingPoint,
}

impl GridBox {
    /// How many grid points it has along each axis.
    pub fn sides(&self) -> [BigInt; 3] {
        [0, 1, 2].map(|axis| count_between(self.min.0[axis], self.max.0[axis]))
    }

    /// How many grid points it has.
    pub fn volume(&self) -> BigInt {
        self.sides().into_iter().product()
    }
}

impl Check {
    /// Checks a drawing, and lists at `most` so many faults of each kind. It fails with the first
    /// vertex that has no position.
    pub fn of(document: &Document, most: usize) -> Result<Self, VertexId> {
        Self::until(&AtomicBool::new(false), document, most)
    }

    /// As [`of`](Self::of), but it gives up once `stop` is set. Its counts are then too low.
    pub fn until(stop: &AtomicBool, document: &Document, most: usize) -> Result<Self, VertexId> {
        let vertices = VertexGroup::all(document)?;
        let edges = EdgeGroup::all(document);
        let index = SegmentIndex::new(&edges);
        let search = Search { edges: &edges, index: &index };

        let crossings = gather(stop, edges.len(), most, |rank, tally| search.cross(rank, tally));
        let edges_through_vertices = gather(stop, vertices.len(), most, |number, tally| {
            search.pass_through(&vertices[number], tally)
        });
        let coincident_vertices = gather(stop, vertices.len(), most, |number, tally| {
            tally.add_within(&vertices[number].members, vertices[number].point)
        });

        let bends = document.bent_edges().flat_map(|(_, bends)| bends.iter().copied());
        let points: Vec<_> =
            document.vertices().filter_map(|id| document.position(id)).chain(bends).collect();
        Ok(Self {
            crossings,
            edges_through_vertices,
            coincident_vertices,
            on_grid: points.iter().all(|point| point.0 == point.0.floor()),
            max_bends: document.bent_edges().map(|(_, bends)| bends.len()).max().unwrap_or(0),
            grid_box: Bounds::around(points.iter().copied()).map(|bounds| GridBox {
                min: DrawingPoint(bounds.min.0.floor()),
                max: DrawingPoint(bounds.max.0.ceil()),
            }),
        })
    }

    /// Whether nothing meets that should not.
    pub fn is_clean(&self) -> bool {
        self.crossings.count + self.edges_through_vertices.count + self.coincident_vertices.count
            == 0
    }
}

/// Runs `find` for each of so many groups, on all threads.
fn gather<A: Copy + Ord + Send, B: Copy + Ord + Send>(
    stop: &AtomicBool,
    groups: usize,
    most: usize,
    find: impl Fn(usize, &mut Tally<A, B>) + Sync,
) -> Faults<A, B> {
    let none = || Tally::new(most);
    let add = |mut tally, group| {
        if !stop.load(Ordering::Relaxed) {
            find(group, &mut tally);
        }
        tally
    };
    (0..groups).into_par_iter().fold(none, add).reduce(none, Tally::merge).finish()
}

struct Search<'a> {
    edges: &'a [EdgeGroup],
    index: &'a SegmentIndex,
}

impl Search<'_> {
    /// Adds the crossings within a group of edges, and with the groups that come after it.
    fn cross(&self, rank: usize, tally: &mut Tally<EdgeId, EdgeId>) {
        let group = &self.edges[rank];
        if let Some([from, to]) = group.segments().find(|[from, to]| from != to) {
            tally.add_within(&group.members, from / 2.0 + to / 2.0);
        }
        let mut found = Vec::new();
        for segment in group.segments() {
            self.index.near(segment, &group.ends, rank + 1, |piece, other| {
                let is_common_end = |(end, at): (VertexId, DVec3)| {
                    self.edges[other].ends.contains(&end) && holds(segment, at) && holds(piece, at)
                };
                match meeting(segment, piece) {
                    Some(Meeting::At(_)) if group.placed_ends().any(is_common_end) => {}
                    Some(Meeting::At(point) | Meeting::Along(point)) => found.push((other, point)),
                    None => {}
                }
            });
        }
        found.sort_by_key(|&(other, _)| other);
        found.dedup_by_key(|&mut (other, _)| other);
        for (other, point) in found {
            tally.add_between(&group.members, &self.edges[other].members, point);
        }
    }

    /// Adds the edges that pass through a group of vertices.
    fn pass_through(&self, vertices: &VertexGroup, tally: &mut Tally<EdgeId, VertexId>) {
        let VertexGroup { members, point } = vertices;
        let mut found = Vec::new();
        self.index.near([*point; 2], &[], 0, |piece, rank| {
            found.extend(holds(piece, *point).then_some(rank));
        });
        found.sort_unstable();
        found.dedup();
        for EdgeGroup { members: edges, ends, .. } in found.into_iter().map(|it| &self.edges[it]) {
            let distinct_ends = if ends[0] == ends[1] { &ends[..1] } else { &ends[..] };
            let here = distinct_ends.iter().filter(|end| members.binary_search(end).is_ok());
            let count = edges.len() as u64 * (members.len() - here.count()) as u64;
            let others = members.iter().filter(|vertex| !ends.contains(vertex));
            let rows = edges.iter().map(|&edge| others.clone().map(move |&vertex| (edge, vertex)));
            tally.add(count, rows, *point);
        }
    }
}
