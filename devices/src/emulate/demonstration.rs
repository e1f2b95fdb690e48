//! The motion that is emulated when there is no recording to play.

use glam::{DQuat, DVec3, dvec3};
use skein_space::Pose;

use crate::{Hand, InputFrame};

/// A head that sways about its `resting` pose, and a wand that sweeps the screen, at time `t`.
pub fn demonstration(resting: Pose, t: f64) -> InputFrame {
    let sway = dvec3(0.25 * (0.8 * t).sin(), 0.05 * (1.3 * t).sin(), 0.0);
    let sweep = DVec3::new(0.15 + 0.12 * (0.9 * t).sin(), 0.1 + 0.3 * (0.5 * t).sin(), 0.0);
    let wand =
        Pose { position: dvec3(0.2, -0.4, -0.3), orientation: DQuat::from_scaled_axis(sweep) };
    let dominant = Hand { pose: Some(resting * wand), ..Hand::default() };
    InputFrame { t, head: Some(resting * Pose::at(sway)), dominant, other: Hand::default() }
}
