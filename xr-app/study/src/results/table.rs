//! CSV that stays text in a spreadsheet, and that is still read after one has saved it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::{FileError, file_error, read_text};

/// A spreadsheet takes a cell that starts with one of the others for a formula.
const FORMULA_STARTS: [char; 8] = ['\'', '=', '+', '-', '@', '\t', '\r', '\n'];

/// Puts an apostrophe before text that a spreadsheet would run.
pub fn escape_formula(text: &str) -> String {
    let is_risky =
        text.starts_with(FORMULA_STARTS) || text.trim_start().starts_with(FORMULA_STARTS);
    if is_risky { format!("'{text}") } else { text.into() }
}

fn unescape_formula(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| escape_formula(rest) == cell).unwrap_or(cell)
}

/// One line of CSV.
pub fn line<'a>(cells: impl IntoIterator<Item = &'a str>) -> String {
    // A spreadsheet that splits at semicolons or tabs must not find a formula after one either.
    let quoted = |cell: &str| match cell.contains([',', '"', '\n', '\r', ';', '\t']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell.into(),
    };
    cells.into_iter().map(quoted).collect::<Vec<_>>().join(",") + "\n"
}

/// How many bytes of a file that [`line`] wrote are whole lines.
pub fn whole_lines(bytes: &[u8]) -> usize {
    let mut is_quoted = false;
    let ends = (1..).zip(bytes).filter(|&(_, &byte)| {
        is_quoted ^= byte == b'"';
        byte == b'\n' && !is_quoted
    });
    ends.fold(0, |_, (length, _)| length)
}

/// A table of results that has been read.
pub struct CsvTable {
    path: PathBuf,
    columns: BTreeMap<String, usize>,
    /// The rows, each with its line number.
    rows: Vec<(usize, csv::StringRecord)>,
    /// The line of a last row that was cut short, as by a power cut.
    pub truncated: Option<usize>,
}

/// A row of a [`CsvTable`].
#[derive(Clone, Copy)]
pub struct CsvRow<'a> {
    table: &'a CsvTable,
    line: usize,
    record: &'a csv::StringRecord,
}

impl CsvTable {
    /// Reads a table whose header has the `required` columns, in any order and with any others.
    pub fn read(path: &Path, required: &[&str]) -> Result<Self, FileError> {
        Self::parse(&read_text(path)?, path, required)
    }

    /// Parses the `text` of the file at `path`.
    pub fn parse(text: &str, path: &Path, required: &[&str]) -> Result<Self, FileError> {
        Self::parse_by(text, path, "participant", required)
    }

    /// The same, for a table whose header is the first line that has the column `key`.
    pub fn parse_by(
        text: &str,
        path: &Path,
        key: &str,
        required: &[&str],
    ) -> Result<Self, FileError> {
        let header_of = |line: &str| {
            let is_named = |cell: &str| column_name(cell.trim_matches([' ', '"'])) == key;
            [b',', b';', b'\t', b'|'].into_iter().find(|&it| line.split(it as char).any(is_named))
        };
        let found = text.lines().enumerate().find_map(|(at, line)| Some((at, header_of(line)?)));
        let (skipped, delimiter) = found
            .ok_or_else(|| file_error(path, None, format!("no line is a header with `{key}`")))?;
        let body = text.splitn(skipped + 1, '\n').last().unwrap_or_default();
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .flexible(true)
            .from_reader(body.as_bytes());
        let header = reader.headers().map_err(|error| file_error(path, None, error))?.clone();
        let columns: BTreeMap<_, _> = header.iter().map(column_name).zip(0..).collect();
        if let Some(missing) = required.iter().find(|&&column| !columns.contains_key(column)) {
            return Err(file_error(
                path,
                Some(skipped + 1),
                format!("it has no column `{missing}`"),
            ));
        }

        let mut table = Self { path: path.into(), columns, rows: Vec::new(), truncated: None };
        let width = header.iter().collect::<Vec<_>>().iter().rposition(|it| !it.trim().is_empty());
        let width = width.map_or(0, |last| last + 1);
        let mut records = reader.into_records().peekable();
        while let Some(record) = records.next() {
            let record = record.map_err(|error| file_error(path, None, error))?;
            let line = skipped + record.position().map_or(0, |position| position.line() as usize);
            let is_blank = |from| record.iter().skip(from).all(|cell| cell.trim().is_empty());
            if is_blank(0) || record == header {
                continue;
            } else if record.len() < width && records.peek().is_none() && !text.ends_with('\n') {
                table.truncated = Some(line);
            } else if record.len() < width || !is_blank(width) {
                let cause = format!("this row has {} cells, and the header {width}", record.len());
                return Err(file_error(path, Some(line), cause));
            } else {
                table.rows.push((line, record));
            }
        }
        Ok(table)
    }

    /// The names of its columns.
    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.columns.keys().map(String::as_str).filter(|name| !name.is_empty())
    }

    pub fn rows(&self) -> impl Iterator<Item = CsvRow<'_>> {
        self.rows.iter().map(|(line, record)| CsvRow { table: self, line: *line, record })
    }
}

/// The name that a column with this heading is found by.
pub fn column_name(heading: &str) -> String {
    heading.trim().to_lowercase().replace([' ', '-'], "_")
}

impl<'a> CsvRow<'a> {
    pub fn has(&self, column: &str) -> bool {
        self.table.columns.contains_key(column)
    }

    /// Empty if there is no such column.
    pub fn text(&self, column: &str) -> &'a str {
        let cell = self.table.columns.get(column).and_then(|&index| self.record.get(index));
        unescape_formula(cell.unwrap_or_default().trim())
    }

    pub fn number(&self, column: &str) -> Result<Option<f64>, FileError> {
        let parse = |text: &str| {
            let number = text.replace(',', ".").replace('\u{2212}', "-").parse::<f64>().ok();
            number.filter(|number| number.abs() < 1e100)
        };
        self.parse(column, "a number", parse)
    }

    pub fn flag(&self, column: &str) -> Result<Option<bool>, FileError> {
        self.parse(column, "true or false", |text| match text {
            "true" | "1" | "yes" => Some(true),
            "false" | "0" | "no" => Some(false),
            _ => None,
        })
    }

    pub fn line(&self) -> usize {
        self.line
    }

    pub fn error(&self, cause: String) -> FileError {
        file_error(&self.table.path, Some(self.line), cause)
    }

    /// An error of the whole table that the row is in.
    pub fn table_error(&self, cause: String) -> FileError {
        file_error(&self.table.path, None, cause)
    }

    fn parse<T>(
        &self,
        column: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, FileError> {
        let text = self.text(column);
        match text.to_lowercase().as_str() {
            "" | "na" | "n/a" | "nan" | "null" => Ok(None),
            known => parse(known)
                .map(Some)
                .ok_or_else(|| self.error(format!("`{column}` must be {expected}, not {text:?}"))),
        }
    }
}
