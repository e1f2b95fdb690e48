//! The measures against their definitions, and on any number of threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::*;

const FREE: Supervisor<'_> =
    Supervisor { stop: &|| false, progress: &|_| (), spare_bytes: usize::MAX };

/// A sparse graph with trees, loops and parallel edges; and the least length from each vertex to each.
fn random_graph(seed: u64, size: usize) -> (SimpleGraph, Vec<Vec<f64>>) {
    let mut random = Rng::with_seed(seed);
    let count = random.usize(..2 * size);
    let ends: Vec<_> = (0..2 * count).map(|_| random.u32(..size as u32)).collect();
    let directed: Vec<_> = (0..count).map(|_| seed % 2 == 1 && random.bool()).collect();
    let unit = [0.0, 1.0, 0.5][seed as usize % 3];
    let lengths = (0..count).filter(|_| unit > 0.0).map(|_| unit * f64::from(random.u8(1..4)));
    let lengths: Vec<_> = lengths.collect();
    let mut table = vec![vec![f64::INFINITY; size]; size];
    for (edge, &[source, target]) in ends.as_chunks().0.iter().enumerate() {
        for [from, to] in
            [[source, target], [target, source]].into_iter().take(2 - usize::from(directed[edge]))
        {
            let known = &mut table[from as usize][to as usize];
            *known = known.min(lengths.get(edge).copied().unwrap_or(1.0));
        }
    }
    (SimpleGraph::new(size, &ends, &directed, &lengths, &lengths).unwrap(), table)
}

/// The distance from each vertex to each, and the count of shortest paths, by Floyd and Warshall.
fn all_paths(lengths: &[Vec<f64>]) -> Vec<Vec<(f64, f64)>> {
    let direct = |row: &Vec<f64>| row.iter().map(|&it| (it, f64::from(it.is_finite()))).collect();
    let mut table: Vec<Vec<_>> = lengths.iter().map(direct).collect();
    let size = table.len();
    for via in 0..size {
        let others = || (0..size).filter(move |&it| it != via);
        for (from, to) in others().flat_map(|from| others().map(move |to| (from, to))) {
            let (first, second) = (table[from][via], table[via][to]);
            let (distance, count) = (first.0 + second.0, first.1 * second.1);
            if distance < table[from][to].0 {
                table[from][to] = (distance, count);
            } else if distance == table[from][to].0 {
                table[from][to].1 += count;
            }
        }
    }
    table
}

#[test]
fn betweenness_and_reach_equal_their_definitions() {
    for seed in 0..60 {
        let size = if seed < 6 { 300 } else { 1 + seed as usize };
        let (graph, lengths) = random_graph(seed, size);
        let paths = all_paths(&lengths);
        let sample = [0, size as u32 / 2, 0];
        let (exact, sampled) =
            (graph.betweenness(&[], FREE).unwrap(), graph.betweenness(&sample, FREE).unwrap());
        for (via, reach) in graph.reach(FREE).unwrap().into_iter().enumerate() {
            let dependency = |from: usize| {
                let targets = (0..size).filter(|&to| from != via && to != via && to != from);
                let shares = targets.filter_map(|to| {
                    let (whole, first, second) =
                        (paths[from][to], paths[from][via], paths[via][to]);
                    (whole.1 > 0.0 && first.0 + second.0 == whole.0)
                        .then(|| first.1 * second.1 / whole.1)
                });
                shares.sum::<f64>()
            };
            let distances = (0..size).filter(|&it| it != via).map(|from| paths[from][via].0);
            let distances = distances.filter(|distance| distance.is_finite());
            for (found, expected) in [
                (exact[via], (0..size).map(dependency).sum()),
                (sampled[via], sample.iter().map(|&it| dependency(it as usize)).sum()),
                (reach.count.into(), distances.clone().count() as f64),
                (reach.total, distances.clone().sum()),
                (reach.harmonic, distances.clone().map(f64::recip).sum()),
                (reach.farthest, distances.fold(0.0, f64::max)),
            ] {
                assert!((found - expected).abs() < 1e-8, "seed {seed}: {found}, {expected}");
            }
        }
    }
}

