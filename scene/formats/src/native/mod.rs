//! Skein's own format: node-link JSON that holds all that a document has.
//!
//! The reader also takes the node-link JSON of d3, 3d-force-graph, NetworkX and graphology.

mod read;
mod stage;
mod write;

pub(crate) use self::read::{detect, read};
pub(crate) use self::write::write_buffered;
pub use self::write::{VERSION, write};
