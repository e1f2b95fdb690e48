//! A loop counts twice.

#![no_main]

use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let direction: String = skein::parameter("direction");
    let mut degrees = vec![0_usize; graph.vertex_count()];
    for edge in graph.edges() {
        for (end, way) in graph.ends(edge).into_iter().zip(["out", "in"]) {
            degrees[end] +=
                usize::from(direction == "all" || direction == way || !graph.is_directed(edge));
        }
    }
    graph.set_column(Domain::Vertex, "degree", degrees);
    Ok(())
}
