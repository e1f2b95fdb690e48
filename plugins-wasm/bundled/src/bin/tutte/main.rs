//! Tutte's barycentric drawing.

#![no_main]

mod rim;

use std::f64::consts::TAU;

use bundled::dimensions::Dimensions;
use bundled::laplacian::{laplacian, place_apart, points_of_axes, stiffness};
use bundled::organic::{Part, edge_lengths};
use skein::{Graph, Point, Result, point};

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let (parts, held) = (Part::all(graph, &edge_lengths(graph)?, Dimensions::Two), graph.held());
    if held.is_empty() {
        let drawn = parts.iter().map(|part| (part, relax(part, &on_a_circle(part))));
        place_apart(graph, &Vec::from_iter(drawn), Dimensions::Two);
        return Ok(());
    }
    for part in &parts {
        let pin = |vertex: &usize| held.binary_search(vertex).ok().and(graph.position(*vertex));
        let pins: Vec<_> = part.members.iter().map(pin).collect();
        if pins.iter().flatten().count() < part.len().min(3) {
            let name = graph.name(part.members[0]);
            return Err(format!(
                "the component of {name:?} has fewer than 3 pins; pin a rim in each, or pin nothing"
            )
            .into());
        }
        part.members
            .iter()
            .zip(relax(part, &pins))
            .for_each(|(&vertex, to)| graph.set_position(vertex, to));
    }
    Ok(())
}

fn on_a_circle(part: &Part) -> Vec<Option<Point>> {
    let (rim, mut pins) = (rim::find(&part.adjacency), vec![None; part.len()]);
    for (place, &vertex) in rim.iter().enumerate() {
        let (sine, cosine) = (TAU * place as f64 / rim.len() as f64).sin_cos();
        pins[vertex] = Some(point(sine, cosine, 0.0));
    }
    pins
}

/// Where the vertices come to rest between the pins, of which there is one at least.
fn relax(part: &Part, pins: &[Option<Point>]) -> Vec<Point> {
    let pull = |vertex: usize| -> Point {
        let arcs = part.adjacency.arcs(vertex).zip(part.adjacency.of(vertex));
        arcs.filter_map(|(arc, other)| Some(pins[other]? * stiffness(part, arc))).sum()
    };
    let pulls: Vec<_> =
        part.adjacency.vertices().map(|it| pins[it].unwrap_or_else(|| pull(it))).collect();
    let right: Vec<_> = (0..3).flat_map(|axis| pulls.iter().map(move |pull| pull[axis])).collect();
    let axes = laplacian(part, |vertex| pins[vertex].is_some()).solve(&right);
    points_of_axes(part.len(), &axes)
        .into_iter()
        .zip(pins)
        .map(|(free, pin)| pin.unwrap_or(free))
        .collect()
}
