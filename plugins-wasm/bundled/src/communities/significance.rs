//! Whether communities are more than chance.
//!
//! A random graph with three edges at a vertex has a modularity of 0.65, so no fixed level tells.
//! Instead the same search is run on a random graph with the same degrees.

use skein::Rng;

use super::detection::{Effort, detect};
use super::weighted::WeightedGraph;

/// The modularity by which communities must beat chance, in a large graph.
pub const CHANCE_MARGIN: f64 = 0.05;
/// Over the root of the number of edges, this is two standard deviations of chance's modularity.
const NOISE: f64 = 0.4;
/// The modularity of a random graph hardly depends on its size, so a sample of this size serves.
const SAMPLE_LINKS: usize = 16_000;
const MIN_SAMPLE_VERTICES: usize = 500;

/// Whether the communities of a connected graph, found with this effort at a resolution of 1, beat
/// chance by the margin, with the weights or without them.
pub fn are_clear(graph: &WeightedGraph, communities: &[u32], effort: Effort, margin: f64) -> bool {
    let beats_chance = |graph: &WeightedGraph| {
        let edges = (graph.link_count() / 2).min(SAMPLE_LINKS / 2) as f64;
        let spare = graph.modularity(communities, 1.0) - margin - NOISE / edges.sqrt();
        spare > 0.0 && {
            let random = &mut Rng::with_seed(0);
            let rewired = rewire(graph, random);
            spare > rewired.modularity(&detect(&rewired, 1.0, effort, random), 1.0)
        }
    };
    beats_chance(graph) || (graph.is_weighted() && beats_chance(&graph.unweighted()))
}

/// The configuration model of a sample of the vertices: the ends of their edges are paired at random.
fn rewire(graph: &WeightedGraph, random: &mut Rng) -> WeightedGraph {
    let total = graph.vertex_count();
    let suited = (total as f64 * SAMPLE_LINKS as f64 / graph.link_count() as f64) as usize;
    let count = suited.max(MIN_SAMPLE_VERTICES).min(total);
    let mut ends = Vec::new();
    for number in 0..count {
        let vertex = if count == total { number } else { random.usize(..total) };
        // A hub's edges would be loops and parallel edges, in a sample that is smaller than its degree.
        ends.extend(graph.links(vertex).iter().take(count).map(|link| (number, link.weight)));
    }
    random.shuffle(&mut ends);
    let edges = ends.as_chunks().0.iter().map(|&[(from, weight), (to, _)]| ([from, to], weight));
    WeightedGraph::new(count, edges)
}
