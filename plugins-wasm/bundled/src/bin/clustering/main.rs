//! The local clustering coefficient.

#![no_main]

use bundled::measures::with_strengths;
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let coefficients = with_strengths(graph)?.clustering();
    graph.set_reals(Domain::Vertex, "clustering", &coefficients);
    Ok(())
}
