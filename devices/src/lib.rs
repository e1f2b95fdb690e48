//! Input frames, rigs, recordings and trackers.

mod frame;

pub use frame::{Hand, InputFrame, Role};
