//! Finding what a ray or a fingertip points at.

mod picker;
mod probe;
mod tree;

pub use self::picker::Picker;
pub use self::probe::{Element, Hit, Probe};
