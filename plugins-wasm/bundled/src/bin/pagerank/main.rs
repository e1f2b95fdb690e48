//! PageRank, by the power method.

#![no_main]

use bundled::measures::weights;
use skein::{Domain, Graph, Result};

skein::plugin!(run);

/// The most that all ranks together may be out by.
const TOLERANCE: f64 = 1e-10;

fn run(graph: &mut Graph) -> Result {
    let (damping, count) = (skein::parameter::<f64>("damping"), graph.vertex_count());
    let (mut arcs, mut outflows) = (Vec::new(), vec![0.0; count]);
    for (edge, weight) in weights(graph)?.into_iter().enumerate().filter(|&(_, it)| it > 0.0) {
        let [source, target] = graph.ends(edge);
        arcs.push((source, target, weight));
        arcs.extend(
            (source != target && !graph.is_directed(edge)).then_some((target, source, weight)),
        );
    }
    arcs.iter().for_each(|&(from, _, weight)| outflows[from] += weight);
    arcs.iter_mut().for_each(|(from, _, weight)| *weight = damping * (*weight / outflows[*from]));

    let mut ranks = vec![1.0 / count as f64; count];
    // Each round shrinks the error by the damping at least.
    let rounds = (TOLERANCE.ln() / damping.ln()) as usize + 2;
    for round in 0..rounds {
        let mut next = vec![0.0; count];
        arcs.iter().for_each(|&(from, to, share)| next[to] += ranks[from] * share);
        let afresh = (1.0 - next.iter().sum::<f64>()) / count as f64;
        next.iter_mut().for_each(|rank| *rank += afresh);
        let change: f64 = next.iter().zip(&ranks).map(|(new, old)| (new - old).abs()).sum();
        ranks = next;
        if change < TOLERANCE * (1.0 - damping) {
            break;
        }
        skein::progress(round as f64 / rounds as f64);
    }
    graph.set_column(Domain::Vertex, "pagerank", ranks);
    Ok(())
}
