//! A component's Laplacian, and drawing each component from it.

use skein::kernels::Matrix;
use skein::{Graph, Point};

use crate::dimensions::Dimensions;
use crate::organic::Part;
use crate::{packing, sizes};

/// The stiffness of an arc's spring. An edge that should be shorter pulls harder.
pub fn stiffness(part: &Part, arc: usize) -> f64 {
    1.0 / f64::from(part.length(arc))
}

/// The sum of the stiffnesses at a vertex.
pub fn strength(part: &Part, vertex: usize) -> f64 {
    part.adjacency.arcs(vertex).map(|arc| stiffness(part, arc)).sum()
}

/// The Laplacian, in which a fixed vertex has the row and the column of the identity.
pub fn laplacian(part: &Part, is_fixed: impl Fn(usize) -> bool) -> Matrix {
    let mut entries = Vec::new();
    for vertex in part.adjacency.vertices() {
        let own = if is_fixed(vertex) { 1.0 } else { strength(part, vertex) };
        entries.push((vertex as u32, vertex as u32, own));
        let arcs = part.adjacency.arcs(vertex).zip(part.adjacency.of(vertex));
        let free = arcs.filter(|&(_, other)| !is_fixed(vertex) && !is_fixed(other));
        entries
            .extend(free.map(|(arc, other)| (vertex as u32, other as u32, -stiffness(part, arc))));
    }
    let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) = entries.into_iter().collect();
    Matrix::new(part.len() as u32, &rows, &columns, &values)
}

/// The points that have these x, then these y, and then these z. What is missing is 0.
pub fn points_of_axes(count: usize, axes: &[f64]) -> Vec<Point> {
    let coordinate = |vertex, axis| axes.get(axis * count + vertex).copied().unwrap_or_default();
    (0..count).map(|vertex| [0, 1, 2].map(|axis| coordinate(vertex, axis)).into()).collect()
}

/// Places the parts apart, each at the scale at which its edges are 1 long on average.
pub fn place_apart(graph: &mut Graph, drawn: &[(&Part, Vec<Point>)], dimensions: Dimensions) {
    let mut points = vec![Point::ZERO; graph.vertex_count()];
    for (part, own) in drawn {
        let Part { adjacency, members, .. } = part;
        let ends =
            adjacency.vertices().flat_map(|from| adjacency.of(from).map(move |to| (from, to)));
        let length: f64 = ends.map(|(from, to)| own[from].distance(own[to])).sum();
        let scale = if length > 0.0 { adjacency.neighbours.len() as f64 / length } else { 1.0 };
        members.iter().zip(own).for_each(|(&vertex, &point)| points[vertex] = point * scale);
    }
    packing::separate(
        &mut points,
        drawn.iter().map(|(part, _)| &part.members[..]),
        1.0,
        dimensions,
    );
    sizes::place(graph, &points);
}
