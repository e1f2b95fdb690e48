//! Vertices 1 apart on a circle that faces the viewer, clockwise from the top.

#![no_main]

use std::f64::consts::TAU;

use bundled::{forest, sizes};
use skein::{Graph, Point, Result, point};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let order = match skein::parameter::<String>("order").as_str() {
        "graph" => forest::depth_first(&graph.adjacency()),
        _ => graph.vertices().collect(),
    };
    let turn = TAU / order.len().max(2) as f64;
    let radius = 0.5 / (turn / 2.0).sin();
    let mut points = vec![Point::ZERO; order.len()];
    for (place, vertex) in order.into_iter().enumerate() {
        let (sine, cosine) = (place as f64 * turn).sin_cos();
        points[vertex] = point(sine, cosine, 0.0) * radius;
    }
    sizes::place(graph, &points);
    Ok(())
}
