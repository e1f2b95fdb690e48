//! Koren's degree-normalised eigenvectors: "Drawing graphs by eigenvectors" (2005).

#![no_main]

use bundled::dimensions::Dimensions;
use bundled::laplacian::{laplacian, place_apart, points_of_axes, strength};
use bundled::organic::{Part, edge_lengths};
use skein::{Graph, Point, Result};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let dimensions = Dimensions::from_parameter();
    let parts = Part::all(graph, &edge_lengths(graph)?, dimensions);
    place_apart(graph, &Vec::from_iter(parts.iter().map(|part| (part, draw(part)))), dimensions);
    Ok(())
}

fn draw(part: &Part) -> Vec<Point> {
    if part.len() == 1 {
        return vec![Point::ZERO];
    }
    // The first eigenvector is constant.
    let count = part.len().min(if part.dimensions == Dimensions::Two { 3 } else { 4 });
    let masses: Vec<_> = part.adjacency.vertices().map(|vertex| strength(part, vertex)).collect();
    let (_, vectors) = laplacian(part, |_| false).eigenvectors(count as u32, &masses);
    points_of_axes(part.len(), &vectors[part.len()..])
}
