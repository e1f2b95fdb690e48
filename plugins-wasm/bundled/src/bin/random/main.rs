//! Uniform points in a cube.

#![no_main]

use bundled::sizes::place;
use skein::{Graph, Point, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let (mut random, side) = (skein::random(), 2.0 * (graph.vertex_count() as f64).cbrt());
    let mut anywhere = || Point::from([(); 3].map(|()| random.f64() - 0.5)) * side;
    let points: Vec<_> = graph.vertices().map(|_| anywhere()).collect();
    place(graph, &points);
    Ok(())
}
