//! A `size` is in the drawing's units, so a new drawing must suit the sizes that there are.

use skein::{Domain, Graph, Point};

use crate::packing::ball;

/// How many edges, or vertices, a median is taken from.
const SAMPLES: usize = 64;
/// In a larger drawing the gaps between vertices are too small to see.
const MAX_FOR_GAPS: usize = 2000;
/// How much wider than its edges a vertex looks well.
const VERTEX_PER_EDGE: f64 = 4.0;

/// The usable sizes of the vertices or the edges.
pub fn sizes(graph: &Graph, domain: Domain) -> Vec<(usize, f64)> {
    let sizes = graph.numbers(domain, "size").unwrap_or_default().into_iter().enumerate();
    sizes
        .filter_map(|(element, size)| {
            Some((element, size.filter(|it| (1e-50..1e50).contains(it))?))
        })
        .collect()
}

/// The diameter that a drawing must have room for, if elements have sizes. It is a mean by
/// volume, so that the large ones count.
pub fn typical_size(graph: &Graph) -> Option<f64> {
    let mean = |domain| {
        let sizes = sizes(graph, domain);
        let volume: f64 = sizes.iter().map(|(_, size)| size.powi(3)).sum();
        (!sizes.is_empty()).then(|| (volume / sizes.len() as f64).cbrt())
    };
    mean(Domain::Vertex).or_else(|| Some(VERTEX_PER_EDGE * mean(Domain::Edge)?))
}

/// The median of the positive numbers.
pub fn median(numbers: impl Iterator<Item = f64>) -> Option<f64> {
    // Positive numbers are in the order of their bits, and whole numbers sort with less code.
    let mut bits: Vec<_> = numbers.filter(|&it| it > 0.0).map(f64::to_bits).collect();
    bits.sort_unstable();
    bits.get(bits.len() / 2).map(|&bits| f64::from_bits(bits))
}

/// The median length of the edges whose ends have a position.
pub fn edge_length(graph: &Graph, position: impl Fn(usize) -> Option<Point>) -> Option<f64> {
    median(graph.edges().step_by(graph.edge_count() / SAMPLES + 1).filter_map(|edge| {
        let [source, target] = graph.ends(edge).map(&position);
        Some(source?.distance(target?))
    }))
}

/// The diameter of a vertex that leaves this drawing neither empty nor clotted. A point that is not
/// finite stands for a vertex that has none yet.
pub fn fitting_size(graph: &Graph, points: &[Point]) -> f64 {
    let placed = points.iter().copied().filter(|point| point.is_finite());
    let by_count =
        0.29 * ball(points.iter().copied()).1 * (points.len().max(24) as f64).powf(-0.36);
    let length = edge_length(graph, |vertex| Some(points[vertex]));
    let nearest = |from: Point| {
        placed.clone().map(|to| from.distance(to)).filter(|&it| it > 0.0).reduce(f64::min)
    };
    let sampled = placed.clone().step_by(points.len() / SAMPLES + 1);
    let gap = (points.len() <= MAX_FOR_GAPS).then(|| median(sampled.filter_map(nearest))).flatten();
    let limits = [Some(by_count), length.map(|it| 0.42 * it), gap.map(|it| 0.6 * it)];
    limits.into_iter().flatten().filter(|&limit| limit > 0.0).reduce(f64::min).unwrap_or(1.0)
}

/// What to multiply a drawing by, so that it suits the sizes: 1 if there are none.
pub fn scale_for(graph: &Graph, points: &[Point]) -> f64 {
    typical_size(graph).map_or(1.0, |size| size / fitting_size(graph, points))
}

/// Places all vertices, at a scale that suits their sizes.
pub fn place(graph: &mut Graph, points: &[Point]) {
    let scale = scale_for(graph, points);
    for (vertex, &point) in points.iter().enumerate() {
        graph.set_position(vertex, point * scale);
    }
}

/// A whole number that sorts as this number does.
pub fn ordered(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// Places the vertices, at a scale that suits their sizes, one depth at a time.
pub fn place_by_depth(graph: &mut Graph, points: &[Point], depth: &[usize], noun: &str) {
    let scale = scale_for(graph, points);
    let mut order: Vec<_> = graph.vertices().map(|vertex| (depth[vertex], vertex)).collect();
    order.sort_unstable();
    for level in order.chunk_by(|first, second| first.0 == second.0) {
        level.iter().for_each(|&(_, vertex)| graph.set_position(vertex, points[vertex] * scale));
        graph.step(format!("{noun} {}", level[0].0));
    }
}
