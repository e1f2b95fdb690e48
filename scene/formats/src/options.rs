//! What the person can say where a file leaves room for doubt.

use std::path::PathBuf;

use crate::Format;

/// How to read a file. `None` leaves a question to the file's contents.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The format, whatever the name and the contents suggest.
    pub format: Option<Format>,
    /// A label of the WHATWG Encoding Standard, such as `shift_jis`.
    pub encoding: Option<String>,
    /// The vertex table that goes with an edge table.
    pub nodes: Option<PathBuf>,
    /// Whether edges are directed, where a table or JSON does not say.
    pub directed: Option<bool>,
    /// What a table's rows are.
    pub table: Option<TableKind>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// Whether a table's rows that begin with `#`, `%` or `//` are comments.
    pub comments: Option<bool>,
    /// What separates a table's cells.
    pub delimiter: Option<Delimiter>,
    /// What marks the fractions of a table's numbers.
    pub decimal: Option<Decimal>,
    /// The columns of an edge's source and target, each by name or by number from 1.
    pub ends: Option<[String; 2]>,
    /// What the numbers at the ends of a JSON link are.
    pub link_ends: Option<LinkEnds>,
}

/// What a table's rows are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    /// An edge each.
    Edges,
    /// A vertex each.
    Vertices,
    /// The rows of an adjacency matrix.
    Matrix,
    /// A vertex each, followed by its neighbours.
    Neighbours,
}

/// What separates a table's cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// One tab.
    Tab,
    /// `;`
    Semicolon,
    /// `,`
    Comma,
    /// `|`
    Bar,
    /// Any run of spaces and tabs.
    Space,
}

/// What marks the fraction of a number. The other mark may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// What the numbers at the ends of a JSON link are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkEnds {
    /// The nodes' ids.
    Id,
    /// Places in the list of nodes, from 0.
    Index,
}
