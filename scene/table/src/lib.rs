//! A graph as two tables, of vertices and of edges, and the edits that a person makes there.
//!
//! Each request is a pure function from a document to a [`Change`], whose edit is one undo step.
//! The command line and the panel both use these. Nothing is lost in silence: a request that would
//! lose something is refused with an [`Error`], or its change has a warning.

mod cells;
mod columns;
mod combine;
mod direction;
mod error;
mod field;
mod formula;
mod histogram;
mod ids;
mod join;
mod merge;
mod order;
mod references;
mod table;
#[cfg(test)]
mod tests;
mod timed;
mod types;

pub use self::combine::{Combine, Rules};
pub use self::direction::{Orientation, orient};
pub use self::error::Error;
pub use self::field::Field;
pub use self::formula::{Formula, spell_name, split_name};
pub use self::histogram::{Bar, Histogram};
pub use self::ids::{find_vertex, rename_id};
pub use self::merge::{duplicates, merge_parallel_edges, merge_vertices};
pub use self::table::{Change, Row, Table};
pub use self::types::TYPES;
