//! The checks that stop a writer from making a file which the reader would refuse for its size.
//!
//! A document is within the limits on names and values already. What is left is what only a file
//! has: its length, and text that grows when a format has to spell it out.

use std::io::{self, Write};

use skein_scene::{Document, MAX_NAME_BYTES, MAX_VALUE_BYTES, Value};

use crate::limits;

/// The most that spelling out adds for one character, as `\u{fffe}`.
const SPELLING_BYTES: usize = 8;
/// Room for the prefix or the suffix that makes a name distinct.
const AFFIX_BYTES: usize = 64;

fn unreadable(what: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{what}, so Skein could not open it again"))
}

/// Checks the numbers of vertices and edges.
pub fn check_counts(document: &Document) -> io::Result<()> {
    for (count, limit, what) in [
        (document.vertex_count(), limits::VERTICES, "vertices"),
        (document.edge_count(), limits::EDGES, "edges"),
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
        let may_grow = |c: &char| c.is_control() || matches!(c, '\\' | '\u{fffe}' | '\u{ffff}');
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
    if names.all(|name| fits(name, MAX_NAME_BYTES)) && values.all(value_fits) {
        return Ok(());
    }
    Err(unreadable(
        "in any format but .skein, a name or a value would pass the limit on its length",
    ))
}

/// A writer that fails once the file has grown past a limit.
pub struct Limited<W> {
    inner: W,
    written: u64,
    limit: u64,
}

impl<W> Limited<W> {
    pub fn new(inner: W, limit: u64) -> Self {
        Self { inner, written: 0, limit }
    }
}

impl<W: Write> Write for Limited<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.written + bytes.len() as u64 > self.limit {
            return Err(unreadable(format_args!(
                "it would pass the limit of {} GiB (a plain .skein file may have {} GiB)",
                self.limit >> 30,
                limits::DRAWING_BYTES >> 30
            )));
        }
        self.inner.write(bytes).inspect(|&count| self.written += count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
