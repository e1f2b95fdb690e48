//! Input frames, rigs, recordings and trackers.

mod error;
pub mod flock;
mod frame;
pub mod recording;
pub mod rig;
mod text;

pub use error::FileError;
pub use frame::{Hand, InputFrame, Part, Role};
pub use rig::Rig;
