//! Finding what a ray or a fingertip points at.

mod nearest;
mod picker;
mod probe;
mod tree;

pub use self::nearest::{Gauge, Neighbour, Vicinity};
pub use self::picker::Picker;
pub use self::probe::{Element, Hit, Probe};
