//! K_n.

#![no_main]

use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let vertices = graph.add_vertices(skein::parameter("n"));
    for source in vertices.clone() {
        for target in source + 1..vertices.end {
            graph.add_edge(source, target);
        }
    }
    Ok(())
}
