//! Whether a graph is planar, and a least part of it that is not.

#![no_main]

mod left_right;

use skein::{Adjacency, Domain, Edge, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let is_planar = |edges: &[Edge]| {
        left_right::is_planar(&Adjacency::new(
            graph.vertex_count(),
            edges.iter().map(|&it| graph.ends(it)),
        ))
    };
    let mut edges: Vec<_> = graph.edges().collect();
    let verdict = is_planar(&edges);
    skein::report(if verdict { "planar" } else { "not planar" });
    if !skein::parameter::<bool>("witness") {
        return Ok(());
    }

    // Drops runs of edges, ever shorter, while the rest is still not planar.
    edges.retain(|_| !verdict);
    let mut run = edges.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut start = 0;
        while start < edges.len() {
            let rest = [&edges[..start], &edges[edges.len().min(start + run)..]].concat();
            if is_planar(&rest) { start += run } else { edges = rest }
        }
    }
    let marks: Vec<_> = graph.edges().map(|edge| edges.binary_search(&edge).is_ok()).collect();
    graph.set_column(Domain::Edge, "kuratowski", marks);
    Ok(())
}
