//! The checks that stop a writer from making a file which the reader would refuse for its size.
//!
//! A document is within the limits on names and values already. What is left is what only a file
//! has: its length, and text that grows when a format has to spell it out.

use std::io::{self, Write};

use skein_scene::{Document, MAX_NAME_BYTES, MAX_VALUE_BYTES, Value};

use crate::{limits, sink};

/// The most that spelling out adds for one character, as `&#1114111;`.
const SPELLING_BYTES: usize = 10;
/// Room for the prefix or the suffix that makes a name distinct.
const AFFIX_BYTES: usize = 64;
/// The bends of one edge that fit in a value, or in a GML list.
const MAX_BENDS: usize = 100_000;
/// How many times the graph's own memory the readers of other formats may count as they work.
const READING_FACTOR: u64 = 4;

fn unreadable(what: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{what}, so Skein could not open it again"))
}

/// Checks the numbers of vertices, edges and attributes.
pub fn check_counts(document: &Document) -> io::Result<()> {
    let columns = (document.vertex_attributes().columns().len())
        .max(document.edge_attributes().columns().len())
        .max(document.graph_attributes().count());
    for (count, limit, what) in [
        (document.vertex_count(), limits::VERTICES, "vertices"),
        (document.edge_count(), limits::EDGES, "edges"),
        // Half, which leaves room for all that a format adds to an element.
        (columns, limits::COLUMNS as u64 / 2, "attributes"),
    ] {
        if count as u64 > limit {
            return Err(unreadable(format_args!("{count} {what} pass the limit of {limit}")));
        }
    }
    Ok(())
}

/// Checks that all text stays within the limits in a format that spells some characters out.
pub fn check_spelled_text(document: &Document) -> io::Result<()> {
    let fits = |text: &str, limit: usize| {
        let may_grow = |c: &char| c.is_control() || !c.is_ascii() || "\\\"&<>".contains(*c);
        let room = limit.saturating_sub(text.len() + AFFIX_BYTES) / SPELLING_BYTES;
        text.len() < room || text.chars().filter(may_grow).count() < room
    };
    let (vertices, edges) = (document.vertex_attributes(), document.edge_attributes());
    let mut names = (document.vertices().map(|id| document.name(id)))
        .chain(vertices.columns().map(|(name, _)| name))
        .chain(edges.columns().map(|(name, _)| name))
        .chain(document.graph_attributes().map(|(name, _)| name));
    let mut values = (vertices.columns().flat_map(|(_, column)| column.iter().map(|it| it.1)))
        .chain(edges.columns().flat_map(|(_, column)| column.iter().map(|it| it.1)))
        .chain(document.graph_attributes().map(|(_, value)| value));
    let value_fits = |value: &Value| match value {
        Value::Text(text) | Value::Json(text) => fits(text, MAX_VALUE_BYTES),
        _ => true,
    };
    let bends_fit = document.bent_edges().all(|(_, bends)| bends.len() <= MAX_BENDS);
    if bends_fit && names.all(|name| fits(name, MAX_NAME_BYTES)) && values.all(value_fits) {
        return Ok(());
    }
    Err(unreadable(
        "in any format but .skein, a name or a value would pass the limit on its length",
    ))
}

/// Checks that the graph takes no more `memory` than the reader allows for its compressed file.
pub fn check_memory(document: &Document, is_native: bool, memory: u64) -> io::Result<()> {
    if sink::memory_of(document) * if is_native { 1 } else { READING_FACTOR } > memory {
        return Err(unreadable(
            "so large a graph in so small a file would pass the limit on memory (save it without .gz)",
        ));
    }
    Ok(())
}

/// A writer that counts its bytes, and fails once the file or a line has grown past its limit.
pub struct Metered<W> {
    inner: W,
    pub written: u64,
    limit: u64,
    /// The length of the last line so far, if lines have a limit.
    line: Option<usize>,
}

impl<W> Metered<W> {
    pub fn new(inner: W, limit: u64, has_line_limit: bool) -> Self {
        Self { inner, written: 0, limit, line: has_line_limit.then_some(0) }
    }
}

impl<W: Write> Write for Metered<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.written += bytes.len() as u64;
        if self.written > self.limit {
            return Err(unreadable(format_args!(
                "it would pass the limit of {} GiB (a plain .skein file may have {} GiB)",
                self.limit >> 30,
                limits::DRAWING_BYTES >> 30
            )));
        }
        if let Some(line) = &mut self.line {
            for (index, piece) in bytes.split(|&byte| byte == b'\n').enumerate() {
                *line = piece.len() + if index == 0 { *line } else { 0 };
                if *line > limits::LINE_BYTES {
                    return Err(unreadable(format_args!(
                        "a line would pass the limit of {} MiB",
                        limits::LINE_BYTES >> 20
                    )));
                }
            }
        }
        self.inner.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
