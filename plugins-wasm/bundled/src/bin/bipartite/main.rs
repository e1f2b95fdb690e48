//! Each edge between two sets, with the same chance.

#![no_main]

use skein::{Domain, Graph, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let sides = ["left", "right"].map(|side| graph.add_vertices(skein::parameter(side)));
    for (side, vertices) in sides.iter().enumerate() {
        vertices
            .clone()
            .for_each(|vertex| graph.set_attribute(Domain::Vertex, vertex, "side", side));
    }
    let (mut random, chance) = (skein::random(), skein::parameter::<f64>("p"));
    let ([left, right], mut pair) = (sides, 0_u64);
    let width = right.len() as u64;
    if chance == 0.0 {
        return Ok(());
    }
    loop {
        // Skips to the next edge, so that a sparse graph takes time in step with its edges.
        pair = pair.saturating_add(((1.0 - random.f64()).ln() / (-chance).ln_1p()) as u64);
        if pair >= left.len() as u64 * width {
            return Ok(());
        }
        graph.add_edge(left.start + (pair / width) as usize, right.start + (pair % width) as usize);
        pair += 1;
    }
}
