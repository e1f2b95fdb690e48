//! Scaled HOMER.

#![no_main]

use bundled::techniques::homer::homer;
use skein::parameter;
use skein::technique::{Frame, Intent};

const MOST_SCALING: f64 = 1.2;

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    let (least, full): (f64, f64) = (parameter("min-speed"), parameter("scaling-speed"));
    homer(move |speed| if speed < least { 0.0 } else { (speed / full).min(MOST_SCALING) })
}
