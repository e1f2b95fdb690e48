//! Spindle+Wheel.

#![no_main]

use bundled::techniques::bar::{self, Bar, Rule};
use skein::technique::{Frame, Intent};

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    let gain: f64 = skein::parameter("gain");
    let roll = move |before: Bar, now: Bar| {
        let turn = now.dominant.orientation * before.dominant.orientation.conjugate();
        gain * 2.0 * (turn.xyz().dot(now.span.normalize()) * turn.w.signum()).atan2(turn.w.abs())
    };
    bar::technique(Rule { roll, is_threaded: false, has_wheel: true })
}
