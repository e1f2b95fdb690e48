//! Evenly spread spots, and giving each vertex one.

use std::f64::consts::PI;

use skein::{Point, Vertex, point};

use crate::sizes::ordered;

/// The turn between one seed of a sunflower and the next.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// Spots on a level disc about the origin, about 1 apart.
pub fn disc(count: usize) -> Vec<Point> {
    let spot = |number: usize| {
        let radius = if count > 1 { ((number as f64 + 0.5) / PI).sqrt() } else { 0.0 };
        let (sine, cosine) = (number as f64 * GOLDEN_ANGLE).sin_cos();
        point(cosine, 0.0, sine) * radius
    };
    (0..count).map(spot).collect()
}

/// Spots on a disc about the origin in the plane z = 0, about 1 apart.
pub fn upright_disc(count: usize) -> Vec<Point> {
    disc(count).into_iter().map(|spot| point(spot.x, spot.z, 0.0)).collect()
}

/// Spots on a sphere about the origin, about 1 apart.
pub fn sphere(count: usize) -> Vec<Point> {
    let radius = (count as f64 / (4.0 * PI)).sqrt();
    let spot = |number: usize| {
        let height = 1.0 - (2 * number + 1) as f64 / count as f64;
        let (sine, cosine) = (number as f64 * GOLDEN_ANGLE).sin_cos();
        (point(cosine, 0.0, sine) * (1.0 - height * height).sqrt()).with_y(height) * radius
    };
    (0..count).map(spot).collect()
}

/// Orders both lists so that the vertices' wishes, taken by rank, meet the spots beside them.
///
/// The spots are halved along their longest side, the vertices by their wish on that axis, and so
/// on in each half.
pub fn assign(vertices: &mut [Vertex], spots: &mut [Point], wish: &impl Fn(Vertex, usize) -> f64) {
    if vertices.len() < 2 {
        return;
    }
    let most = spots.iter().copied().fold(Point::NEG_INFINITY, Point::max);
    let axis = (most - spots.iter().copied().fold(Point::INFINITY, Point::min)).max_position();
    let half = vertices.len() / 2;
    spots.select_nth_unstable_by_key(half, |spot| ordered(spot[axis]));
    vertices.select_nth_unstable_by_key(half, |&vertex| (ordered(wish(vertex, axis)), vertex));
    let (vertices, spots) = (vertices.split_at_mut(half), spots.split_at_mut(half));
    assign(vertices.0, spots.0, wish);
    assign(vertices.1, spots.1, wish);
}
