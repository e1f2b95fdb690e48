//! Whether points and segments meet, decided without rounding for any finite coordinates.

use std::cmp::Ordering;

use glam::DVec3;
use num_bigint::{BigInt, Sign};
use robust::{Coord, Coord3D};

/// Its two ends, which may be one point.
pub(super) type Segment = [DVec3; 2];

/// Within these magnitudes nothing overflows or underflows in Shewchuk's predicates.
const TAME: std::ops::Range<f64> = 1e-60..1e60;
const PROJECTIONS: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 0]];

/// What two segments have in common. Only the place is rounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meeting {
    /// One point.
    At(DVec3),
    /// A stretch, which has this middle.
    Along(DVec3),
}

/// Whether the point is on the segment.
pub(super) fn holds([from, to]: Segment, point: DVec3) -> bool {
    let is_between = from.min(to).cmple(point).all() && point.cmple(from.max(to)).all();
    let is_in_line = || PROJECTIONS.iter().all(|&axes| turn([from, to, point], axes).is_eq());
    is_between && (point == from || point == to || is_in_line())
}

/// Where two segments meet, if they do.
pub(super) fn meeting(first @ [a, b]: Segment, second @ [c, d]: Segment) -> Option<Meeting> {
    let shares_an_end = a == c || a == d || b == c || b == d;
    if !shares_an_end && !are_coplanar([a, b, c, d]) {
        return None;
    }
    let ends = [(second, a), (second, b), (first, c), (first, d)].into_iter();
    let mut touching = ends.filter(|&(other, end)| holds(other, end)).map(|(_, end)| end);
    if let Some(end) = touching.next() {
        let other = touching.find(|&other| other != end);
        return Some(
            other.map_or(Meeting::At(end), |other| Meeting::Along(end / 2.0 + other / 2.0)),
        );
    }
    // Segments in one plane cross if they do in a projection that does not flatten that plane.
    let straddles = |[from, to]: Segment, ends: Segment, axes| {
        let [left, right] = ends.map(|end| turn([from, to, end], axes));
        left.is_ne() && left == right.reverse()
    };
    let crosses =
        |&axes: &[usize; 2]| straddles(first, second, axes) && straddles(second, first, axes);
    PROJECTIONS.iter().any(crosses).then(|| Meeting::At(crossing(first, second)))
}

/// About where two segments cross that are known to.
fn crossing([a, b]: Segment, [c, d]: Segment) -> DVec3 {
    let unit = [a, b, c, d].iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
    // A power of two, so that simple coordinates give a simple answer.
    let unit = f64::from_bits(unit.to_bits() >> 52 << 52).max(f64::MIN_POSITIVE);
    let [a, b, c, d] = [a, b, c, d].map(|point| point / unit);
    let normal = (b - a).cross(d - c);
    let share = (c - a).cross(d - c).dot(normal) / normal.length_squared();
    a.lerp(b, if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 }) * unit
}

fn is_tame(points: &[DVec3]) -> bool {
    points.iter().flat_map(DVec3::to_array).all(|it| it == 0.0 || TAME.contains(&it.abs()))
}

/// Which way three points turn, when seen on two of the axes.
fn turn(points: [DVec3; 3], [x, y]: [usize; 2]) -> Ordering {
    if is_tame(&points) {
        let [a, b, c] = points.map(|point| Coord { x: point[x], y: point[y] });
        return robust::orient2d(a, b, c).partial_cmp(&0.0).unwrap_or(Ordering::Equal);
    }
    let [u, v] = [1, 2].map(|end| difference(points[0], points[end]));
    (&u[x] * &v[y]).cmp(&(&u[y] * &v[x]))
}

fn are_coplanar(points: [DVec3; 4]) -> bool {
    if is_tame(&points) {
        let [a, b, c, d] = points.map(|DVec3 { x, y, z }| Coord3D { x, y, z });
        return robust::orient3d(a, b, c, d) == 0.0;
    }
    let [u, v, w] = [1, 2, 3].map(|end| difference(points[0], points[end]));
    let minor = |&[x, y]: &[usize; 2]| (&u[x] * &v[y] - &u[y] * &v[x]) * &w[3 - x - y];
    PROJECTIONS.iter().map(minor).sum::<BigInt>().sign() == Sign::NoSign
}

fn difference(from: DVec3, to: DVec3) -> [BigInt; 3] {
    [0, 1, 2].map(|axis| in_least_units(to[axis]) - in_least_units(from[axis]))
}

/// The number as a multiple of 2⁻¹⁰⁷⁴, which every finite one is.
fn in_least_units(number: f64) -> BigInt {
    let (exponent, fraction) = (number.to_bits() >> 52 & 0x7ff, number.to_bits() & ((1 << 52) - 1));
    let size = match exponent {
        0 => BigInt::from(fraction),
        _ => BigInt::from(fraction | 1 << 52) << (exponent - 1),
    };
    if number < 0.0 { -size } else { size }
}

/// How many whole numbers there are from one to another.
pub(super) fn count_between(least: f64, most: f64) -> BigInt {
    ((in_least_units(most) - in_least_units(least)) >> 1074) + 1
}
