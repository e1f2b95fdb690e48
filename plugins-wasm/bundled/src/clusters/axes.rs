//! Principal axes.

use skein::Point;
use skein::glam::{DMat3, Vec4};

const SWEEPS: usize = 8;

/// The mean of some points, and how they spread about it.
#[derive(Clone, Copy, Debug)]
pub struct PrincipalAxes {
    pub centre: Point,
    /// At right angles, the longest first, as columns.
    pub axes: DMat3,
    /// The standard deviation along each.
    pub deviations: Point,
}

impl PrincipalAxes {
    /// Of points whose `w` is their weight. For points in the plane z = 0, the last axis is z.
    pub fn of(points: impl Iterator<Item = Vec4>) -> Self {
        let (mut total, mut sum, mut squares) = (0.0, Point::ZERO, DMat3::ZERO);
        for point in points {
            let (point, weight) = (point.truncate().as_dvec3(), f64::from(point.w));
            (total, sum) = (total + weight, sum + point * weight);
            squares += outer(point, point * weight);
        }
        let centre = sum / total;
        let (mut covariance, mut axes) = (squares / total - outer(centre, centre), DMat3::IDENTITY);
        // Jacobi's method: each turn in a plane of two axes takes away their covariance.
        for (first, second) in [(0, 1), (0, 2), (1, 2)].repeat(SWEEPS) {
            let (one, other) = (covariance.col(first), covariance.col(second));
            let angle = (2.0 * one[second]).atan2(one[first].max(0.0) - other[second].max(0.0));
            let (sine, cosine) = (angle / 2.0).sin_cos();
            let mut turn = DMat3::IDENTITY;
            *turn.col_mut(first) = Point::AXES[first] * cosine + Point::AXES[second] * sine;
            *turn.col_mut(second) = Point::AXES[second] * cosine - Point::AXES[first] * sine;
            (covariance, axes) = (turn.transpose() * covariance * turn, axes * turn);
        }
        let variances = Point::new(covariance.x_axis.x, covariance.y_axis.y, covariance.z_axis.z);
        Self { centre, axes, deviations: variances.max(Point::ZERO).map(f64::sqrt) }
    }

    /// A point's coordinates along the axes.
    pub fn coordinates(&self, point: Vec4) -> Point {
        self.axes.transpose() * (point.truncate().as_dvec3() - self.centre)
    }
}

fn outer(first: Point, second: Point) -> DMat3 {
    DMat3::from_cols(first * second.x, first * second.y, first * second.z)
}

#[cfg(test)]
mod tests {
    use skein::glam::Quat;

    use super::*;
    use crate::organic::scaling::jitter;

    #[test]
    fn the_axes_of_a_turned_cross_are_found_longest_first() {
        for seed in 0..50 {
            let random = &mut skein::Rng::with_seed(seed);
            let turn = Quat::from_scaled_axis(jitter(random, 3.0).truncate());
            let arms = [(0, 2.0), (1, 9.0), (2, 5.0)]
                .map(|(axis, length)| turn * Point::AXES[axis].as_vec3() * length);
            let ends = arms.into_iter().flat_map(|arm| [arm, -arm]);
            let found = PrincipalAxes::of(ends.map(|end| (end + 4.0).extend(1.0)));
            let lengths = found.deviations * 3_f64.sqrt();
            assert!(lengths.distance(Point::new(9.0, 5.0, 2.0)) < 1e-4, "seed {seed}: {lengths}");
            assert!((found.coordinates((arms[1] + 4.0).extend(1.0)).x.abs() - 9.0).abs() < 1e-4);
        }
    }
}
