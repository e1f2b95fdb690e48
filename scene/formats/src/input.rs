//! The input of every reader: text, hints and any vertex table.

use crate::hints::Hints;

#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The file's text, with `\n` for every line end.
    pub text: &'a str,
    /// The file's extension in lower case, or the name of the format that was asked for.
    pub extension: &'a str,
    pub hints: &'a Hints,
    pub vertex_table: Option<VertexTable<'a>>,
}

/// The table of vertices that goes with a table of edges.
#[derive(Clone, Copy)]
pub struct VertexTable<'a> {
    pub text: &'a str,
    pub extension: &'a str,
    /// Whether it only lay beside the edges, so that it is left out unless its ids match theirs.
    pub is_optional: bool,
}
