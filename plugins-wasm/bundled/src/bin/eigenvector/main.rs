//! Eigenvector centrality, by the iteration and the stopping rule of NetworkX.

#![no_main]

use bundled::measures::with_strengths;
use skein::{Domain, Graph, Result};

skein::plugin!(run);

const MAX_ROUNDS: u32 = 100_000;
/// The share of the scores that they may be out by without a warning.
const MAX_ERROR: f64 = 0.02;

fn run(graph: &mut Graph) -> Result {
    if graph.vertex_count() == 0 {
        return Ok(());
    }
    let tolerance = skein::parameter::<f64>("tolerance") * graph.vertex_count() as f64;
    let (scores, changes) = with_strengths(graph)?.eigenvector(tolerance, MAX_ROUNDS);
    match changes[..] {
        [.., last] if last >= tolerance => {
            let fix = "a greater tolerance ends sooner, and pagerank always settles";
            return Err(
                format!("the scores have not settled after {MAX_ROUNDS} rounds; {fix}").into()
            );
        }
        // The changes shrink by a steady factor, so those still to come are a geometric series.
        [_, .., before, last]
            if last * last > MAX_ERROR * (before - last) * scores.iter().sum::<f64>() =>
        {
            skein::warn(
                "the scores were still drifting when it ended; set a lower tolerance, such as 1e-10",
            );
        }
        _ => {}
    }
    graph.set_reals(Domain::Vertex, "eigenvector", &scores);
    Ok(())
}
