//! Drawing communities apart, and choosing whether to.
//!
//! Each community is laid out by itself, coarse to fine, and drawn as a ball whose disc has an area in
//! proportion to its members. The balls lie in space, where they do not hide each other from the front.

mod arrangement;
mod axes;
mod choice;
mod levels;
mod method;
mod shape;

pub use self::choice::{Policy, lay_out, small_world_margin};
