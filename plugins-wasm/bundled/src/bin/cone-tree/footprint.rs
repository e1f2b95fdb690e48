//! What a subtree covers, seen from above.

use std::f64::consts::TAU;

use skein::glam::DVec2;

/// The directions in which a footprint is measured, and by whose steps it can be turned.
pub const DIRECTIONS: usize = 24;
const STEP: f64 = TAU / DIRECTIONS as f64;

/// A convex polygon about a subtree's root: how far it reaches in each direction. A circle would not
/// do, since the circle about two circles is twice as wide, and so a tree would double at each level.
#[derive(Clone, Debug)]
pub struct Footprint(pub [f64; DIRECTIONS]);

/// Where a child's subtree lies about its parent.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pose {
    pub offset: DVec2,
    /// The angle by which the subtree is turned.
    pub turn: f64,
}

impl Footprint {
    /// The radius of a circle of the same perimeter.
    pub fn mean_reach(&self) -> f64 {
        self.0.iter().sum::<f64>() / DIRECTIONS as f64
    }

    /// The footprint as seen from axes that are turned by this angle.
    fn seen_from(&self, angle: f64) -> Self {
        let steps = (angle / STEP).floor();
        let (first, rest) = (steps.rem_euclid(DIRECTIONS as f64) as usize, angle - steps * STEP);
        // Between two measured directions, the polygon's corner reaches farthest.
        let (near, far) = ((STEP - rest).sin() / STEP.sin(), rest.sin() / STEP.sin());
        let reach = |direction: usize| self.0[direction % DIRECTIONS];
        Self(std::array::from_fn(|it| near * reach(first + it) + far * reach(first + it + 1)))
    }

    /// The pose that fits it into the wedge about a bearing, with its far side nearest the parent.
    /// `half_angle` is at most a right angle.
    pub fn fit(&self, bearing: f64, half_angle: f64) -> Pose {
        let normal = TAU / 4.0 + half_angle;
        let (left, right) = (self.seen_from(normal), self.seen_from(-normal));
        let distance = |outward: usize| left.0[outward].max(right.0[outward]) / half_angle.sin();
        let far_side = |outward: usize| distance(outward) + self.0[outward];
        let outward = (1..DIRECTIONS)
            .fold(0, |best, it| if far_side(it) < far_side(best) - 1e-9 { it } else { best });
        Pose {
            offset: DVec2::from_angle(bearing) * distance(outward),
            turn: bearing - outward as f64 * STEP,
        }
    }

    /// Grows to hold a child's footprint.
    pub fn include(&mut self, child: &Self, pose: Pose) {
        let (turned, step) = (child.seen_from(-pose.turn), DVec2::from_angle(STEP));
        let mut direction = DVec2::X;
        for (reach, theirs) in self.0.iter_mut().zip(turned.0) {
            *reach = reach.max(theirs + pose.offset.dot(direction));
            direction = step.rotate(direction);
        }
    }
}
