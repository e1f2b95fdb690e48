//! Taking up a participant's table again, after a spreadsheet or another version of Skein wrote it.

use std::fs;
use std::path::Path;

use super::table::{self, CsvRow, CsvTable};
use crate::{FileError, file_error};

/// The columns of anyone's text, which is never taken for a number or a truth value.
const TEXTS: [&str; 7] = ["group", "condition", "item", "question", "response", "reason", "target"];

/// Whether the bytes begin as Skein's own tables do, so that each whole row ends in a line break.
fn is_native(bytes: &[u8]) -> bool {
    let header = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
    header.starts_with(b"study,participant,simulated,") && !header.ends_with(b"\r")
}

/// Reads a table without a last row that was cut short.
pub fn read_whole_rows(path: &Path) -> Result<CsvTable, FileError> {
    let bytes = fs::read(path).map_err(|error| file_error(path, None, error))?;
    if is_native(&bytes) {
        let whole = String::from_utf8_lossy(&bytes[..table::whole_lines(&bytes)]);
        CsvTable::parse(&whole, path, &["step"])
    } else {
        CsvTable::read(path, &["step"])
    }
}

/// A row as Skein writes it, with these `columns`. The `known` cells replace the row's own, since a
/// spreadsheet makes 7 of the id 007.
pub fn restored_line(row: &CsvRow<'_>, columns: &[&str], known: &[(&str, &str)]) -> String {
    let cell = |&column: &&str| {
        if let Some((_, text)) = known.iter().find(|it| it.0 == column) {
            return table::escape_formula(text);
        }
        match (row.text(column), row.number(column)) {
            (text, _) if TEXTS.contains(&column) => table::escape_formula(text),
            (_, Ok(Some(number))) => number.to_string(),
            (flag @ ("TRUE" | "FALSE" | "True" | "False"), _) => flag.to_lowercase(),
            (text, _) => table::escape_formula(text),
        }
    };
    table::line(Vec::from_iter(columns.iter().map(cell)).iter().map(String::as_str))
}
