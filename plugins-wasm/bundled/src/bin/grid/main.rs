//! The product of three paths.

#![no_main]

use skein::{Graph, Result, point};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let [width, height, depth] = ["x", "y", "z"].map(skein::parameter::<usize>);
    for z in 0..depth {
        for y in 0..height {
            for x in 0..width {
                let vertex = graph.add_vertex("");
                graph.set_position(vertex, point(x as f64, y as f64, z as f64));
                for (place, stride) in [(x, 1), (y, width), (z, width.saturating_mul(height))] {
                    if place > 0 {
                        graph.add_edge(vertex - stride, vertex);
                    }
                }
            }
        }
    }
    Ok(())
}
