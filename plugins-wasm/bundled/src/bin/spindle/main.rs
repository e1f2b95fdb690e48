//! Spindle.

#![no_main]

use bundled::techniques::bar::{self, Rule};
use skein::technique::{Frame, Intent};

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    bar::technique(Rule { roll: |_, _| 0.0, is_threaded: false, has_wheel: false })
}
