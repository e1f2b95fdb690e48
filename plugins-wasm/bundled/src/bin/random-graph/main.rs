//! Three models of random graph, each with exactly as many edges as are asked for.

#![no_main]

use std::collections::BTreeSet;

use skein::{Graph, Result};

skein::plugin!(run);

/// The share of a small world's edges that lead anywhere.
const SHORTCUTS: f64 = 0.05;

fn run(graph: &mut Graph) -> Result {
    let (count, wanted): (usize, usize) = (skein::parameter("n"), skein::parameter("m"));
    let pairs = |count: usize| count as u64 * (count as u64).saturating_sub(1) / 2;
    if wanted as u64 > pairs(count) {
        return Err(
            format!("{count} vertices have room for {} edges, not {wanted}", pairs(count)).into()
        );
    }
    let (first, mut random) = (graph.add_vertices(count).start, skein::random());
    let mut edges = BTreeSet::new();
    let mut join = |from: usize, to: usize| {
        let is_new = from != to && edges.insert([from.min(to), from.max(to)]);
        if is_new {
            graph.add_edge(first + from, first + to);
        }
        is_new
    };
    let model: String = skein::parameter("model");
    // Each vertex once, and then once for each of its edges.
    let (mut ends, mut vertex, mut joined) = (vec![0], 1, 0);
    for edge in 0..wanted {
        match model.as_str() {
            "preferential" => {
                // An even share of the edges for each vertex, where there is room for it.
                let due =
                    |vertex: usize| (wanted as u64 * vertex as u64).div_ceil(count as u64 - 1);
                while joined == vertex || edge as u64 >= due(vertex) {
                    ends.push(vertex);
                    (vertex, joined) = (vertex + 1, 0);
                }
                let other = loop {
                    let other = ends[random.usize(..ends.len())];
                    if join(other, vertex) {
                        break other;
                    }
                };
                ends.extend([other, vertex]);
                joined += 1;
            }
            "small-world"
                if random.f64() >= SHORTCUTS
                    && join(edge % count, (edge + 1 + edge / count) % count) => {}
            _ => while !join(random.usize(..count), random.usize(..count)) {},
        }
    }
    Ok(())
}
