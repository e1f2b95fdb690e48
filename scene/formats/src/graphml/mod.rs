//! GraphML, with nested graphs and yEd's graphics.

mod read;
mod write;
mod yed;

pub use self::read::{detect, read};
pub use self::write::write;
