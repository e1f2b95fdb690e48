//! GraphML, with nested graphs and yEd's graphics.

mod read;
mod write;
mod yed;

pub use self::read::read;
pub use self::write::write;

/// The attribute of a vertex that names the group that it lies in.
pub const PARENT: &str = "parent";
