//! The direction from which vertices hide each other least.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use crate::figure::Solid;

/// Of more vertices than this, an even sample is judged.
const MAX_JUDGED: usize = 300;
const DIRECTIONS: u32 = 48;

/// The unit vector from the drawing to the best place for an eye. Of a direction and its opposite,
/// it is the one on the side of `present`, which also wins a tie.
pub fn best_direction(solids: &[Solid], present: DVec3) -> DVec3 {
    let sample: Vec<_> = solids.iter().step_by(solids.len() / MAX_JUDGED + 1).collect();
    let mut best = (overlap(&sample, present), present);
    let consider = |best: &mut (f64, DVec3), direction: DVec3| {
        let overlap = overlap(&sample, direction);
        if overlap < best.0 {
            *best = (overlap, direction);
        }
    };
    // A spiral at the golden angle covers a hemisphere evenly.
    for step in (0..DIRECTIONS).map(f64::from) {
        let height = 1.0 - step / f64::from(DIRECTIONS);
        let around = DVec2::from_angle(step * PI * (3.0 - 5_f64.sqrt()));
        consider(&mut best, (around * (1.0 - height * height).sqrt()).extend(height));
    }
    for spread in [0.16, 0.08, 0.04] {
        let (centre, (across, up)) = (best.1, best.1.any_orthonormal_pair());
        for step in (0..6).map(f64::from) {
            let lean = DVec2::from_angle(step * TAU / 6.0) * spread;
            consider(&mut best, (centre + across * lean.x + up * lean.y).normalize());
        }
    }
    best.1 * best.1.dot(present).signum()
}

/// About how many pairs of vertices overlap. A near miss counts a little, so that it is smooth.
fn overlap(solids: &[&Solid], direction: DVec3) -> f64 {
    let (across, up) = direction.any_orthonormal_pair();
    let disc = |solid: &&Solid| [solid.centre.0.dot(across), solid.centre.0.dot(up), solid.size];
    let discs: Vec<_> = solids.iter().map(disc).collect();
    let mut sum = 0.0;
    for (index, &[x, y, size]) in discs.iter().enumerate() {
        for &[other_x, other_y, other_size] in &discs[..index] {
            let reach = (size + other_size) / 2.0;
            let (x, y) = ((x - other_x) / reach, (y - other_y) / reach);
            sum += 1.0 / (1.0 + (x * x + y * y) * (x * x + y * y));
        }
    }
    sum
}
