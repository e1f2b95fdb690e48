//! The head of a table, for a person to say what its columns are.

use std::path::Path;

use super::headers::end_columns;
use super::rows::Cells;
use super::survey::Survey;
use crate::error::Parsed;
use crate::{Error, ReadOptions, Sink, TableKind, sniff, source};

/// A table's columns and first rows, split as the reader splits them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glimpse {
    /// What its rows are taken to be.
    pub kind: TableKind,
    /// Whether the columns' names are its own.
    pub has_header: bool,
    /// The columns' names.
    pub columns: Vec<String>,
    /// The places of the columns that are an edge's source and target, unless options say others.
    pub ends: [usize; 2],
    /// The rows below the header.
    pub rows: Vec<Vec<String>>,
}

/// Reads at most so many `rows` of a table. An empty file, or one that is no table, gives `None`.
pub fn glimpse(path: &Path, options: &ReadOptions, rows: usize) -> Result<Option<Glimpse>, Error> {
    let ((name, bytes), mut sink) = (source::load(path)?, Sink::default());
    let text =
        source::decode(&bytes, options, &mut sink).map_err(|fault| fault.locate(&name, ""))?;
    let format = options.format.unwrap_or_else(|| sniff::format(&name, &text, &mut sink));
    if !format.is_table() {
        return Ok(None);
    }
    let survey = Survey::of(&text, format, options, &mut sink);
    let head = survey.and_then(|survey| survey.map(|survey| head(survey, rows)).transpose());
    head.map_err(|fault| fault.locate(&name, &text))
}

fn head(Survey { kind, header, rows: mut source, .. }: Survey<'_>, most: usize) -> Parsed<Glimpse> {
    let owned = |cells: &Cells<'_>| cells.iter().map(ToString::to_string).collect::<Vec<_>>();
    let (mut rows, mut cells) = (Vec::new(), Cells::new());
    while rows.len() < most && source.next(&mut cells)?.is_some() {
        rows.push(owned(&cells));
    }
    let mut columns = header.as_ref().map(owned).unwrap_or_default();
    let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
    columns.extend((columns.len() + 1..=widest).map(|number| format!("column {number}")));
    let ends = header.as_ref().and_then(end_columns).unwrap_or([0, 1]);
    Ok(Glimpse { kind, has_header: header.is_some(), columns, ends, rows })
}
