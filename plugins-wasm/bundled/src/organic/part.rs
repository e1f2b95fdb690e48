//! A connected component, as a graph of its own.

use std::cmp::Reverse;

use skein::glam::Vec4;
use skein::kernels::Network;
use skein::{Adjacency, Graph, Result, Vertex};

use crate::sizes::median;
use crate::weights::Weights;

/// No edge is more than this many times longer or shorter than the median.
const WIDEST_RATIO: f64 = 1000.0;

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
}

impl Part {
    /// All the components, largest first. `lengths` has one for each edge, or is empty.
    pub fn all(graph: &Graph, lengths: &[f32]) -> Vec<Self> {
        let whole = graph.adjacency();
        let lengths = arc_lengths(graph, &whole, lengths);
        let mut numbers = vec![u32::MAX; graph.vertex_count()];
        let mut parts = Vec::new();
        for root in graph.vertices() {
            if numbers[root] == u32::MAX {
                parts.push(Self::from_root(&whole, &lengths, root, &mut numbers));
            }
        }
        parts.sort_unstable_by_key(|part| (Reverse(part.len()), part.members[0]));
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
        Self { members, adjacency: Adjacency { starts, neighbours }, lengths }
    }
}

/// The wanted length of each edge, by the parameters `weights` and `weight-attribute`; or none.
pub fn edge_lengths(graph: &Graph) -> Result<Vec<f32>> {
    let meaning: String = skein::parameter("weights");
    if meaning == "ignore" {
        return Ok(Vec::new());
    }
    let Some(weights) = Weights::of(graph)? else { return Ok(Vec::new()) };
    weights.require(graph, |weight| weight > 0.0, "that is not above 0")?;
    let middle = median(weights.numbers.iter().flatten().copied()).unwrap_or(1.0);
    let length = |weight: f64| {
        let ratio = (weight / middle).clamp(1.0 / WIDEST_RATIO, WIDEST_RATIO);
        (if meaning == "length" { ratio } else { 1.0 / ratio }) as f32
    };
    Ok(weights.filled_with(middle).into_iter().map(length).collect())
}

/// The length of each arc: that of the shortest of its parallel edges.
fn arc_lengths(graph: &Graph, adjacency: &Adjacency, edge_lengths: &[f32]) -> Vec<f32> {
    if edge_lengths.is_empty() {
        return Vec::new();
    }
    let mut incident = vec![Vec::new(); graph.vertex_count()];
    for (edge, &length) in edge_lengths.iter().enumerate() {
        let [source, target] = graph.ends(edge);
        incident[source].push((target, length));
        incident[target].push((source, length));
    }
    let mut shortest = vec![f32::INFINITY; graph.vertex_count()];
    let mut lengths = Vec::with_capacity(adjacency.neighbours.len());
    for (vertex, edges) in incident.into_iter().enumerate() {
        edges.iter().for_each(|&(other, length)| shortest[other] = shortest[other].min(length));
        lengths.extend(adjacency.of(vertex).map(|neighbour| shortest[neighbour]));
        edges.iter().for_each(|&(other, _)| shortest[other] = f32::INFINITY);
    }
    lengths
}
