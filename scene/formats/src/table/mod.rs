//! Tables: edge lists, CSV, TSV and sheets, holding edges, vertices, a matrix or lists of neighbours.
//!
//! A table does not say what it is, so the reader weighs evidence, and asks where that is not clear:
//!
//! - `rows` splits text into cells, and `dialect` finds the delimiter and the comments;
//! - `top` finds the titles and the header, by the names in `headers`;
//! - `layout` decides what the rows are, from `shape` and `margins` for matrices and `ends` for edges;
//! - `edges`, `vertices` and `matrix` fill the graph, with ids from `ids` and values from `columns`;
//! - `interactions` and `spaced` read edges whose ends have no cells of their own.

mod columns;
mod dialect;
mod edges;
mod ends;
mod headers;
mod ids;
mod interactions;
mod layout;
mod margins;
mod matrix;
mod python;
mod read;
mod rows;
mod shape;
mod spaced;
mod statements;
mod times;
mod top;
mod vertices;
mod write;

pub use self::headers::names_end;
pub use self::python::read_dictionary;
pub use self::read::{begins_with_header, is_plainly_a_table, outline, read};
pub use self::write::{
    guard_formula, quote_cell, write_csv, write_edge_list, write_ncol, write_tsv, write_vertices,
};
