//! Simple graphs, and the measures of their vertices.
//!
//! Threads take jobs as they come free, and add their results into [`sum::ExactSum`]s or whole
//! numbers, so the order in which they do cannot change a bit.

mod arcs;
mod batches;
mod betweenness;
mod closeness;
mod clustering;
mod cores;
mod dijkstra;
mod folding;
mod lanczos;
mod power;
mod sum;
#[cfg(test)]
mod tests;
mod waves;
mod workers;

use self::arcs::Arcs;
pub use self::closeness::Reach;
pub use self::workers::Supervisor;
use crate::Error;
use crate::error::require;
use crate::network::check_vertices;

/// A graph whose parallel arcs are merged, with the least of their lengths and the sum of their
/// weights. Every number in it has been checked.
#[derive(Debug)]
pub struct SimpleGraph {
    /// The arcs that leave each vertex, but for loops.
    forward: Arcs,
    /// The arcs that enter each vertex. `None` if no edge is directed, as they are then the same.
    backward: Option<Arcs>,
    /// Each vertex that has a loop, in order, with the loop's weight.
    loops: Vec<(u32, f64)>,
}

impl SimpleGraph {
    /// The most memory that making a graph takes, and more than it holds afterward.
    pub fn bytes_for(vertices: usize, edges: usize, numbers: usize) -> usize {
        24 * vertices + 32 * (edges + numbers)
    }

    /// `ends` has each edge's source and then its target. Each of the other lists has an entry for
    /// each edge, or is empty: then no edge is directed, or all lengths or weights are 1.
    pub fn new(
        size: usize,
        ends: &[u32],
        directed: &[bool],
        lengths: &[f64],
        weights: &[f64],
    ) -> Result<Self, Error> {
        let (edges, rest) = ends.as_chunks::<2>();
        require(rest.is_empty(), || "the last edge has no target".into())?;
        require(size < u32::MAX as usize, || "there are too many vertices".into())?;
        check_vertices(ends, size)?;
        let lists = [
            ("directions", directed.len()),
            ("lengths", lengths.len()),
            ("weights", weights.len()),
        ];
        for (noun, count) in lists {
            require(count == 0 || count == edges.len(), || {
                format!("there are {} edges, but {count} {noun}", edges.len())
            })?;
        }
        for (noun, numbers) in [("lengths", lengths), ("weights", weights)] {
            let is_sound = numbers.iter().all(|&number| number >= 0.0)
                && (numbers.iter().sum::<f64>() * size as f64).is_finite();
            require(is_sound, || format!("the {noun} must be 0 or more, and not overflow a sum"))?;
        }

        let directed = if directed.contains(&true) { directed } else { &[] };
        let forward = Arcs::new(size, edges, directed, lengths, weights);
        let backward = (!directed.is_empty()).then(|| forward.reversed());
        Ok(Self { forward, backward, loops: loops(edges, weights) })
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.directions().map(Arcs::bytes).sum::<usize>() + size_of_val(&self.loops[..])
    }

    /// The most memory that [`cores`](Self::cores) or [`eigenvector`](Self::eigenvector) takes.
    pub fn vector_bytes(&self) -> usize {
        40 * (self.vertex_count() + 1)
    }

    /// The most memory that another measure takes on one thread. It uses no more threads than there is
    /// [room](Supervisor::spare_bytes) for.
    pub fn measure_bytes(&self) -> usize {
        8 * self.bytes() + 96 * self.vertex_count() + self.worker_bytes()
    }

    /// The most memory that each thread of a measure takes.
    fn worker_bytes(&self) -> usize {
        let heap = 2 * size_of::<u128>() * self.forward.lengths.len();
        betweenness::WORKER_BYTES_PER_VERTEX * self.vertex_count() + heap
    }

    fn vertex_count(&self) -> usize {
        self.forward.vertex_count()
    }

    fn backward(&self) -> &Arcs {
        self.backward.as_ref().unwrap_or(&self.forward)
    }

    /// The arcs that leave, and then those that enter if they differ.
    fn directions(&self) -> impl Iterator<Item = &Arcs> {
        std::iter::once(&self.forward).chain(&self.backward)
    }

    /// The subgraph of these vertices, numbered in this order, without weights or loops.
    fn induced(&self, vertices: &[u32]) -> Self {
        let forward = self.forward.induced(vertices);
        let backward = self.backward.as_ref().map(|arcs| arcs.induced(vertices));
        Self { forward, backward, loops: Vec::new() }
    }
}

fn loops(edges: &[[u32; 2]], weights: &[f64]) -> Vec<(u32, f64)> {
    let looped = edges.iter().enumerate().filter(|(_, [source, target])| source == target);
    let mut loops: Vec<_> = looped.map(|(edge, ends)| (ends[0], edge)).collect();
    loops.sort_unstable();
    let weight = |same: &[(u32, usize)]| match weights {
        [] => 1.0,
        _ => same.iter().map(|&(_, edge)| weights[edge]).sum(),
    };
    loops.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, weight(same))).collect()
}
