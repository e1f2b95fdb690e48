//! Connected components, whatever the directions of the edges.

#![no_main]

use bundled::measures::number_by_size;
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let mut components = vec![0; graph.vertex_count()];
    for tree in graph.adjacency().search(graph.vertices()).trees() {
        tree.iter().for_each(|&vertex| components[vertex] = tree[0]);
    }
    skein::log(format!("Components: {}", number_by_size(&mut components)));
    graph.set_column(Domain::Vertex, "component", components);
    Ok(())
}
