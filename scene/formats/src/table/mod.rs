//! Tables: edge lists, CSV and TSV, holding edges, vertices, a matrix or lists of neighbours.
//!
//! `rows` splits text into cells, `dialect` and `survey` work out how the table is spelled and laid
//! out, `columns` gives the cells their types, and the rest turn rows into a graph.

mod columns;
mod dialect;
mod edges;
mod glimpse;
mod headers;
mod matrix;
mod rows;
mod survey;
mod vertices;
mod write;

pub use self::glimpse::{Glimpse, glimpse};
use self::survey::Survey;
pub use self::survey::{begins_with_header, is_plainly_a_table};
pub use self::write::{write_edge_list, write_edges, write_vertices};
use crate::error::Parsed;
use crate::{Format, ReadOptions, Sink, TableKind};

pub fn read(text: &str, format: Format, options: &ReadOptions, sink: &mut Sink) -> Parsed {
    sink.set_directed(options.directed.unwrap_or(false));
    let Some(survey) = Survey::of(text, format, options, sink)? else { return Ok(()) };
    match survey.kind {
        TableKind::Edges => edges::read(survey, options, sink),
        TableKind::Vertices => vertices::read(survey, sink),
        TableKind::Matrix => matrix::read(survey, options, sink),
        TableKind::Neighbours => edges::read_neighbours(survey, sink),
    }
}

/// Reads the vertex table that goes with another table.
pub fn read_vertices(text: &str, options: &ReadOptions, sink: &mut Sink) -> Parsed {
    let table = Some(TableKind::Vertices);
    read(text, Format::Csv, &ReadOptions { table, ends: None, ..options.clone() }, sink)
}
