//! The curves that tell loops and parallel edges apart.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

const ARC_SEGMENTS: u32 = 10;
const LOOP_SEGMENTS: u32 = 20;

/// An edge's place among those without bends that have the same two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fan {
    pub rank: u32,
    pub count: u32,
}

/// The inner points of one arc in the bundle between two vertices.
///
/// The arcs stand around the straight line like a lantern's ribs. Each bulges by another amount,
/// so that no side view lays two on each other. `from` must be the same end for the whole bundle.
pub(super) fn arc(from: DVec3, to: DVec3, fan: Fan, size: f64) -> impl Iterator<Item = DVec3> {
    let axis = (to - from).normalize_or(DVec3::X);
    // The first bulges in the XY plane, where a flat drawing lies.
    let side = axis.cross(DVec3::Z).normalize_or(DVec3::X);
    let (sin, cos) = (TAU * f64::from(fan.rank) / f64::from(fan.count)).sin_cos();
    let share = f64::from(fan.rank + 1) / f64::from(fan.count);
    let height = (0.09 * from.distance(to)).clamp(0.5 * size, 2.0 * size) * (0.7 + 0.6 * share);
    let bulge = (side * cos + side.cross(axis) * sin) * height;
    (1..ARC_SEGMENTS).map(move |step| {
        let along = f64::from(step) / f64::from(ARC_SEGMENTS);
        from.lerp(to, along) + bulge * (PI * along).sin()
    })
}

/// The inner points of a ring through the middle of a vertex of this diameter. Further loops lean
/// round the vertex like petals.
pub(super) fn ring(centre: DVec3, fan: Fan, size: f64) -> impl Iterator<Item = DVec3> {
    let (sin, cos) = (0.6 + TAU * f64::from(fan.rank) / f64::from(fan.count)).sin_cos();
    let outward = DVec3::new(sin, cos, 0.0) * size * 0.95;
    let across = DVec3::new(cos, -sin, 0.45).normalize() * size * 0.75;
    (1..LOOP_SEGMENTS).map(move |step| {
        let (sin, cos) = (TAU * f64::from(step) / f64::from(LOOP_SEGMENTS)).sin_cos();
        centre + outward * (1.0 - cos) + across * sin
    })
}
