//! Working out what splits a table's cells, and which of its lines are comments.

use super::columns::is_number;
use super::headers::{end_columns, is_column_name, is_id_name, paired_columns};
use super::rows::{Cells, Comments, Row, Rows, after_comment_mark};
use crate::error::{Fault, quote};
use crate::hints::{Answer, Delimiter};
use crate::values;

/// How many rows the delimiter is judged by.
const SAMPLE_ROWS: usize = 60;
/// How many rows may stand above the table.
pub const MAX_TITLES: usize = 12;
/// How the edge lists that Skein writes begin. To other programs it is a comment.
pub const LIST_HEADER: &str = "# source target";

/// The layout that a file's extension suggests for a table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Convention {
    /// CSV or TSV, which may hold any kind of table.
    Separated,
    /// CSV that was made from a workbook's sheet.
    Sheet,
    /// An edge on each line, with its ends first, and seldom a header.
    EdgeList,
    /// Exactly `source target [weight]` on each line.
    Ncol,
    AdjacencyList,
    /// An edge list whose names have spaces in them.
    Spaced,
    Unknown,
}

impl Convention {
    pub fn of(extension: &str) -> Self {
        match extension {
            "csv" | "tsv" | "tab" => Self::Separated,
            "xlsx" => Self::Sheet,
            "edges" | "edgelist" | "el" => Self::EdgeList,
            "ncol" => Self::Ncol,
            "adjlist" => Self::AdjacencyList,
            "spaced" => Self::Spaced,
            _ => Self::Unknown,
        }
    }
}

/// The delimiter of a table, and its text without Excel's `sep=;` line.
pub fn delimiter(text: &str, convention: Convention) -> (Delimiter, &str) {
    let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
    let all = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma, Delimiter::Bar];
    let named = line.trim_matches('"').strip_prefix("sep=").map(str::as_bytes);
    match (convention, all.into_iter().find(|delimiter| named == Some(&[delimiter.byte()]))) {
        (Convention::Sheet, _) => (Delimiter::Comma, text),
        (Convention::Ncol, _) => (Delimiter::Space, text),
        (_, Some(declared)) => (declared, rest),
        // One column of ids, which may have spaces in them.
        (_, None) if !line.contains([',', ';', '\t', '|']) && is_id_name(line) => {
            (Delimiter::Comma, text)
        }
        (_, None) => (likeliest_delimiter(text, convention == Convention::Separated), text),
    }
}

/// The delimiter that shows a known header, or else the one that splits most rows.
fn likeliest_delimiter(text: &str, is_separated: bool) -> Delimiter {
    use Delimiter::{Bar, Comma, Semicolon, Space, Tab};
    let split = |delimiter| {
        Rows::new(text, delimiter, Comments::Plain).sample(SAMPLE_ROWS).unwrap_or_default()
    };
    let mut spaced = split(Space);
    // NetworkX begins an adjacency list with `#` and the program's name.
    spaced.retain(|row| {
        after_comment_mark(row.text).is_none() || row.text.contains([',', ';', '\t', '|'])
    });
    if text.starts_with(LIST_HEADER) && spaced.iter().all(|row| row.cells.len() > 1) {
        return Space;
    }
    // A header that only spaces split settles it, whatever the cells below have in them.
    if let Some(first) = spaced.first()
        && end_columns(&first.cells).is_some()
        && !first.text.contains([',', ';', '\t', '|'])
        && spaced.iter().all(|row| (2..=first.cells.len()).contains(&row.cells.len()))
        && spaced.iter().all(|row| !row.cells[0].contains([',', ';', '|']))
    {
        return Space;
    }
    // `a b 1,5`, `(0, 1) (1, 1)`, `a b {'p': 1, 'q': 2}` and numbers with both tabs and spaces between them.
    let is_id = |cell: &str| {
        !cell.contains([',', ';', '|']) || cell.starts_with('(') && cell.ends_with(')')
    };
    let is_spaced = |row: &Row<'_>| {
        (row.cells.len() > 1 || row.cells[0].starts_with('('))
            && row.cells.iter().take(2).all(|end| is_id(end))
            && row
                .cells
                .get(2)
                .is_none_or(|third| third.starts_with(['{', '(']) || is_number(third))
    };
    let needs_spaces = |row: &Row<'_>| {
        let numbers = row.cells.iter().all(|cell| values::real(cell).is_some());
        !row.text.contains('\t') || numbers && row.text.trim().contains(' ')
    };
    let mut telling = spaced.iter().skip(1).chain(spaced.first().filter(|row| row.cells.len() > 2));
    if spaced.iter().all(is_spaced) && telling.any(needs_spaces) {
        return Space;
    }
    let score = |delimiter: Delimiter| {
        let rows = split(delimiter);
        let header = rows.iter().take(MAX_TITLES).any(|row| end_columns(&row.cells).is_some());
        let split =
            rows.iter().filter(|row| row.text.contains(char::from(delimiter.byte()))).count();
        let is_wide = rows.iter().any(|row| row.cells.len() > 1);
        // Names and titles have spaces in them, so a true delimiter needs only most rows.
        match delimiter {
            Space => (false, is_wide, 0),
            _ if 2 * split < rows.len() || !is_wide => (false, false, 0),
            Tab if !is_separated && spaced_ends(&rows) => (false, false, 0),
            _ => (header, true, split * 100 / rows.len()),
        }
    };
    // The last of equals wins.
    let scores = [Space, Bar, Comma, Semicolon, Tab].map(|delimiter| (delimiter, score(delimiter)));
    match scores.into_iter().max_by_key(|&(_, score)| score) {
        Some((best, (_, true, _))) => best,
        _ if is_separated || text.lines().next().is_some_and(|line| line.contains(',')) => Comma,
        _ => Space,
    }
}

