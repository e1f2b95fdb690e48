//! Rows on standard output, with tabs between their cells.

use std::io::{self, BufWriter, Write};

use skein_table::{Field, Row, Table};

/// Prints these fields of these rows, under their names.
pub fn print(
    table: Table<'_>,
    rows: impl IntoIterator<Item = Row>,
    fields: &[Field],
) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", Vec::from_iter(fields.iter().map(|it| cell(it.name()))).join("\t"))?;
    for row in rows {
        let text =
            |field| table.value(row, field).map(|it| cell(&it.to_string())).unwrap_or_default();
        writeln!(out, "{}", Vec::from_iter(fields.iter().map(text)).join("\t"))?;
    }
    out.flush()
}

/// A spreadsheet takes the quotes off a cell before it looks for a formula.
fn cell(text: &str) -> String {
    match skein_formats::guard_formula(text).replace(char::is_control, " ") {
        text if text.starts_with('"') => format!("\"{}\"", text.replace('"', "\"\"")),
        text => text,
    }
}
