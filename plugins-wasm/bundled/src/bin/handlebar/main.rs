//! The handlebar.

#![no_main]

use bundled::techniques::bar::{self, Bar, Rule};
use skein::Point;
use skein::technique::{Frame, Intent};

/// The bar's path is looked at in strides of this many metres, so that tremor is no circle.
const STRIDE: f64 = 0.01;
/// A stride that turns by more radians than this is a corner.
const CORNER: f64 = 1.0;
/// The path must have come round by this many radians before it counts as pedalling.
const LEAD_IN: f64 = std::f64::consts::PI;

skein::technique!(start);

/// The path of the bar's middle, seen along the bar.
#[derive(Default)]
struct Pedalling {
    /// The middle in the last frame, and where the last stride ended.
    latest: Point,
    from: Point,
    stride: Point,
    /// How far it has come round, in one sense and without a break.
    turned: f64,
}

impl Pedalling {
    fn roll(&mut self, before: Bar, now: Bar, radius: f64) -> f64 {
        if before.middle != self.latest {
            *self = Self { from: before.middle, ..Self::default() };
        }
        self.latest = now.middle;
        let axis = now.span.normalize();
        let stride = (now.middle - self.from).reject_from_normalized(axis);
        if stride.length() < STRIDE {
            return 0.0;
        }
        let turn = self.stride.cross(stride).dot(axis).atan2(self.stride.dot(stride));
        (self.from, self.stride) = (now.middle, stride);
        let is_round = turn.abs() < CORNER && turn.abs() * radius > stride.length();
        let earlier = self.turned;
        self.turned = if is_round && turn * earlier >= 0.0 { earlier + turn } else { 0.0 };
        (self.turned.abs() - earlier.abs().max(LEAD_IN)).max(0.0).copysign(turn)
    }
}

fn start() -> impl FnMut(&Frame) -> Intent {
    let (radius, mut pedalling) = (skein::parameter("pedal-radius"), Pedalling::default());
    let roll = move |before, now| pedalling.roll(before, now, radius);
    bar::technique(Rule { roll, is_threaded: true, has_wheel: false })
}
