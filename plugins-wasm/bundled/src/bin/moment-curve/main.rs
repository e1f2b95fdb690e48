//! Vertices on the moment curve modulo a prime, where no two edges can lie in one plane.

#![no_main]

use bundled::grid::{self, Takes};
use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    grid::begin(graph, Takes::SimpleGraphs);
    let prime = grid::prime_from(graph.vertex_count());
    for vertex in graph.vertices() {
        grid::place(graph, vertex, grid::moment(vertex, prime), "");
    }
    Ok(())
}
