//! Writing edge tables, vertex tables and edge lists.

use std::borrow::Cow;
use std::io::{self, Write};

use skein_scene::{Direction, Document, Id, Value};

use super::columns::{is_number, must_be_numbers};
use super::dialect::LIST_HEADER;
use super::ids::{is_missing_word, whole_float};
use super::rows::{FORMULA, after_comment_mark};
use crate::output::{self, Losses, Out, Rows};
use crate::spelling::{FileIds, SPELLED_OUT, spell_out};
use crate::values::{self, escape_name};

pub fn write_csv(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    write_edges(document, ',', out, losses)
}

pub fn write_tsv(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    write_edges(document, '\t', out, losses)
}

/// Writes the edge table that Gephi reads. Its vertices' attributes need a table of their own.
fn write_edges(
    document: &Document,
    delimiter: char,
    out: &mut Out<'_>,
    losses: &mut Losses,
) -> io::Result<()> {
    note_losses(document, losses);
    let keeps_type = |value: &Value, column| match value {
        Value::Text(text) => {
            !text.is_empty() && !is_number(text) && values::boolean(text).is_none()
        }
        _ => output::fits_column(value, column),
    };
    losses.types(document, keeps_type);
    let (ids, rows) = (file_ids(document, losses), Rows::new(document.edge_attributes()));
    let mut table = TableWriter::start(out, delimiter, &["Source", "Target", "Type"], &rows)?;
    for (id, edge) in document.edges() {
        table.text(ids.get(edge.source))?;
        table.text(ids.get(edge.target))?;
        table.text(if edge.directed { "Directed" } else { "Undirected" })?;
        table.end_row(&rows, id)?;
    }
    losses.add_if(table.has_spelled_out, SPELLED_OUT);
    Ok(())
}

pub fn write_vertices(
    document: &Document,
    delimiter: char,
    out: &mut Out<'_>,
    losses: &mut Losses,
) -> io::Result<()> {
    let ids = file_ids(document, losses);
    let placed = document.vertices().any(|id| document.position(id).is_some());
    let rows = Rows::new(document.vertex_attributes());
    let fixed: &[_] = if placed { &["Id", "x", "y", "z"] } else { &["Id"] };
    let mut table = TableWriter::start(out, delimiter, fixed, &rows)?;
    for id in document.vertices() {
        table.text(ids.get(id))?;
        for axis in 0..fixed.len() - 1 {
            let number = document.position(id).map(|point| output::numbers(point)[axis]);
            table.raw(&number.map(|number| number.to_string()).unwrap_or_default())?;
        }
        table.end_row(&rows, id)?;
    }
    Ok(())
}

/// Writes `source target [weight]` lines. A comment above them says so, where that is not plain.
pub fn write_edge_list(
    document: &Document,
    out: &mut Out<'_>,
    losses: &mut Losses,
) -> io::Result<()> {
    // igraph's reader of numbered edges takes no comment. Without one, though, a file could be
    // empty, and names, a square of numbers or a first edge like the counts could be misread.
    let is_numbered = document.vertices().all(|id| values::is_digits(document.name(id)));
    let first_target = document.edges().next().map(|(_, edge)| document.name(edge.target).parse());
    let has_weights = output::weights(document).is_some();
    if !is_numbered
        || has_weights
        || first_target.is_none_or(|it| it == Ok(document.edge_count() - 1))
    {
        writeln!(out, "{LIST_HEADER}{}", if has_weights { " weight" } else { "" })?;
    }
    write_pairs(document, out, losses)
}

/// Writes the same lines and nothing else, as igraph's NCOL has no comments.
pub fn write_ncol(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    if document.edge_count() == 0 {
        return Err(io::Error::other("NCOL holds only edges, and the graph has none"));
    }
    write_pairs(document, out, losses)
}

fn write_pairs(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    note_losses(document, losses);
    losses
        .add_if(document.direction() != Direction::Undirected, "direction (read with --directed)");
    losses.all_but_weights(document, &[]);
    let (ids, weights) = (FileIds::new(document, as_word, losses), output::weights(document));
    for (id, edge) in document.edges() {
        write!(out, "{} {}", ids.get(edge.source), ids.get(edge.target))?;
        match output::weight(weights, id) {
            Some(weight) => writeln!(out, " {weight}")?,
            None => writeln!(out)?,
        }
    }
    Ok(())
}

/// The nearest id that is one word to every reader of edge lists. None of them takes quotes.
fn as_word(name: &str) -> Cow<'_, str> {
    let splits = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '#' | '\u{feff}');
    let mut word = values::composed(name);
    if word.contains(splits) {
        word = word.replace(splits, "_").into();
    }
    let opens_tuple = word.starts_with('(') && word.contains(',') && !word.ends_with(')');
    if word.is_empty()
        || word.starts_with('"')
        || after_comment_mark(&word).is_some()
        || opens_tuple
    {
        word = format!("_{word}").into();
    }
    word
}

