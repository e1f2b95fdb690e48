//! A connected component, as a graph of its own.

use std::cmp::Reverse;

use skein::glam::Vec4;
use skein::kernels::Network;
use skein::{Adjacency, Graph, Rng, Vertex};

use super::lengths::arc_lengths;
use super::scaling::pivots;
use crate::dimensions::Dimensions;

/// A connected component, with its vertices numbered breadth first, so that neighbours lie near
/// each other in memory.
#[derive(Debug)]
pub struct Part {
    /// Each vertex's number in the whole graph.
    pub members: Vec<Vertex>,
    /// In the part's own numbers.
    pub adjacency: Adjacency,
    /// The wanted length of each of the adjacency's arcs, with 1 as the median; empty if all are 1.
    pub lengths: Vec<f32>,
    /// Where it is to be drawn.
    pub dimensions: Dimensions,
    /// Whether it is the first of the parts that [`all`](Self::all) gives.
    pub is_largest: bool,
}

impl Part {
    /// All the components, largest first. `lengths` has one for each edge, or is empty.
    pub fn all(graph: &Graph, lengths: &[f32], dimensions: Dimensions) -> Vec<Self> {
        let whole = graph.adjacency();
        let lengths = arc_lengths(graph, &whole, lengths);
        let mut numbers = vec![u32::MAX; graph.vertex_count()];
        let mut parts = Vec::new();
        for root in graph.vertices() {
            if numbers[root] == u32::MAX {
                parts.push(Self::from_root(&whole, &lengths, root, &mut numbers, dimensions));
            }
        }
        parts.sort_unstable_by_key(|part| (Reverse(part.len()), part.members[0]));
        if let Some(largest) = parts.first_mut() {
            largest.is_largest = true;
        }
        parts
    }

    /// How many vertices it has, which is never 0.
    #[allow(clippy::len_without_is_empty, reason = "no part is empty")]
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// The wanted length of an arc.
    pub fn length(&self, arc: usize) -> f32 {
        self.lengths.get(arc).copied().unwrap_or(1.0)
    }

    /// The mean length of a sample of the drawn edges, each against its wanted length.
    pub fn mean_length(&self, points: &[Vec4]) -> f32 {
        let (mut drawn, mut wanted) = (0.0, 0.0);
        for vertex in self.adjacency.vertices().step_by(self.len() / 256 + 1) {
            for (arc, other) in self.adjacency.arcs(vertex).zip(self.adjacency.of(vertex)) {
                let length = (points[vertex] - points[other]).with_w(0.0).length();
                if length.is_finite() {
                    (drawn, wanted) = (drawn + length, wanted + self.length(arc));
                }
            }
        }
        if drawn > 0.0 { drawn / wanted } else { 1.0 }
    }

    /// The median number of edges from the first vertex to another. It costs next to nothing, since
    /// vertices are numbered breadth first.
    pub fn median_depth(&self) -> usize {
        let parent = |&vertex: &Vertex| self.adjacency.of(vertex).min().filter(|_| vertex > 0);
        std::iter::successors(Some(self.len() / 2), parent).count() - 1
    }

    /// The mean number of edges between two vertices, from a sample, whatever their lengths.
    pub fn mean_hops(&self) -> f32 {
        let Adjacency { starts, neighbours } = &self.adjacency;
        let sample = |count| pivots(self.len(), count, &mut Rng::with_seed(0));
        let hops =
            Network::new(starts, neighbours, &[], &[]).distances(&sample(8)).read(&sample(64));
        hops.iter().sum::<f32>() / hops.len() as f32
    }

    /// The part as the kernels take it. `weights` has one for each arc, or is empty.
    pub fn network(&self, weights: &[f32]) -> Network {
        Network::new(&self.adjacency.starts, &self.adjacency.neighbours, &self.lengths, weights)
    }

    /// Searches, numbers and copies in one pass, since each pass over a large graph misses the cache.
    fn from_root(
        whole: &Adjacency,
        all_lengths: &[f32],
        root: Vertex,
        numbers: &mut [u32],
        dimensions: Dimensions,
    ) -> Self {
        let (mut members, mut starts, mut neighbours, mut lengths) =
            (vec![root], vec![0], vec![], vec![]);
        numbers[root] = 0;
        while let Some(&vertex) = members.get(starts.len() - 1) {
            neighbours.extend(whole.of(vertex).map(|neighbour| {
                if numbers[neighbour] == u32::MAX {
                    numbers[neighbour] = members.len() as u32;
                    members.push(neighbour);
                }
                numbers[neighbour]
            }));
            lengths.extend_from_slice(all_lengths.get(whole.arcs(vertex)).unwrap_or_default());
            starts.push(neighbours.len() as u32);
        }
        let adjacency = Adjacency { starts, neighbours };
        Self { members, adjacency, lengths, dimensions, is_largest: false }
    }
}
