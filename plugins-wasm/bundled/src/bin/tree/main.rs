//! A full tree, numbered level by level.

#![no_main]

use skein::{Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let (arity, depth): (usize, usize) = (skein::parameter("arity"), skein::parameter("depth"));
    let mut level = graph.add_vertices(1);
    for _ in 0..depth {
        for parent in level.clone() {
            for child in graph.add_vertices(arity) {
                graph.add_edge(parent, child);
            }
        }
        level = level.end..graph.vertex_count();
    }
    Ok(())
}
