//! Closeness, with the correction of Wasserman and Faust for vertices that not all others reach.

#![no_main]

use bundled::measures::with_lengths;
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let others = graph.vertex_count() as f64 - 1.0;
    let closeness = |(count, total, ..): (u32, f64, f64, f64)| match f64::from(count) {
        count if total > 0.0 => count / total * (count / others),
        _ => 0.0,
    };
    let reaches = with_lengths(graph)?.reach();
    graph.set_column(Domain::Vertex, "closeness", reaches.into_iter().map(closeness));
    Ok(())
}
