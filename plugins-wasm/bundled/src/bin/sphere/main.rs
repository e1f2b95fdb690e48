//! Vertices on a Fibonacci lattice, where each stretch of their order takes a compact patch.

#![no_main]

use bundled::{forest, sizes, spots};
use skein::{Graph, Result};

skein::plugin!(run);

/// Passes that move each vertex to a spot nearer its neighbours.
const PASSES: usize = 12;

fn run(graph: &mut Graph) -> Result {
    let mut spots = spots::sphere(graph.vertex_count());
    let mut points = spots.clone();
    if skein::parameter::<String>("order") == "graph" {
        let adjacency = graph.adjacency();
        let mut vertices = forest::depth_first(&adjacency);
        let mut wishes = points.clone();
        vertices
            .iter()
            .enumerate()
            .for_each(|(place, &it)| wishes[it] = skein::Point::splat(place as f64));
        for _ in 0..PASSES {
            spots::assign(&mut vertices, &mut spots, &|vertex, axis| wishes[vertex][axis]);
            vertices.iter().zip(&spots).for_each(|(&vertex, &spot)| points[vertex] = spot);
            wishes.clone_from(&points);
            for vertex in (0..PASSES).flat_map(|_| graph.vertices()) {
                let sum = adjacency.of(vertex).fold(wishes[vertex], |sum, it| sum + wishes[it]);
                wishes[vertex] = sum.normalize_or(points[vertex]) * points[vertex].length();
            }
        }
    }
    sizes::place(graph, &points);
    Ok(())
}
