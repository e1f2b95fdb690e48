//! Fitting a part's own drawing to the vertices that must stay where they are.

use skein::Point;
use skein::glam::{DMat3, DQuat, Vec4};

use crate::dimensions::Dimensions;

/// A vertex of a part, and where in the whole drawing it must be.
pub type Pin = (usize, Point);

/// Where a part's own coordinates lie in the whole drawing.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub origin: Point,
    pub scale: f64,
}

pub fn widen(point: Vec4) -> Point {
    point.truncate().as_dvec3()
}

fn mean(points: impl ExactSizeIterator<Item = Point>) -> Point {
    let count = points.len().max(1) as f64;
    points.sum::<Point>() / count
}

impl Frame {
    /// Turns and moves the points to lie as near their pins as they can at this scale, and then
    /// puts the pinned ones there.
    pub fn fitted(points: &mut [Vec4], pins: &[Pin], scale: f64, dimensions: Dimensions) -> Self {
        let frame = Self { origin: mean(pins.iter().map(|pin| pin.1)), scale };
        let centre = mean(pins.iter().map(|pin| widen(points[pin.0])));
        let pairs = pins
            .iter()
            .map(|&(vertex, at)| (widen(points[vertex]) - centre, (at - frame.origin) / scale));
        let products =
            pairs.map(|(from, to)| DMat3::from_cols(to * from.x, to * from.y, to * from.z));
        let turn = match dimensions {
            Dimensions::Two => best_turn_in_plane(products.sum()),
            Dimensions::Three => best_turn(products.sum()),
        };
        for point in points.iter_mut() {
            *point = (turn * (widen(*point) - centre)).as_vec3().extend(point.w);
        }
        frame.hold(points, pins);
        frame
    }

    pub fn outward(&self, point: Vec4) -> Point {
        self.origin + widen(point) * self.scale
    }

    /// A point of mass 1. It is kept where the kernels can square its coordinates.
    pub fn inward(&self, point: Point) -> Vec4 {
        ((point - self.origin) / self.scale)
            .clamp(Point::splat(-1e9), Point::splat(1e9))
            .as_vec3()
            .extend(1.0)
    }

    pub fn hold(&self, points: &mut [Vec4], pins: &[Pin]) {
        for &(vertex, at) in pins {
            points[vertex] = self.inward(at).with_w(points[vertex].w);
        }
    }
}

/// How much wider the pins are spread than their points, if both are spread at all.
pub fn spread_ratio(points: &[Vec4], pins: &[Pin]) -> Option<f64> {
    let spread = |all: Vec<Point>| {
        let centre = mean(all.iter().copied());
        all.iter().map(|point| point.distance_squared(centre)).sum::<f64>().sqrt()
    };
    let wanted = spread(pins.iter().map(|pin| pin.1).collect());
    Some(wanted / spread(pins.iter().map(|pin| widen(points[pin.0])).collect()))
        .filter(|it| it.is_normal())
}

/// The rotation, with a reflection if that helps, that takes vectors nearest their targets, from the sum
/// of their outer products.
fn best_turn(products: DMat3) -> DMat3 {
    let sign = if products.determinant() < 0.0 { -1.0 } else { 1.0 };
    // Follows the torque that the pairs exert, from a start that is no saddle.
    let mut turn = DQuat::from_scaled_axis(Point::new(0.1, 0.2, 0.3));
    let size: f64 = (0..3).map(|axis| products.col(axis).length()).sum();
    for _ in 0..100 {
        let torque = (0..3).map(|axis| (turn * Point::AXES[axis]).cross(sign * products.col(axis)));
        let step = torque.sum::<Point>() / size;
        if step.is_finite() {
            turn = (DQuat::from_scaled_axis(step) * turn).normalize();
        }
    }
    DMat3::from_quat(turn) * sign
}

/// The same, about the z axis.
fn best_turn_in_plane(products: DMat3) -> DMat3 {
    let (x, y) = (products.x_axis, products.y_axis);
    let sign = if x.x * y.y < x.y * y.x { -1.0 } else { 1.0 };
    let angle = (x.y - sign * y.x).atan2(x.x + sign * y.y);
    DMat3::from_rotation_z(angle) * DMat3::from_diagonal(Point::new(1.0, sign, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::organic::scaling::jitter;

    #[test]
    fn a_drawing_that_can_meet_its_pins_rigidly_does() {
        for seed in 0..40 {
            let random = &mut skein::Rng::with_seed(seed);
            let (dimensions, axis) = match seed % 4 {
                0 | 1 => (Dimensions::Three, widen(jitter(random, 3.0))),
                _ => (Dimensions::Two, Point::Z * 6.0 * random.f64()),
            };
            let mut points: Vec<_> =
                (0..20).map(|_| dimensions.project(jitter(random, 1.0))).collect();
            let turn = DQuat::from_scaled_axis(axis);
            let scale = Point::new(if seed % 2 == 0 { 7.0 } else { -7.0 }, 7.0, 7.0);
            let wanted: Vec<_> =
                points.iter().map(|&it| turn * widen(it) * scale + 100.0).collect();
            let pins: Vec<_> = wanted.iter().copied().enumerate().take(8).collect();
            let scale = spread_ratio(&points, &pins).unwrap();
            let frame = Frame::fitted(&mut points, &pins, scale, dimensions);
            for (point, wanted) in points.into_iter().zip(wanted) {
                assert!(frame.outward(point).distance(wanted) < 0.01, "seed {seed}");
            }
        }
    }
}
