//! Core numbers.

#![no_main]

use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let cores = graph.simple_graph(&[], &[]).cores();
    graph.set_integers(Domain::Vertex, "core", &Vec::from_iter(cores.into_iter().map(i64::from)));
    Ok(())
}
