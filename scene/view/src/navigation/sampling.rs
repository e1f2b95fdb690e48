//! Cutting a camera's curve into frames.

use skein_space::{DrawingPoint, Shot};

/// How many steps a curve is measured in before it is cut into frames.
const SAMPLES: usize = 1000;

/// A shot through a lens that can zoom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraFrame {
    /// The shot that shows the target's plane as large, without zoom.
    pub shot: Shot,
    /// How many times farther the eye is than that shot's, with the view narrower to match.
    pub zoom: f64,
}

impl From<Shot> for CameraFrame {
    fn from(shot: Shot) -> Self {
        Self { shot, zoom: 1.0 }
    }
}

impl CameraFrame {
    /// Where the camera is.
    pub fn eye(&self) -> DrawingPoint {
        Shot { distance: self.shot.distance * self.zoom, ..self.shot }.eye()
    }

    /// What the zoom makes of a field of view, in radians.
    pub fn narrowed(&self, field_of_view: f64) -> f64 {
        if self.zoom == 1.0 {
            return field_of_view;
        }
        2.0 * ((field_of_view / 2.0).tan() / self.zoom).atan()
    }

    pub(super) fn toward(&self, other: &Self, share: f64) -> Self {
        let zoom = self.zoom + (other.zoom - self.zoom) * share;
        Self { shot: self.shot.toward(&other.shot, share), zoom }
    }
}

pub fn smoothstep(share: f64) -> f64 {
    let share = share.clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// Shares from 0 to 1 that lie closer together at both ends, where a camera is nearest.
pub fn shares() -> impl Iterator<Item = f64> {
    (0..=SAMPLES).map(|step| smoothstep(smoothstep(step as f64 / SAMPLES as f64)))
}

/// So many `frames` along a finely sampled curve, with the same flow from each to the next.
pub fn evenly(curve: &[CameraFrame], frames: usize) -> Vec<CameraFrame> {
    let mut sums = vec![0.0];
    for [from, to] in curve.array_windows() {
        sums.push(sums[sums.len() - 1] + from.shot.flow_to(&to.shot));
    }
    let last = curve.len() - 1;
    let frame = |index: usize| {
        let wanted = sums[last] * index as f64 / (frames - 1) as f64;
        let after = sums.partition_point(|&sum| sum <= wanted).clamp(1, last);
        let share = (wanted - sums[after - 1]) / (sums[after] - sums[after - 1]);
        curve[after - 1].toward(&curve[after], if share.is_finite() { share } else { 0.0 })
    };
    let inner = (1..frames.saturating_sub(1)).map(frame);
    [curve[0]].into_iter().chain(inner).chain([curve[last]]).collect()
}
