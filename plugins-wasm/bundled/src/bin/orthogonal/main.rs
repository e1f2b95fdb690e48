//! Vertices on a diagonal. Each of three colours of arcs leaves and enters them on sides of its own.

#![no_main]

mod colouring;

use bundled::grid::{self, Spot, Takes};
use skein::{Graph, Result};

use self::colouring::Arc;

skein::plugin!(run);

fn run(graph: &mut Graph) -> Result {
    let mut incident = vec![Vec::new(); graph.vertex_count()];
    for edge in graph.edges() {
        graph.ends(edge).into_iter().for_each(|end| incident[end].push(edge));
    }
    match graph.vertices().find(|&vertex| incident[vertex].len() > 6) {
        None => draw(graph, &colouring::arcs(graph, incident)),
        Some(vertex) => {
            let (name, degree) = (graph.name(vertex), incident[vertex].len());
            skein::warn(format!(
                "{name:?} has {degree} edges, and a point has 6 sides, so the ends of edges slant"
            ));
            draw_fans(graph);
        }
    }
    Ok(())
}

fn draw(graph: &mut Graph, arcs: &[Arc]) {
    grid::begin(graph, Takes::AnyGraph);
    let routes: Vec<_> = arcs.iter().map(bends).collect();
    let diagonal = |vertex: usize| [3 * vertex as i64; 3];

    // Closing the unused planes keeps the drawing valid, and makes it several times smaller.
    let used = [0, 1, 2].map(|axis| {
        let spots = graph.vertices().map(diagonal).chain(routes.iter().flatten().copied());
        let mut used: Vec<_> = spots.map(|spot| spot[axis]).collect();
        used.sort_unstable();
        used.dedup();
        used
    });
    let closed =
        |spot: Spot| [0, 1, 2].map(|axis| used[axis].partition_point(|&it| it < spot[axis]) as i64);
    for vertex in graph.vertices() {
        grid::place(graph, vertex, closed(diagonal(vertex)), "");
    }
    for (edge, (arc, route)) in arcs.iter().zip(routes).enumerate() {
        let route: Vec<_> = route.into_iter().map(closed).collect();
        grid::route(graph, edge, arc.from, &route, &format!(", with colour {}", arc.colour));
    }
}

fn bends(arc: &Arc) -> Vec<Spot> {
    let (a, b) = (3 * arc.from as i64, 3 * arc.to as i64);
    let onward = arc.next.map(|next| 3 * next as i64);
    let mut bends = match onward {
        _ if a == b => vec![[b + 1, b, b], [b + 1, b, b - 1], [b, b, b - 1]],
        // Where the path of this colour turns back, the arc comes in from the far side.
        Some(w) if a < b && w < b => vec![[b + 1, a, a], [b + 1, b, a], [b + 1, b, b]],
        _ if a < b => vec![[b, a, a], [b, b, a]],
        Some(w) if w > b => vec![[a, a, b - 1], [a, b, b - 1], [b, b, b - 1]],
        _ => vec![[a, a, b], [a, b, b]],
    };
    bends.iter_mut().for_each(|bend| bend.rotate_left(arc.colour));
    bends
}

/// Each vertex fans out to a line, from which each edge takes a plane that its neighbours do not.
fn draw_fans(graph: &mut Graph) {
    grid::begin(graph, Takes::SimpleGraphs);
    let count = graph.vertex_count() as i64;
    for vertex in graph.vertices() {
        grid::place(graph, vertex, [vertex as i64 + 1, vertex as i64, count / 2], "");
    }
    for (low, high, edge) in grid::edges_in_order(graph).into_iter().filter(|it| it.0 != it.1) {
        let (u, v) = (low as i64, high as i64);
        let z = (u + v) % count;
        grid::route(
            graph,
            edge,
            low,
            &[[u, u, z], [u, v, z], [v, v, z]],
            &format!(" in the plane z = {z}"),
        );
    }
}
