//! Two rows, or two planes, each ordered by the other.

#![no_main]

mod planes;
mod rows;

use bundled::modes::Modes;
use bundled::place::backdrop::OUTLINE;
use bundled::sizes::scale_for;
use skein::stage::{self, BackdropShape};
use skein::{Adjacency, Graph, Point, Result, Vertex, point};

skein::plugin!(run);

/// The most vertices in a row that `auto` makes.
const MAX_ROW: usize = 40;
/// The distance between the modes, as a share of their width.
const GAP: f64 = 0.5;

fn run(graph: &mut Graph) -> Result {
    let modes = Modes::chosen(graph)?;
    let across = graph.edges().map(|edge| graph.ends(edge));
    let across = across.filter(|&[source, target]| modes.sides[source] != modes.sides[target]);
    let adjacency = Adjacency::new(graph.vertex_count(), across);
    let order = from_far_ends(adjacency.clone());
    let members = [0, 1]
        .map(|side| Vec::from_iter(order.iter().copied().filter(|&it| modes.sides[it] == side)));
    let longest = members[0].len().max(members[1].len());
    let shape: String = skein::parameter("shape");
    let is_flat = shape == "rows" || (shape == "auto" && longest <= MAX_ROW);

    // Both give coordinates from −1/2 to 1/2.
    let (spots, width) = match is_flat {
        true => (rows::arrange(&adjacency, members), longest as f64),
        false => (planes::arrange(&adjacency, members), (longest as f64).sqrt().ceil()),
    };
    let heights = [0.5, -0.5].map(|half| half * (GAP * width).max(1.0));
    let place = |(&[x, z], &side): (&[f64; 2], &usize)| point(x * width, heights[side], z * width);
    let points: Vec<_> = spots.iter().zip(&modes.sides).map(place).collect();
    let scale = scale_for(graph, &points);
    graph.vertices().for_each(|vertex| graph.set_position(vertex, points[vertex] * scale));

    let frame = |y: f64| {
        let corners = [(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)];
        corners
            .map(|(x, z)| (Point::new(x * width / 2.0, y, z * width / 2.0) * scale).into())
            .into()
    };
    let frames =
        (!is_flat).then(|| (BackdropShape::Polylines(heights.map(frame).into()), OUTLINE.into()));
    stage::set_backdrop(frames.as_slice());
    Ok(())
}

/// The vertices, component by component, breadth first from a vertex that is far from the others,
/// with neighbours of low degree first. This is the order of Cuthill and McKee.
fn from_far_ends(mut adjacency: Adjacency) -> Vec<Vertex> {
    for vertex in adjacency.vertices() {
        let (arcs, mut others) = (adjacency.arcs(vertex), Vec::from_iter(adjacency.of(vertex)));
        others.sort_by_cached_key(|&other| adjacency.degree(other) as i64);
        arcs.zip(others).for_each(|(arc, other)| adjacency.neighbours[arc] = other as u32);
    }
    let first = adjacency.search(adjacency.vertices());
    adjacency.search(first.trees().filter_map(|tree| tree.last().copied())).order
}

/// The mean of a coordinate over a vertex's neighbours, or its own if it has none.
fn barycentre(adjacency: &Adjacency, spots: &[[f64; 2]], vertex: Vertex, axis: usize) -> f64 {
    match adjacency.degree(vertex) {
        0 => spots[vertex][axis],
        degree => adjacency.of(vertex).map(|other| spots[other][axis]).sum::<f64>() / degree as f64,
    }
}

/// The middle of one of so many equal parts of the stretch from −1/2 to 1/2.
fn middle(part: usize, parts: usize) -> f64 {
    (part as f64 + 0.5) / parts as f64 - 0.5
}
