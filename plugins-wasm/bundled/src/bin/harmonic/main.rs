//! Harmonic centrality.

#![no_main]

use bundled::measures::with_lengths;
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let sums = with_lengths(graph)?.reach().into_iter().map(|(_, _, harmonic, _)| harmonic);
    graph.set_column(Domain::Vertex, "harmonic", sums);
    Ok(())
}
