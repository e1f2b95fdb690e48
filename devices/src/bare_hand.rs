//! A tracked hand's joints as a [`Hand`]: a pinch selects, a fist grabs, and the ray runs from the
//! shoulder through the index knuckle, which a pinch does not move.

use glam::{DMat3, DQuat, DVec2, DVec3};
use skein_space::{Pose, Quad};

use crate::frame::Hand;

const WRIST: usize = 1;
const THUMB_TIP: usize = 5;
const INDEX_KNUCKLE: usize = 7;
const INDEX_TIP: usize = 10;
const MIDDLE_KNUCKLE: usize = 12;
const MIDDLE_TIP: usize = 15;
const RING_ROOT: usize = 16;
const RING_TIP: usize = 20;
const LITTLE_KNUCKLE: usize = 22;

/// The gaps between two joints' surfaces, in metres, below which a gesture starts and above which it ends.
const PINCH: [f64; 2] = [0.010, 0.015];
const FIST: [f64; 2] = [0.05, 0.06];
/// The right shoulder, from a level head.
const SHOULDER: DVec3 = DVec3::new(0.155, -0.17, 0.0);
/// A fingertip works a surface while it is between these metres in front of it.
const POKE_RANGE: std::ops::Range<f64> = -0.06..0.03;
/// It presses below the first of these, and lets go above the second.
const POKE: [f64; 2] = [0.0, 0.012];

/// The middle and the radius of each joint, in OpenXR's order: the palm, the wrist, and then each finger
/// from its root to its tip, beginning with the thumb.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HandJoints(pub [(DVec3, f64); 26]);

impl HandJoints {
    /// The pairs of joints that a bone lies between.
    pub fn bones(&self) -> impl Iterator<Item = [(DVec3, f64); 2]> {
        let is_root = |joint| [2, 6, 11, 16, 21].contains(&joint);
        (2..26).map(move |joint| {
            [self.0[if is_root(joint) { WRIST } else { joint - 1 }], self.0[joint]]
        })
    }

    fn at(&self, joint: usize) -> DVec3 {
        self.0[joint].0
    }

    fn are_closed(&self, [a, b]: [usize; 2], limits: [f64; 2], were_closed: bool) -> bool {
        let ((from, first), (to, second)) = (self.0[a], self.0[b]);
        from.distance(to) - first - second < limits[usize::from(were_closed)]
    }

    /// Looking along `forward`, with the thumb's side up, as a controller is held.
    fn orientation(&self, forward: DVec3) -> Option<DQuat> {
        let back = -forward.try_normalize()?;
        let thumbward = self.at(INDEX_KNUCKLE) - self.at(LITTLE_KNUCKLE);
        let up = thumbward.reject_from_normalized(back).normalize_or(back.any_orthonormal_vector());
        Some(DQuat::from_mat3(&DMat3::from_cols(up.cross(back), up, back)))
    }
}

/// What one bare hand was doing in the frame before.
#[derive(Clone, Copy, Debug, Default)]
pub struct BareHand {
    before: Hand,
    /// While it is a fist: its pose's turn from the wrist's, so that what it holds turns with the wrist.
    grip: Option<DQuat>,
}

impl BareHand {
    /// The hand that these `joints` make, for a person whose `head` is here.
    pub fn follow(&mut self, joints: &HandJoints, head: &Pose, is_left: bool) -> Hand {
        // A fist brings the fingertips together too.
        let grab = joints.are_closed([RING_TIP, RING_ROOT], FIST, self.before.grab);
        let pinches = |tip, did| !grab && joints.are_closed([THUMB_TIP, tip], PINCH, did);
        let select = !self.before.menu && pinches(INDEX_TIP, self.before.select);
        let menu = !select && pinches(MIDDLE_TIP, self.before.menu);

        let side = DVec3::new(if is_left { -1.0 } else { 1.0 }, 1.0, 1.0);
        let position = joints.at(INDEX_KNUCKLE);
        let ray = joints.orientation(position - head.upright().transform(SHOULDER * side));
        let wrist = joints.orientation(joints.at(MIDDLE_KNUCKLE) - joints.at(WRIST));
        let taken = wrist.zip(ray).map(|(wrist, ray)| wrist.conjugate() * ray);
        self.grip = self.grip.or(taken).filter(|_| grab);
        let orientation = wrist.zip(self.grip).map(|(wrist, grip)| wrist * grip).or(ray);
        let pose = orientation.and_then(|orientation| Pose::checked(position, orientation));
        self.before = Hand { pose, select, menu, grab, ..Hand::default() };
        self.before
    }
}

