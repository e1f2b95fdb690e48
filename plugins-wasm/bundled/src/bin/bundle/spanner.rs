//! The edges that stay straight, and searches for paths along them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use skein::Adjacency;
use skein::glam::Vec3A;

/// A search weighs the way ahead this many times as much as the way behind. It then finds some short
/// path after a few steps, where the shortest would take many.
const GREED: f32 = 2.0;

/// A subgraph that grows by edges.
pub struct Spanner {
    nodes: Vec<Node>,
    /// Each vertex has room here for all its neighbours in the whole graph.
    arcs: Vec<(u32, f32)>,
    heap: BinaryHeap<Reverse<u64>>,
    /// The number of the present search.
    search: u32,
}

/// All that a search needs of a vertex, in half a line of the cache.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Node {
    point: [f32; 3],
    first_arc: u32,
    degree: u32,
    /// The last search that reached it. Only in that one do the next two hold.
    search: u32,
    distance: f32,
    previous: u32,
}

impl Spanner {
    /// With no edges yet, and room for those of the adjacency.
    pub fn new(points: &[Vec3A], adjacency: &Adjacency) -> Self {
        let node = |(point, &first_arc): (&Vec3A, _)| Node {
            point: point.to_array(),
            first_arc,
            degree: 0,
            search: 0,
            distance: 0.0,
            previous: 0,
        };
        Self {
            nodes: points.iter().zip(&adjacency.starts).map(node).collect(),
            arcs: vec![(0, 0.0); adjacency.neighbours.len()],
            heap: BinaryHeap::new(),
            search: 0,
        }
    }

    pub fn add(&mut self, [one, other]: [u32; 2], length: f32) {
        for (from, to) in [(one, other), (other, one)] {
            let node = &mut self.nodes[from as usize];
            self.arcs[(node.first_arc + node.degree) as usize] = (to, length);
            node.degree += 1;
        }
    }

    /// A path from the second end to the first that is no longer than `bound`, unless there is none
    /// or none is found by looking at about `effort` arcs.
    pub fn path(
        &mut self,
        [source, target]: [u32; 2],
        bound: f32,
        effort: usize,
    ) -> Option<Vec<u32>> {
        self.search += 1;
        let (search, goal) = (self.search, Vec3A::from(self.nodes[target as usize].point));
        let start = &mut self.nodes[source as usize];
        (start.search, start.distance) = (search, 0.0);
        self.heap.clear();
        self.heap.push(Reverse(source.into()));
        let mut work = 0;
        while work < effort {
            let vertex = self.heap.pop()?.0 as u32;
            let Node { first_arc, degree, distance, .. } = self.nodes[vertex as usize];
            work += degree as usize;
            for &(other, length) in &self.arcs[first_arc as usize..][..degree as usize] {
                let node = &mut self.nodes[other as usize];
                let (behind, ahead) = (distance + length, goal.distance(node.point.into()));
                if node.search == search || behind + ahead > bound {
                    continue;
                }
                (node.search, node.distance, node.previous) = (search, behind, vertex);
                if other == target {
                    let previous =
                        |&it: &u32| (it != source).then(|| self.nodes[it as usize].previous);
                    return Some(std::iter::successors(Some(target), previous).collect());
                }
                // Numbers that are not negative are in the order of their bits.
                let priority = (behind + GREED * ahead).to_bits();
                self.heap.push(Reverse(u64::from(priority) << 32 | u64::from(other)));
            }
        }
        None
    }
}
