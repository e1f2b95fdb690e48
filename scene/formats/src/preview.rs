//! The top of a table, for a person to say what its columns are.

use crate::hints::TableKind;

/// A table's columns and first rows, split as the reader split them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TablePreview {
    /// The meaning that the rows were taken to have, or `None` if that is in question.
    pub kind: Option<TableKind>,
    /// Whether the columns' names are its own.
    pub has_header: bool,
    /// The names of its first columns.
    pub columns: Vec<String>,
    /// The places of the columns that were taken for an edge's source and target.
    pub ends: [usize; 2],
    /// The first rows below the header.
    pub rows: Vec<Vec<String>>,
    /// How many vertices came from a vertex table, if there was one. They are the document's first.
    pub listed_vertices: Option<usize>,
}
