//! How much of the surroundings each place of a drawing is open to.
//!
//! It is worked out in the drawing's own space, from the density of its vertices, and darkens their
//! colours. So it costs a frame nothing, and is the same for both eyes and every node of a cluster.

use glam::{IVec3, Vec3};
use skein_scene::Color;

/// The cells along each side of the cube that holds a drawing in its local coordinates.
const SIDE: i32 = 32;
/// Fewer vertices than this hide nothing from each other.
pub(crate) const MIN_VERTICES: usize = 300;
/// The share of its colour's levels that a wholly buried vertex keeps.
const DARKEST: f32 = 0.5;
/// A place that is open to this share of its surroundings, as on a crowd's surface, is fully lit.
const OPEN: f32 = 0.6;

/// Empty if nothing is darkened.
#[derive(Default)]
pub(crate) struct Occlusion {
    openness: Vec<f32>,
}

impl Occlusion {
    /// That among spheres with these centres and radii.
    pub fn among(spheres: impl Iterator<Item = (Vec3, f32)>) -> Self {
        let (mut cover, width) = (vec![0.0; SIDE.pow(3) as usize], 2.0 / SIDE as f32);
        for (centre, radius) in spheres {
            let share = std::f32::consts::PI * (radius / width).powi(2);
            corners(centre).for_each(|(cell, weight)| cover[cell] += weight * share.min(1.0));
        }
        let axes = IVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
        let diagonals = (0..8).map(|corner| 2 * corner_offset(corner) - 1);
        let steps = Vec::from_iter(axes.chain(diagonals));
        let (mut openness, mut passed) = (vec![0.0; cover.len()], vec![0.0; cover.len()]);
        let clearness = Vec::from_iter(cover.iter().map(|&cover: &f32| (-cover).exp()));
        for step in &steps {
            // In the order in which the light comes to them.
            let start = IVec3::select(step.cmplt(IVec3::ZERO), IVec3::splat(SIDE - 1), IVec3::ZERO);
            for number in 0..SIDE.pow(3) {
                let cell = (start
                    - IVec3::new(number % SIDE, number / SIDE % SIDE, number / SIDE / SIDE))
                .abs();
                let arrived = index(cell - step).map_or(1.0, |before| passed[before]);
                if let Some(cell) = index(cell) {
                    passed[cell] = arrived * clearness[cell];
                    openness[cell] += arrived / steps.len() as f32;
                }
            }
        }
        Self { openness }
    }

    /// A colour as it is lit at a place.
    pub fn darken(&self, color: Color, place: Vec3) -> Color {
        if self.openness.is_empty() {
            return color;
        }
        let closed: f32 =
            corners(place).map(|(cell, weight)| weight * (1.0 - self.openness[cell])).sum();
        let light = DARKEST + (1.0 - DARKEST) * ((1.0 - closed) / OPEN).min(1.0);
        let Color([red, green, blue, alpha]) = color;
        let [red, green, blue] =
            [red, green, blue].map(|level| (f32::from(level) * light + 0.5) as u8);
        Color([red, green, blue, alpha])
    }
}

fn index(cell: IVec3) -> Option<usize> {
    let is_inside = cell.min_element() >= 0 && cell.max_element() < SIDE;
    is_inside.then(|| (cell.x + SIDE * (cell.y + SIDE * cell.z)) as usize)
}

fn corner_offset(corner: i32) -> IVec3 {
    IVec3::new(corner & 1, corner >> 1 & 1, corner >> 2)
}

/// The cells round a place, each with its share of it.
fn corners(place: Vec3) -> impl Iterator<Item = (usize, f32)> {
    let at = (place.clamp(Vec3::splat(-2.0), Vec3::splat(2.0)) + 1.0) * (SIDE as f32 / 2.0) - 0.5;
    let (first, beyond) = (at.floor().as_ivec3(), at - at.floor());
    (0..8).map(corner_offset).filter_map(move |offset| {
        let shares = Vec3::select(offset.cmpeq(IVec3::ONE), beyond, 1.0 - beyond);
        Some((index(first + offset)?, shares.element_product()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crowd_is_dark_inside_and_lit_from_every_side_alike() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut within = || Vec3::new(random.f32(), random.f32(), random.f32()) - 0.5;
        let occlusion = Occlusion::among((0..20_000).map(|_| (within(), 0.012)));
        let level = |place| occlusion.darken(Color::hex(0xc80000), place).0[0];

        assert!((100..115).contains(&level(Vec3::ZERO)), "{}", level(Vec3::ZERO));
        let sides = Vec3::AXES.into_iter().flat_map(|axis| [0.5 * axis, -0.5 * axis]).map(level);
        let sides = Vec::from_iter(sides);
        assert!(sides.iter().all(|&side| side > 160 && side.abs_diff(sides[0]) < 12), "{sides:?}");
        assert_eq!([Vec3::splat(0.9), Vec3::splat(1e30)].map(level), [200; 2]);
    }
}
