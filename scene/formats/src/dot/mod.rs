//! Graphviz's DOT language, counted as Graphviz counts it.

mod look;
mod read;
mod tokens;
mod write;

pub use self::read::read;
pub use self::tokens::begins_a_graph;
pub use self::write::write;

/// Graphviz would complain of Skein's solids as a `shape`, so they go under this name.
const SOLID: &str = "solid";
