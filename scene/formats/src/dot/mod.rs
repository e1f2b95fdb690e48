//! Graphviz's DOT language, counted as Graphviz counts it.

mod look;
mod read;
mod tokens;
mod write;

pub use self::read::read;
pub use self::tokens::{declared_encoding, detect};
pub use self::write::write;
