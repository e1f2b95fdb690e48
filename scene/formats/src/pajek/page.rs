//! Pajek draws in the unit square, with Y running down.

use skein_scene::DrawingPoint;

/// Turns a flat drawing that lies in that square over, which is the way both from Pajek and to it.
pub fn flip_y_if_on_page(positions: &mut [Option<DrawingPoint>]) {
    let depth = positions.iter().flatten().next().map(|first| first.0.z);
    let on_page = |DrawingPoint(point): &DrawingPoint| {
        Some(point.z) == depth && [point.x, point.y].iter().all(|it| (0.0..=1.0).contains(it))
    };
    if positions.iter().flatten().all(on_page) {
        for point in positions.iter_mut().flatten() {
            point.0.y = 1.0 - point.0.y;
        }
    }
}
