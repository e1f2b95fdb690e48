//! How often Leiden's passes are repeated.

use skein::Rng;

use super::leiden::{self, Thoroughness};
use super::weighted::WeightedGraph;

/// In a graph without communities, moves can go on long after they have stopped mattering.
const THOROUGH: Thoroughness = Thoroughness { visits: 30, is_refined: true };
const HASTY: Thoroughness = Thoroughness { visits: 2, is_refined: false };
const PASSES: usize = 4;
/// The links that further passes and fresh starts may look at, which takes a few milliseconds.
const SPARE_LINKS: usize = 200_000;
const MAX_STARTS: usize = 10;

/// How much work goes into a search for communities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    starts: usize,
    passes: usize,
    each: Thoroughness,
}

impl Effort {
    /// One pass, which finds communities about as good as Louvain's.
    pub const ONE_PASS: Self = Self { starts: 1, passes: 1, each: THOROUGH };

    /// For a result that is to be kept.
    pub fn full(graph: &WeightedGraph) -> Self {
        let spare = SPARE_LINKS / graph.link_count().max(1);
        let passes = PASSES + (spare / 3).min(2);
        Self { starts: (spare / passes).clamp(1, MAX_STARTS), passes, each: THOROUGH }
    }

    /// For a picture: the same up to a million edges, and then less.
    pub fn quick(graph: &WeightedGraph) -> Self {
        match graph.link_count() {
            ..=2_000_000 => Self::full(graph),
            2_000_001..=3_500_000 => Self::ONE_PASS,
            _ => Self { starts: 1, passes: 1, each: HASTY },
        }
    }
}

/// Each vertex's community, numbered from 0.
pub fn detect(
    graph: &WeightedGraph,
    resolution: f64,
    effort: Effort,
    random: &mut Rng,
) -> Vec<u32> {
    let mut search = || {
        (0..effort.passes).fold(leiden::singletons(graph), |communities, _| {
            leiden::pass(graph, communities, resolution, effort.each, random)
        })
    };
    let mut best = search();
    for _ in 1..effort.starts {
        let other = search();
        if graph.modularity(&other, resolution) > graph.modularity(&best, resolution) {
            best = other;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With loops, parallel edges, and weights over many powers of ten.
    fn random_edges(random: &mut Rng, count: usize) -> Vec<([usize; 2], f32)> {
        let spread = if random.bool() { 0.0 } else { 30.0 };
        let edge =
            |_| ([random.usize(..count), random.usize(..count)], (-spread * random.f32()).exp());
        (0..count * 3 / 2).map(edge).collect()
    }

    #[test]
    fn communities_are_connected_and_modularity_equals_its_definition() {
        for seed in 0..300 {
            let random = &mut Rng::with_seed(seed);
            let (count, resolution) =
                (random.usize(2..60), [0.0, 0.3, 1.0, 4.0][seed as usize % 4]);
            let edges = random_edges(random, count);
            let graph = WeightedGraph::new(count, edges.iter().copied());
            let found = detect(&graph, resolution, Effort::ONE_PASS, random);

            let inside = edges.iter().filter(|([from, to], _)| found[*from] == found[*to]);
            let adjacency = skein::Adjacency::new(count, inside.clone().map(|edge| edge.0));
            let pieces = adjacency.search(adjacency.vertices()).trees().count();
            assert_eq!(Some(pieces as u32 - 1), found.iter().copied().max(), "seed {seed}");

            let total: f64 = edges.iter().map(|edge| f64::from(edge.1)).sum();
            let mut expected = inside.map(|edge| f64::from(edge.1)).sum::<f64>() / total;
            for community in 0..pieces as u32 {
                let ends =
                    |ends: [usize; 2]| ends.iter().filter(|&&it| found[it] == community).count();
                let volume: f64 = edges.iter().map(|it| ends(it.0) as f64 * f64::from(it.1)).sum();
                expected -= resolution * (volume / (2.0 * total)).powi(2);
            }
            assert!((graph.modularity(&found, resolution) - expected).abs() < 1e-9, "seed {seed}");
        }
    }

    #[test]
    fn small_graphs_get_the_best_of_all_partitions() {
        const COUNT: usize = 6;
        for seed in 0..30 {
            let random = &mut Rng::with_seed(seed);
            let graph = WeightedGraph::new(COUNT, random_edges(random, COUNT).into_iter());
            let partition = |code: usize| {
                Vec::from_iter((1..=COUNT).scan(code, |rest, choices| {
                    let digit = *rest % choices;
                    *rest /= choices;
                    Some(digit as u32)
                }))
            };
            let best =
                (0..720).map(|it| graph.modularity(&partition(it), 1.0)).fold(-1.0, f64::max);
            let found = detect(&graph, 1.0, Effort::full(&graph), random);
            assert!(graph.modularity(&found, 1.0) > best - 1e-6, "seed {seed}");
        }
    }
}
