//! HOMER.

#![no_main]

use bundled::techniques::homer::homer;
use skein::technique::{Frame, Intent};

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    homer(|_| 1.0)
}