#[test]
fn the_bits_are_the_same_on_any_number_of_threads() {
    for seed in 0..6 {
        let (graph, _) = random_graph(seed, 900);
        let on = |threads, spare_bytes| {
            let (pool, supervisor) = (
                rayon::ThreadPoolBuilder::new().num_threads(threads),
                Supervisor { spare_bytes, ..FREE },
            );
            pool.build().unwrap().install(|| {
                let vector = graph.eigenvector(1e-9, 50, FREE.stop);
                (
                    graph.betweenness(&[], supervisor),
                    graph.reach(supervisor),
                    graph.clustering(supervisor),
                    vector,
                )
            })
        };
        let alone = on(1, usize::MAX);
        assert!(alone.0.is_ok() && alone == on(5, usize::MAX) && alone == on(3, 0), "seed {seed}");
    }
}

#[test]
fn a_search_stops_when_it_is_told_to() {
    let ends: Vec<_> = (0..4000).flat_map(|vertex| [vertex, (vertex + 1) % 4000]).collect();
    let ring = SimpleGraph::new(4000, &ends, &[], &[], &[]).unwrap();
    let reports = AtomicUsize::new(0);
    let supervisor = Supervisor {
        stop: &|| reports.load(Ordering::Relaxed) >= 3,
        progress: &|_| _ = reports.fetch_add(1, Ordering::Relaxed),
        spare_bytes: 0,
    };
    assert_eq!(ring.betweenness(&[], supervisor), Err(Error::Stopped));
    assert_eq!(reports.swap(0, Ordering::Relaxed), 3);
    assert_eq!(ring.reach(supervisor), Err(Error::Stopped));
}

#[test]
fn more_paths_than_a_number_holds_and_bad_arguments_are_refused() {
    // Each diamond doubles the paths.
    let diamond = |at: u32| [at, at + 1, at, at + 2, at + 1, at + 3, at + 2, at + 3];
    let ends: Vec<_> = (0..1100).flat_map(|it| diamond(3 * it)).collect();
    let chain = SimpleGraph::new(3301, &ends, &[], &[], &[]).unwrap();
    assert!(chain.betweenness(&[0], FREE).unwrap_err().to_string().contains("more shortest paths"));
    assert!(chain.betweenness(&[3301], FREE).is_err());

    let edge = |ends: &[u32], directed: &[bool], lengths: &[f64]| {
        SimpleGraph::new(2, ends, directed, lengths, &[])
    };
    assert!(edge(&[0], &[], &[]).is_err() && edge(&[0, 2], &[], &[]).is_err());
    assert!(edge(&[0, 1], &[true; 2], &[]).is_err());
    assert!(
        [-1.0, f64::NAN, f64::MAX].iter().all(|&length| edge(&[0, 1], &[], &[length]).is_err())
    );
    assert!(edge(&[0, 1], &[], &[0.0]).unwrap().betweenness(&[], FREE).is_err());
}

#[test]
fn a_fine_tolerance_reaches_the_power_method_s_limit_in_a_few_rounds() {
    for seed in (0..2000).step_by(2) {
        let (graph, _) = random_graph(seed, 30);
        let eigenvector = |tolerance| graph.eigenvector(tolerance, 100_000, FREE.stop).unwrap();
        // With 30 vertices, this is too coarse to count as fine, but it is near the limit.
        let (slow, _) = eigenvector(4e-7);
        for (vector, _) in [1e-8, 1e-12, 1e-14].map(eigenvector) {
            assert!(vector.iter().zip(&slow).all(|(a, b)| (a - b).abs() < 1e-3), "seed {seed}");
        }
        assert!(eigenvector(1e-8).1.len() < 9, "seed {seed}");
    }
}
