//! The finishing of each community's ball, and of the whole.

use skein::Point;
use skein::glam::{DMat3, Vec4};

use super::axes::PrincipalAxes;
use crate::spots;

/// How far each vertex goes toward a spot of its own in the front view. That parts vertices that would
/// hide each other, and opens dense cores.
const EVENNESS: f32 = 0.24;
/// How far out a vertex can be, in radii of its ball.
const RIM: f32 = 1.1;
/// The least that the drawing's thinnest principal axis may be of its longest.
const MIN_THICKNESS: f64 = 0.45;

/// The radius of a community's ball. Each member has the area π in its disc.
pub fn radius(members: usize) -> f32 {
    (members as f32).sqrt()
}

/// What to multiply a community's points by, so that they about fill its ball. Outliers count little.
pub fn fitting_scale(points: &[Vec4]) -> f32 {
    let mean = points.iter().map(|point| point.length()).sum::<f32>() / points.len() as f32;
    0.7 * radius(points.len()) / mean.max(1e-3)
}

/// Draws outliers in, to the rim of the ball.
pub fn round_off(points: &mut [Vec4]) {
    let (radius, scale) = (radius(points.len()), fitting_scale(points));
    for point in points.iter_mut() {
        let relative = *point * (scale / radius);
        let square = relative.length_squared();
        *point = relative * (RIM * radius / (1.0 + square * square).sqrt().sqrt());
    }
}

/// Evens out a community's front view.
pub fn even_out(points: &mut [Vec4]) {
    let (mut members, mut spots) =
        (Vec::from_iter(0..points.len()), spots::upright_disc(points.len()));
    spots::assign(&mut members, &mut spots, &|member, axis| points[member][axis].into());
    for (member, spot) in members.into_iter().zip(spots) {
        let (point, spot) = (&mut points[member], spot.as_vec3().extend(0.0));
        *point += (spot * std::f32::consts::PI.sqrt() - *point).with_z(0.0) * EVENNESS;
    }
}

/// Stretches a drawing along any axis on which it is too thin to walk round.
pub fn thicken(points: &mut [Vec4]) {
    let PrincipalAxes { axes, deviations, .. } =
        PrincipalAxes::of(points.iter().map(|it| it.with_w(1.0)));
    let factors = (MIN_THICKNESS * deviations.x / deviations).clamp(Point::ONE, Point::splat(20.0));
    let stretch = (axes * DMat3::from_diagonal(factors) * axes.transpose()).as_mat3();
    points.iter_mut().for_each(|point| *point = (stretch * point.truncate()).extend(point.w));
}
