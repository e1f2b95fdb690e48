//! A loop counts twice.

#![no_main]

use bundled::measures::{Meaning, weights_as};
use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let direction: String = skein::parameter("direction");
    let counted = ["out", "in"].map(|way| direction == "all" || direction == way);
    let strengths = weights_as(graph, Meaning::Strength, true)?;
    let mut degrees = vec![0.0; graph.vertex_count()];
    for (edge, &is_directed) in graph.directions().iter().enumerate() {
        let strength = strengths.get(edge).copied().unwrap_or(1.0);
        for (end, is_counted) in graph.ends(edge).into_iter().zip(counted) {
            degrees[end] += if is_counted || !is_directed { strength } else { 0.0 };
        }
    }
    match strengths.is_empty() {
        true => graph.set_column(Domain::Vertex, "degree", degrees.into_iter().map(|it| it as i64)),
        false => graph.set_column(Domain::Vertex, "degree", degrees),
    }
    Ok(())
}