/// An index finger that presses on widgets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Poke {
    /// Whether it is down, while it is at a surface.
    is_down: Option<bool>,
}

impl Poke {
    /// A hand that points straight at the spot under the fingertip, while that is at one of the `surfaces`
    /// with their sizes in points. A finger that comes from the side or from behind presses nothing.
    pub fn follow(&mut self, joints: &HandJoints, surfaces: &[(Quad, DVec2)]) -> Option<Hand> {
        let before = self.is_down.take();
        let (tip, radius) = joints.0[INDEX_TIP];
        surfaces.iter().find_map(|(quad, size)| {
            let tip = quad.corner.inverse().transform(tip) - DVec3::Z * radius;
            let pose = quad.corner * Pose::at(tip.with_z(2.0 * POKE_RANGE.end));
            let is_through = tip.z < POKE[usize::from(before == Some(true))];
            quad.hit(&pose, *size)
                .filter(|_| POKE_RANGE.contains(&tip.z) && (before.is_some() || !is_through))?;
            self.is_down = Some(is_through);
            Some(Hand { pose: Some(pose), select: is_through, ..Hand::default() })
        })
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    const HEAD: Pose = Pose::at(DVec3::new(0.0, 1.6, 0.0));

    /// A right hand straight ahead of its shoulder, with these gaps of the pinch and of the fist in millimetres.
    fn hand(pinch: f64, fist: f64, turn: DQuat) -> HandJoints {
        let mut joints = [DVec3::ZERO; 26];
        for (joint, place) in [
            (WRIST, dvec3(0.0, -0.02, 0.09)),
            (MIDDLE_KNUCKLE, dvec3(0.0, -0.02, 0.0)),
            (LITTLE_KNUCKLE, dvec3(0.0, -0.06, 0.0)),
            (INDEX_TIP, dvec3(0.0, 0.0, -0.08)),
            (THUMB_TIP, dvec3(0.0, 0.02 + pinch / 1e3, -0.08)),
            (MIDDLE_TIP, dvec3(0.0, -0.04, -0.09)),
            (RING_TIP, dvec3(0.0, 0.0, -0.02 - fist / 1e3)),
        ] {
            joints[joint] = place;
        }
        HandJoints(
            joints.map(|it| (HEAD.position + SHOULDER + DVec3::NEG_Z * 0.4 + turn * it, 0.01)),
        )
    }

    #[test]
    fn a_pinch_holds_through_a_tremor_moves_no_ray_and_is_not_a_fist() {
        let mut bare = BareHand::default();
        let gaps = [
            (40.0, 99.0),
            (12.0, 99.0),
            (8.0, 99.0),
            (13.0, 99.0),
            (8.0, 40.0),
            (40.0, 55.0),
            (40.0, 65.0),
        ];
        let seen = gaps.map(|(pinch, fist)| {
            let Hand { pose, select, grab, .. } =
                bare.follow(&hand(pinch, fist, DQuat::IDENTITY), &HEAD, false);
            assert!(pose.unwrap().orientation.angle_between(DQuat::IDENTITY) < 1e-6);
            u8::from(select) + 2 * u8::from(grab)
        });
        assert_eq!(seen, [0, 0, 1, 1, 2, 2, 0]);
    }

    #[test]
    fn a_fist_turns_with_the_wrist_and_an_open_hands_ray_does_not() {
        let turn = DQuat::from_rotation_y(0.5);
        for (fist, expected) in [(20.0, turn), (99.0, DQuat::IDENTITY)] {
            let mut bare = BareHand::default();
            bare.follow(&hand(40.0, fist, DQuat::IDENTITY), &HEAD, false);
            let pose = bare.follow(&hand(40.0, fist, turn), &HEAD, false).pose.unwrap();
            assert!(pose.orientation.angle_between(expected) < 1e-6);
        }
    }

    #[test]
    fn a_finger_presses_only_from_the_front() {
        let (joints, mut poke) = (hand(40.0, 99.0, DQuat::IDENTITY), Poke::default());
        let at_height = |millimetres: f64| {
            let corner =
                Pose::at(joints.at(INDEX_TIP) + dvec3(-0.01, 0.01, -0.01 - millimetres / 1e3));
            poke.follow(&joints, &[(Quad { corner, point_size: 1e-3 }, DVec2::splat(20.0))])
                .map(|it| it.select)
        };
        let seen = [-5.0, 50.0, 20.0, -5.0, 8.0, 15.0].map(at_height);
        assert_eq!(seen, [None, None, Some(false), Some(true), Some(true), Some(false)]);
    }
}