/// Whether, among rows that tabs split, a later one has its ends apart by a space instead.
fn spaced_ends(rows: &[Row<'_>]) -> bool {
    let mut below_titles = rows.iter().skip_while(|row| row.cells.len() < 2);
    below_titles.any(|row| row.cells.len() == 1 && row.cells[0].contains(' '))
}

/// Whether `#tag,other` is a row or a comment, and the question to ask if the other rows do not tell.
pub fn comments(text: &str, delimiter: Delimiter) -> (Comments, Option<Fault>) {
    let is_tag = |cell: &str| {
        !cell.starts_with("//")
            && after_comment_mark(cell).is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
    };
    let has_marks = ['#', '%'].iter().any(|&mark| text.contains(mark));
    if !has_marks || !text.lines().any(|line| is_tag(line.trim_ascii_start())) {
        return (Comments::All, None);
    }
    let (mut rows, mut cells) = (Rows::new(text, delimiter, Comments::Plain), Cells::new());
    // Of the rows without a mark: how wide they are, and whether any but the first begins with a word.
    let (mut width, mut count, mut has_words, mut suspect) = (2, 0, false, None);
    while let Ok(Some(row)) = rows.next(&mut cells) {
        let is_marked = after_comment_mark(row.trim_ascii_start()).is_some();
        if cells.get(1).is_some_and(|cell| is_tag(cell)) {
            return (Comments::Plain, None);
        } else if !is_marked {
            has_words |= count > 0 && !is_number(&cells[0]);
            (width, count) = (width.max(cells.len()), count + 1);
        } else if suspect.is_none()
            && is_tag(&cells[0])
            && cells.len() > 1
            && (count > 0 || !is_header(&cells))
        {
            suspect = Some((row, cells.len()));
        }
    }
    // Where spaces split the cells, the mark begins a comment by convention.
    let may_be_row = |&(_, cells): &(&str, usize)| {
        delimiter != Delimiter::Space && cells <= width && (has_words || count < 2)
    };
    let question = suspect.filter(may_be_row).map(|(row, _)| {
        Fault::at(row, format_args!("{} may be a row or a comment", quote(row.trim_end())))
            .asking([Answer::Comments(false), Answer::Comments(true)])
    });
    (Comments::All, question)
}

/// Whether the cells of a comment are the names of columns.
pub fn is_header(cells: &Cells<'_>) -> bool {
    end_columns(cells).is_some()
        || !cells.iter().any(|cell| is_number(cell))
            && (!paired_columns(cells).is_empty()
                || cells.iter().take(100).any(|cell| is_column_name(cell)))
}