fn note_losses(document: &Document, losses: &mut Losses) {
    let placed = document.vertices().any(|id| document.position(id).is_some());
    let lone = document.vertices().any(|id| document.degree(id) == 0);
    let attributes = document.vertex_attributes().columns().len() > 0;
    let parts = [
        (lone, "vertices that have no edge"),
        (placed, "positions"),
        (attributes, "vertex attributes"),
    ];
    let parts: Vec<_> = parts.into_iter().filter(|it| it.0).map(|it| it.1).collect();
    let lost =
        format!("{}; `skein convert --nodes-out` writes a table of them", parts.join(" or "));
    losses.add_if(!parts.is_empty() && !losses.has_vertex_table, &lost);
    losses.bends(document);
    losses.graph_attributes(document);
    losses.stage(document);
}

/// The reader takes NUL for a sign of binary data, and a carriage return for a line end.
fn is_forbidden(c: char) -> bool {
    matches!(c, '\0' | '\r')
}

/// The vertices' ids. An empty cell would be no vertex at all, and the reader composes accents.
fn file_ids<'a>(document: &'a Document, losses: &mut Losses) -> FileIds<'a> {
    let respell = |name: &'a str| match values::composed(name) {
        id if id.is_empty() => "_".into(),
        id if id.contains(is_forbidden) => spell_out(&id, is_forbidden).into_owned().into(),
        id => id,
    };
    FileIds::new(document, respell, losses)
}

/// Text after an apostrophe, if a spreadsheet would otherwise run it as a formula, as it would `=1+1`.
pub fn guard_formula(text: &str) -> Cow<'_, str> {
    let runs = text.trim_start_matches('\'').starts_with(FORMULA) && values::real(text).is_none();
    if runs { format!("'{text}").into() } else { text.into() }
}

/// Text as a cell, in quotes if the reader would otherwise split it or take it for something else.
pub fn quote_cell(text: &str) -> Cow<'_, str> {
    let is_plain = !text.contains([',', ';', '\t', '|', '"', '\n', '\r'])
        && !text.starts_with(['(', '{'])
        && text.trim() == text
        && after_comment_mark(text).is_none()
        && whole_float(text).is_none();
    if is_plain { text.into() } else { format!("\"{}\"", text.replace('"', "\"\"")).into() }
}

struct TableWriter<'a, 'o> {
    out: &'a mut Out<'o>,
    delimiter: char,
    row_begun: bool,
    has_spelled_out: bool,
}

impl<'a, 'o> TableWriter<'a, 'o> {
    /// Writes the header: the `fixed` columns, then one for each attribute.
    fn start(
        out: &'a mut Out<'o>,
        delimiter: char,
        fixed: &[&str],
        rows: &Rows<'_>,
    ) -> io::Result<Self> {
        let mut table = Self { out, delimiter, row_begun: false, has_spelled_out: false };
        fixed.iter().try_for_each(|name| table.text(name))?;
        for (column, &(name, _)) in rows.columns.iter().enumerate() {
            let axes: &[_] = if fixed[0] == "Id" { &["x", "y", "z"] } else { &[] };
            let reserved = fixed.iter().chain(axes).any(|it| it.eq_ignore_ascii_case(name));
            // The reader would ask what the text `1,234` means as a weight.
            let is_doubtful = |value: &Value| {
                value.as_text().is_some_and(|text| text.contains(',') && is_number(text))
            };
            let would_ask = must_be_numbers(name) && rows.column(column).any(is_doubtful);
            table.text(&escape_name(name, reserved || would_ask || name.is_empty()))?;
        }
        table.row_begun = false;
        writeln!(table.out)?;
        Ok(table)
    }

    fn raw(&mut self, cell: &str) -> io::Result<()> {
        if std::mem::replace(&mut self.row_begun, true) {
            write!(self.out, "{}", self.delimiter)?;
        }
        self.out.write_all(cell.as_bytes())
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        self.has_spelled_out |= text.contains(is_forbidden);
        // Bare, an `NA` among numbers would be a missing id.
        if is_missing_word(text) && !text.starts_with(FORMULA) {
            return self.raw(&format!("\"{text}\""));
        }
        self.raw(&quote_cell(&guard_formula(&spell_out(text, is_forbidden))))
    }

    fn end_row(&mut self, rows: &Rows<'_>, id: impl Id) -> io::Result<()> {
        let mut values = rows.get(id).peekable();
        for column in 0..rows.columns.len() {
            match values.next_if(|&(own, _)| own == column) {
                Some((_, Value::Text(text) | Value::Json(text))) => self.text(text)?,
                Some((_, value)) => self.raw(&value.to_string())?,
                None => self.raw("")?,
            }
        }
        self.row_begun = false;
        writeln!(self.out)
    }
}
