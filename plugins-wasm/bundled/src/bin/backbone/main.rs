//! Local similarity (Satuluri, Parthasarathy and Ruan), or the disparity filter (Serrano, Boguñá and
//! Vespignani); then a spanning forest of the best edges is raised to 1.

#![no_main]

use std::cmp::Reverse;

use bundled::measures::weights;
use bundled::pairs::{Pairs, UnionFind};
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let pairs = Pairs::of(graph);
    let mut scores = match skein::parameter::<String>("method").as_str() {
        "similarity" => local_similarity(&pairs),
        _ => disparity(graph, &pairs)?,
    };
    // Numbers that are not negative are in the order of their bits.
    let mut order: Vec<_> =
        (0..).zip(&scores).map(|(pair, it)| (Reverse(it.to_bits()), pair)).collect();
    order.sort_unstable();
    let mut joined = UnionFind::new(graph.vertex_count());
    for (_, pair) in order {
        if joined.join(pairs.ends[pair]) {
            scores[pair] = 1.0;
        }
    }
    let score = |pair: &Option<u32>| pair.map_or(0.0, |pair| scores[pair as usize]);
    graph.set_column(Domain::Edge, "backbone", pairs.of_edges.iter().map(score));
    Ok(())
}

/// Each vertex ranks its neighbours by the Jaccard overlap of their neighbours with its own, and gives
/// 1 − ln(rank) / ln(degree). A pair takes the higher of its two values.
fn local_similarity(pairs: &Pairs) -> Vec<f64> {
    let (adjacency, triangles) = (&pairs.adjacency, triangles(pairs));
    let (mut scores, mut ranking) = (vec![0.0_f64; pairs.ends.len()], Vec::new());
    for vertex in adjacency.vertices() {
        let degree = adjacency.degree(vertex);
        ranking.clear();
        ranking.extend(pairs.at(vertex).map(|(other, pair)| {
            let (shared, theirs) = (triangles[pair] as usize, adjacency.degree(other));
            let overlap = shared as f64 / (degree + theirs - shared) as f64;
            // Where nothing is shared, as in a two-mode graph, the edges to hubs come first.
            (Reverse((overlap.to_bits(), theirs)), pair)
        }));
        ranking.sort_unstable();
        let scale = (degree.max(2) as f64).ln();
        for (rank, &(_, pair)) in (1..).zip(&ranking) {
            scores[pair] = scores[pair].max(1.0 - f64::from(rank).ln() / scale);
        }
    }
    scores
}

/// How many triangles each pair is in. Each is found once, from its vertex of least degree, so that
/// a hub costs no more than its edges.
fn triangles(pairs: &Pairs) -> Vec<u32> {
    let adjacency = &pairs.adjacency;
    let (mut starts, mut upward) = (vec![0], Vec::with_capacity(pairs.ends.len()));
    for vertex in adjacency.vertices() {
        let is_higher =
            |other: usize| (adjacency.degree(other), other) > (adjacency.degree(vertex), vertex);
        upward.extend(pairs.at(vertex).filter(|&(other, _)| is_higher(other)));
        starts.push(upward.len());
    }
    let higher = |vertex: usize| &upward[starts[vertex]..starts[vertex + 1]];
    let (mut counts, mut marks) = (vec![0; pairs.ends.len()], vec![None; adjacency.vertex_count()]);
    for lowest in adjacency.vertices() {
        higher(lowest).iter().for_each(|&(other, pair)| marks[other] = Some(pair));
        for &(middle, first) in higher(lowest) {
            for &(highest, second) in higher(middle) {
                if let Some(third) = marks[highest] {
                    [first, second, third].into_iter().for_each(|pair| counts[pair] += 1);
                }
            }
        }
        higher(lowest).iter().for_each(|&(other, _)| marks[other] = None);
    }
    counts
}

/// One less the chance that a vertex, sharing out its strength at random, gives a pair so much. A pair
/// takes the higher of its two values.
fn disparity(graph: &Graph, pairs: &Pairs) -> Result<Vec<f64>> {
    let (mut totals, mut scores) = (vec![0.0; pairs.ends.len()], vec![0.0_f64; pairs.ends.len()]);
    for (pair, weight) in pairs.of_edges.iter().zip(weights(graph)?) {
        if let Some(pair) = pair {
            totals[*pair as usize] += weight;
        }
    }
    for vertex in pairs.adjacency.vertices() {
        let strength: f64 = pairs.at(vertex).map(|(_, pair)| totals[pair]).sum();
        for (_, pair) in pairs.at(vertex).filter(|_| strength > 0.0) {
            let chance =
                (1.0 - totals[pair] / strength).powi(pairs.adjacency.degree(vertex) as i32 - 1);
            scores[pair] = scores[pair].max(1.0 - chance);
        }
    }
    Ok(scores)
}
