//! Writing edge tables, vertex tables and edge lists.

use std::borrow::Cow;
use std::io::{self, Write};

use skein_scene::{Direction, Document, Id, Kind, Value, key};

use super::columns::is_number;
use super::rows::{FORMULA, after_comment_mark};
use crate::Format;
use crate::output::{self, Losses, Out, Rows};
use crate::spelling::{FileIds, SPELLED_OUT, spell_out};
use crate::values::{self, escape_name};

/// How an edge list begins. To other programs it is a comment.
pub const LIST_HEADER: &str = "# source target";

/// Writes the edge table that Gephi reads. Its vertices' attributes need a table of their own.
pub fn write_edges(
    document: &Document,
    format: Format,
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
    let mut table = Table::start(out, format, &["Source", "Target", "Type"], &rows)?;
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
    format: Format,
    out: &mut Out<'_>,
    losses: &mut Losses,
) -> io::Result<()> {
    let ids = file_ids(document, losses);
    let placed = document.vertices().any(|id| document.position(id).is_some());
    let rows = Rows::new(document.vertex_attributes());
    let fixed: &[_] = if placed { &["Id", "x", "y", "z"] } else { &["Id"] };
    let mut table = Table::start(out, format, fixed, &rows)?;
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

/// Writes `source target [weight]` and nothing else, which is all that some readers take.
pub fn write_edge_list(
    document: &Document,
    out: &mut Out<'_>,
    losses: &mut Losses,
) -> io::Result<()> {
    note_losses(document, losses);
    losses
        .add_if(document.direction() != Direction::Undirected, "direction (read with --directed)");
    let weights = document.edge_attributes().column(key::WEIGHT);
    let weights = weights.filter(|column| matches!(column.kind(), Kind::Integer | Kind::Real));
    losses.attributes("edge", document.edge_attributes(), weights.map_or(&[], |_| &[key::WEIGHT]));

    let is_odd = |c: char| c.is_whitespace() || "\",;|#%/{<[(*".contains(c);
    let mut names = vec![Cow::from(""); document.vertex_slots()];
    let ids = file_ids(document, losses);
    for id in document.vertices() {
        let name = ids.get(id);
        let spaced = name.contains(|c: char| c.is_whitespace() || c == '#');
        losses.add_if(spaced, "ids with spaces or #: they are in quotes, which few programs read");
        names[id.index()] = if name.contains(is_odd) { quoted(name).into() } else { name.into() };
    }
    // Without it, a file could be empty, and names or a square of numbers could look like a header.
    let numbered = document.vertices().all(|id| values::is_digits(document.name(id)));
    if !numbered || document.edge_count() == 0 || weights.is_some() {
        writeln!(out, "{LIST_HEADER}{}", if weights.is_some() { " weight" } else { "" })?;
    }
    for (id, edge) in document.edges() {
        write!(out, "{} {}", names[edge.source.index()], names[edge.target.index()])?;
        match weights.and_then(|column| column.get(id)).filter(|it| it.as_number().is_some()) {
            Some(weight) => writeln!(out, " {weight}")?,
            None => writeln!(out)?,
        }
    }
    Ok(())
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

/// The vertices' ids. An empty cell would be no vertex at all.
fn file_ids<'a>(document: &'a Document, losses: &mut Losses) -> FileIds<'a> {
    let respell =
        |name: &'a str| if name.is_empty() { "_".into() } else { spell_out(name, is_forbidden) };
    FileIds::new(document, respell, losses)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

struct Table<'a, 'o> {
    out: &'a mut Out<'o>,
    delimiter: &'static str,
    row_begun: bool,
    has_spelled_out: bool,
}

impl<'a, 'o> Table<'a, 'o> {
    /// Writes the header: the `fixed` columns, then one for each attribute.
    fn start(
        out: &'a mut Out<'o>,
        format: Format,
        fixed: &[&str],
        rows: &Rows<'_>,
    ) -> io::Result<Self> {
        let delimiter = if format == Format::Tsv { "\t" } else { "," };
        let mut table = Self { out, delimiter, row_begun: false, has_spelled_out: false };
        fixed.iter().try_for_each(|name| table.text(name))?;
        for &(name, _) in &rows.columns {
            let axes: &[_] = if fixed[0] == "Id" { &["x", "y", "z"] } else { &[] };
            let reserved = fixed.iter().chain(axes).any(|it| it.eq_ignore_ascii_case(name));
            table.text(&escape_name(name, reserved || name.is_empty()))?;
        }
        table.row_begun = false;
        writeln!(table.out)?;
        Ok(table)
    }

    fn raw(&mut self, cell: &str) -> io::Result<()> {
        if std::mem::replace(&mut self.row_begun, true) {
            self.out.write_all(self.delimiter.as_bytes())?;
        }
        self.out.write_all(cell.as_bytes())
    }

    /// A spreadsheet would run text such as `=1+1`, unless an apostrophe comes first.
    fn text(&mut self, text: &str) -> io::Result<()> {
        self.has_spelled_out |= text.contains(is_forbidden);
        let text = spell_out(text, is_forbidden);
        let runs =
            text.trim_start_matches('\'').starts_with(FORMULA) && values::real(&text).is_none();
        let text = if runs { Cow::Owned(format!("'{text}")) } else { text };
        let plain = !text.contains([',', ';', '\t', '|', '"', '\n', '\r'])
            && text.trim() == text
            && after_comment_mark(&text).is_none();
        if plain { self.raw(&text) } else { self.raw(&quoted(&text)) }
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
