//! Working out what splits a table's cells, and which of its lines are comments.

use super::columns::is_number;
use super::headers::{end_columns, id_column};
use super::rows::{Cells, Comments, Rows, after_comment_mark};
use crate::error::{Fault, Parsed, quote};
use crate::{Delimiter, Format, Sink, values};

/// How many rows are looked at.
const SAMPLE: usize = 60;
/// How many rows may stand above the table.
pub const MOST_TITLES: usize = 12;
/// A row, and the rows from it on.
pub struct Sampled<'a> {
    pub text: &'a str,
    pub cells: Cells<'a>,
    pub from_here: Rows<'a>,
    pub below: Rows<'a>,
}

/// Excel's `sep=;` line, and the text after it.
pub fn declared_delimiter(text: &str) -> (Option<Delimiter>, &str) {
    let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
    let all = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma, Delimiter::Bar];
    let named = line.trim_matches('"').strip_prefix("sep=").map(str::as_bytes);
    match all.into_iter().find(|delimiter| named == Some(&[delimiter.byte()])) {
        Some(delimiter) => (Some(delimiter), rest),
        None => (None, text),
    }
}

pub fn sample(mut rows: Rows<'_>) -> Parsed<Vec<Sampled<'_>>> {
    let mut sample = Vec::new();
    while sample.len() < SAMPLE {
        let (from_here, mut cells) = (rows, Cells::new());
        let Some(text) = rows.next(&mut cells)? else { break };
        sample.push(Sampled { text, cells, from_here, below: rows });
    }
    Ok(sample)
}

/// The delimiter that shows a known header, or else the one that splits most rows.
pub fn delimiter(text: &str, format: Format) -> Delimiter {
    use Delimiter::{Bar, Comma, Semicolon, Space, Tab};
    let split = |delimiter| sample(Rows { rest: text, delimiter, comments: Comments::Plain });
    let spaced = split(Space).unwrap_or_default();
    if text.starts_with(super::write::LIST_HEADER) && spaced.iter().all(|row| row.cells.len() > 1) {
        return Space;
    }
    // `a b 1,5`, `a b {'p': 1, 'q': 2}` and numbers with both tabs and spaces between them.
    let is_spaced = |row: &Sampled<'_>| {
        row.cells.len() > 1
            && !row.cells[..2].iter().any(|end| end.contains([',', ';', '|']))
            && row.cells.get(2).is_none_or(|third| third.starts_with('{') || is_number(third))
    };
    let needs_spaces = |row: &Sampled<'_>| {
        let numbers = row.cells.iter().all(|cell| values::real(cell).is_some());
        !row.text.contains('\t') || numbers && row.text.trim().contains(' ')
    };
    if spaced.iter().all(is_spaced)
        && spaced
            .iter()
            .skip(1)
            .chain(spaced.first().filter(|row| row.cells.len() > 2))
            .any(needs_spaces)
    {
        return Space;
    }
    let score = |&delimiter: &Delimiter| {
        let rows = split(delimiter).unwrap_or_default();
        let header = rows.iter().take(MOST_TITLES).any(|row| end_columns(&row.cells).is_some());
        let split = rows.iter().filter(|row| row.text.contains(char::from(delimiter.byte())));
        let width = |row: &&Sampled<'_>| row.cells.len() > 1;
        let (split, wide) = (split.count(), rows.iter().filter(width).count());
        // Names and titles have spaces in them, so a true delimiter needs only most rows.
        match delimiter {
            Space => (false, wide > 0, 0),
            _ if 2 * split < rows.len() || wide == 0 => (false, false, 0),
            Tab if format == Format::EdgeList && spaced_ends(&rows) => (false, false, 0),
            _ => (header, true, split * 100 / rows.len()),
        }
    };
    // The last of equals wins. One column of names with spaces in them is a table too.
    let fallback = if format == Format::EdgeList { Space } else { Comma };
    let best = [Space, Bar, Comma, Semicolon, Tab].into_iter().max_by_key(score);
    best.filter(|best| score(best).1).unwrap_or(fallback)
}

/// Whether, among rows that tabs split, a later one has its ends apart by a space instead.
fn spaced_ends(rows: &[Sampled<'_>]) -> bool {
    let below_titles = rows.iter().skip_while(|row| row.cells.len() < 2);
    below_titles.into_iter().any(|row| row.cells.len() == 1 && row.cells[0].contains(' '))
}

/// Whether `#tag,other` is a row or a comment. The file's other rows may tell.
pub fn comments(rows: Rows<'_>, given: Option<bool>, sink: &mut Sink) -> Comments {
    match given {
        Some(true) => return Comments::All,
        Some(false) => return Comments::None,
        None if !['#', '%', '/'].iter().any(|&mark| rows.rest.contains(mark)) => {
            return Comments::All;
        }
        None => {}
    }
    let (mut all, mut cells) = (Rows { comments: Comments::Plain, ..rows }, Cells::new());
    let (mut header, mut suspect, mut width) = (false, None, 2);
    while let Ok(Some(text)) = all.next(&mut cells) {
        let is_name = |cell: &str| after_comment_mark(cell).is_some_and(|rest| !rest.is_empty());
        if after_comment_mark(text.trim_start()).is_none() {
            header = header || width == 2 && suspect.is_none() && is_header(text, &cells, rows);
            width = cells.len().max(2);
        } else if (2..=width).contains(&cells.len()) && end_columns(&cells).is_none() {
            suspect = suspect.or(Some(text));
        }
        if !header && cells.get(1).is_some_and(|cell| is_name(cell) && !cell.starts_with("//")) {
            return Comments::Plain;
        }
    }
    let Some(text) = suspect else { return Comments::All };
    // A spreadsheet has no comments, and an edge list no header.
    let is_row = header && rows.delimiter != Delimiter::Space;
    let (taken, fix) = if is_row { ("a row", "yes") } else { ("a comment", "no") };
    let cause = format!("is read as {taken}; if it is not one, say --comments {fix}");
    sink.warn(Fault::at(text, format_args!("{} {cause}", quote(text.trim_end()))));
    if is_row { Comments::Plain } else { Comments::All }
}

/// Whether a row near the top of the table has the names of a header.
fn is_header(text: &str, cells: &Cells<'_>, table: Rows<'_>) -> bool {
    let near_top = text.as_ptr().addr() - table.rest.as_ptr().addr() < 4096;
    near_top && (end_columns(cells).is_some() || id_column(cells).is_some())
}
