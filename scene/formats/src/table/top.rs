//! The top of a table: its comments, its titles, its header and a sample of its rows.

use std::borrow::Cow;
use std::fmt::Write;

use hashbrown::HashSet;

use super::columns::{NumberFormat, is_missing, is_number};
use super::dialect::{self, Convention, LIST_HEADER, MAX_TITLES};
use super::headers::{self, end_columns, id_column, is_column_name, paired_columns, plain_name};
use super::rows::{Cells, Comments, Row, Rows, after_comment_mark};
use crate::error::{Fault, Parsed, quote};
use crate::hints::{ColumnName, Delimiter, Hints, TableKind};
use crate::preview::TablePreview;
use crate::{limits, values};

/// How many rows the layout is judged by.
const SAMPLE_ROWS: usize = 1000;
/// How many rows a person is shown, and how many cells of each in a preview and in a message.
const SHOWN_ROWS: usize = 4;
const PREVIEW_COLUMNS: usize = 100;
const MESSAGE_COLUMNS: usize = 8;

/// The place of a table's header.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeaderPlace {
    Nowhere,
    FirstRow,
    /// The first row, which is one cell short: R gives the column of row names no name.
    ShortFirstRow,
    Comment,
}

/// A table that has at least one row.
pub struct Table<'a> {
    pub convention: Convention,
    /// The comments and titles above the first row.
    pub preamble: &'a str,
    /// The first of its titles, if it has any.
    pub title: Option<&'a str>,
    /// The first rows below the titles, a header among them.
    pub sample: Vec<Row<'a>>,
    /// The columns' names, or none.
    pub header: Cells<'a>,
    pub header_place: HeaderPlace,
    pub numbers: NumberFormat,
    /// Whether Skein wrote it, so that its ids need no mending.
    pub is_verbatim: bool,
    /// A doubt about its comments, to be raised once there is a preview to show with it.
    pub question: Option<Fault>,
}

impl<'a> Table<'a> {
    /// `None` if there are no rows.
    pub fn parse(text: &'a str, convention: Convention, hints: &Hints) -> Parsed<Option<Self>> {
        limits::check_lines(text)?;
        let (found, text) = dialect::delimiter(text, convention);
        let delimiter =
            hints.delimiter.filter(|_| convention != Convention::Sheet).unwrap_or(found);
        let is_verbatim = convention == Convention::Ncol || text.starts_with(LIST_HEADER);
        let (comments, question) = match hints.comments {
            Some(true) => (Comments::All, None),
            Some(false) => (Comments::None, None),
            None => dialect::comments(text, delimiter),
        };
        let mut rows = Rows::new(text, delimiter, comments);
        let mut sample = rows.sample(SAMPLE_ROWS)?;
        let margin = |row: &Row<'_>| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        // A title may stand further left than the table below it.
        let wide = sample.iter().filter(|row| row.cells.len() > margin(row) + 1);
        if let Some(margin @ 1..) = wide.map(margin).min().or(sample.iter().map(margin).min()) {
            rows.margin = margin;
            sample = rows.sample(SAMPLE_ROWS)?;
        }

        let has_titles = !is_verbatim
            && convention != Convention::AdjacencyList
            && hints.table != Some(TableKind::Neighbours);
        let titles =
            if has_titles && hints.header != Some(false) { count_titles(&sample) } else { 0 };
        let title = sample.drain(..titles).next().map(|row| row.text);
        let Some(first) = sample.first() else { return Ok(None) };
        let mut table = Self {
            convention,
            preamble: &text[..first.text.as_ptr().addr() - text.as_ptr().addr()],
            title,
            sample,
            header: Cells::new(),
            header_place: HeaderPlace::Nowhere,
            numbers: NumberFormat { decimal: hints.decimal, delimiter },
            is_verbatim,
            question,
        };
        table.find_header(hints);
        Ok(Some(table))
    }

    fn find_header(&mut self, hints: &Hints) {
        let (first, body) = (&self.sample[0], &self.sample[1..]);
        let names_it = |name: &String| {
            !values::is_digits(name)
                && first.cells.iter().any(|cell| cell.eq_ignore_ascii_case(name))
        };
        let is_named = hints.ends.iter().flatten().chain(&hints.id_column).any(names_it);
        let has_no_header = self.is_verbatim || self.convention == Convention::AdjacencyList;
        let commented = self.commented_header();
        match (hints.header, commented) {
            (Some(false), _) => {}
            _ if is_named || !has_no_header && is_header(first, body) => {
                self.take_first_row_as_header()
            }
            (_, Some(names)) => (self.header, self.header_place) = (names, HeaderPlace::Comment),
            (Some(true), None) => self.take_first_row_as_header(),
            (None, None) => {}
        }
    }

    pub fn take_first_row_as_header(&mut self) {
        (self.header, self.header_place) = (self.sample[0].cells.clone(), HeaderPlace::FirstRow);
        if is_short_header(&self.sample[0], &self.sample[1..]) {
            self.header.insert(0, "".into());
            self.header_place = HeaderPlace::ShortFirstRow;
        }
    }

    /// The names in one of the last comments above the first row, as in `# source target year`.
    fn commented_header(&self) -> Option<Cells<'a>> {
        let (rows, widest) =
            (self.sample[0].from_here, self.sample.iter().map(|row| row.cells.len()).max()?);
        let comments = self
            .preamble
            .lines()
            .rev()
            .take(MAX_TITLES)
            .filter_map(|line| after_comment_mark(line.trim_ascii_start()));
        comments.into_iter().find_map(|comment| {
            let mut cells = Cells::new();
            let rest = comment.trim_start_matches(['#', '%', ' ']);
            Rows { rest, comments: Comments::None, ..rows }.next(&mut cells).ok()?;
            let fits = cells.len() == widest
                || cells.len() > widest && end_columns(&cells) == Some([0, 1]);
            // Any sentence splits at its spaces, and any at its commas, but none has tabs in it.
            let are_names = match rows.delimiter {
                Delimiter::Space => {
                    end_columns(&cells).is_some()
                        || !paired_columns(&cells).is_empty()
                        || cells.iter().all(|cell| is_column_name(cell))
                }
                Delimiter::Tab => cells.len() > 1 && !cells.iter().any(|cell| is_number(cell)),
                _ => dialect::is_header(&cells),
            };
            (fits && are_names).then_some(cells)
        })
    }

    pub fn has_header(&self) -> bool {
        self.header_place != HeaderPlace::Nowhere
    }

    fn has_header_row(&self) -> bool {
        matches!(self.header_place, HeaderPlace::FirstRow | HeaderPlace::ShortFirstRow)
    }

    /// The sample's rows below the header.
    pub fn body(&self) -> &[Row<'a>] {
        &self.sample[usize::from(self.has_header_row())..]
    }

    /// All the rows below the header.
    pub fn rows(&self) -> Rows<'a> {
        if self.has_header_row() { self.sample[0].below } else { self.sample[0].from_here }
    }

    /// How many columns the sample has.
    pub fn width(&self) -> usize {
        self.body().iter().map(|row| row.cells.len()).fold(self.header.len(), usize::max)
    }

    /// A column's name in the header, which is empty if it has none.
    pub fn name(&self, column: usize) -> &str {
        self.header.get(column).map_or("", |name| name)
    }

    /// How many of the first columns only hold the row labels of pandas or R, which name no column.
    pub fn index_columns(&self) -> usize {
        let is_index = |name: &&Cow<'_, str>| {
            name.is_empty() || name.starts_with("Unnamed: ") || name.starts_with("...")
        };
        self.header.iter().take_while(is_index).count()
    }

    pub fn column_name(&self, index: usize) -> ColumnName {
        let title = match self.name(index) {
            "" => format!("column {}", index + 1),
            name => name.chars().take(60).collect(),
        };
        ColumnName { index, title }
    }

    /// The place of the column that a `flag` gives by name, or by number from 1.
    pub fn find_column(&self, wanted: &str, flag: &str) -> Parsed<usize> {
        let by_number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let is_wanted = |name: &Cow<'_, str>| {
            name.trim_start_matches('#').eq_ignore_ascii_case(wanted.trim_start_matches('#'))
        };
        let found = by_number
            .filter(|&index| index < self.width())
            .or_else(|| self.header.iter().position(is_wanted));
        found.ok_or_else(|| {
            Fault::new(format_args!("{flag}: there is no column {}", quote(wanted)))
                .showing(|| self.first_rows())
        })
    }

    /// The first rows for a message, with each cell in quotes.
    pub fn first_rows(&self) -> String {
        let commented = (self.header_place == HeaderPlace::Comment).then_some(&self.header);
        let mut text = String::new();
        for cells in
            commented.into_iter().chain(self.sample.iter().map(|row| &row.cells)).take(SHOWN_ROWS)
        {
            let shown: Vec<_> =
                cells.iter().take(MESSAGE_COLUMNS).map(|cell| quote(cell)).collect();
            let more = if cells.len() > MESSAGE_COLUMNS { " | …" } else { "" };
            let _infallible = write!(text, "\n  {}{more}", shown.join(" | "));
        }
        text
    }

    pub fn preview(&self, kind: Option<TableKind>, ends: [usize; 2]) -> TablePreview {
        let shown = |row: &Row<'_>| {
            row.cells
                .iter()
                .take(PREVIEW_COLUMNS)
                .map(|cell| cell.chars().take(100).collect())
                .collect()
        };
        TablePreview {
            kind,
            has_header: self.has_header(),
            columns: (0..self.width().min(PREVIEW_COLUMNS))
                .map(|index| self.column_name(index).title)
                .collect(),
            ends,
            rows: self.body().iter().take(SHOWN_ROWS).map(shown).collect(),
            listed_vertices: None,
        }
    }
}

/// How many rows stand above the header or the first edge.
fn count_titles(sample: &[Row<'_>]) -> usize {
    let top = &sample[..sample.len().min(MAX_TITLES)];
    let is_known_header = |(index, row): (usize, &Row<'_>)| {
        let is_wider = top[..index].iter().all(|above| above.cells.len() != row.cells.len());
        let known = end_columns(&row.cells).map(|[source, _]| plain_name(&row.cells[source]));
        let is_below_lines = top[..index].iter().all(|above| above.cells.len() == 1);
        known.is_some_and(|name| is_wider || name == "source")
            || row.cells.len() > 1 && is_below_lines && id_column(&row.cells).is_some()
            || row.cells.len() > 1 && is_below_lines && is_short_header(row, &sample[index + 1..])
    };
    if let Some(header) = top.iter().enumerate().position(is_known_header) {
        return header;
    }
    // A lone cell is a title if wider rows follow, unless it is like the names below it.
    let is_lone = |row: &&Row<'_>| match &row.cells[..] {
        [cell] => !sample.iter().any(|row| row.cells.len() > 1 && row.cells.contains(cell)),
        _ => false,
    };
    let lone = top.iter().take_while(is_lone).count();
    if lone == top.len() {
        return 0;
    }
    let is_spaced = sample[0].below.delimiter == Delimiter::Space;
    lone + if is_spaced { count_sentences(&sample[lone..]) } else { 0 }
}

/// How many of the first rows are of another width than all the rest, and are words where those have numbers.
fn count_sentences(sample: &[Row<'_>]) -> usize {
    let Some(last) = sample.last() else { return 0 };
    let are_numbered = last.cells.iter().all(|cell| is_number(cell));
    let is_sentence = |row: &&Row<'_>| {
        let is_word =
            |place| row.cells.get(place).is_some_and(|cell: &Cow<'_, str>| !is_number(cell));
        row.cells.len() != last.cells.len() && (is_word(2) || are_numbered && is_word(0))
    };
    let count = sample.iter().take_while(is_sentence).count();
    let is_even = sample[count..].iter().all(|row| row.cells.len() == last.cells.len());
    if is_even && 2 * count < sample.len() && count <= MAX_TITLES { count } else { 0 }
}

/// Whether a row is the header that R writes, above rows that each begin with a name of their own.
fn is_short_header(first: &Row<'_>, body: &[Row<'_>]) -> bool {
    let names: HashSet<_> = body.iter().map(|row| &row.cells[0]).collect();
    let widest = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    if widest != first.cells.len() + 1 || names.len() < body.len() {
        return false;
    }
    let are_quoted = body.iter().chain([first]).all(|row| row.text.starts_with('"'));
    let are_words = !first.cells.iter().any(|cell| is_number(cell));
    let is_even = body.iter().all(|row| row.cells.len() == widest);
    let counts_words = (1..).zip(body).all(|(number, row)| {
        row.cells[0].parse() == Ok(number) && row.cells.get(1).is_some_and(|cell| !is_number(cell))
    });
    let heads_matrix = body.iter().all(|row| {
        !is_number(&row.cells[0])
            && row.cells[1..].iter().all(|cell| is_number(cell) || is_missing(cell))
    });
    let is_square = body.len() > 2
        && body.len() == first.cells.len()
        && first.cells.iter().all(|cell| names.contains(cell));
    is_even
        && (are_quoted && body.len() > 1
            || is_square
            || are_words && first.cells.len() > 1 && (counts_words || heads_matrix))
}

/// Whether a row is `0, 1, 2…`.
pub fn counts_columns(row: &Row<'_>) -> bool {
    row.cells.len() > 1 && (0..).zip(&row.cells).all(|(place, cell)| cell.parse() == Ok(place))
}

/// Whether the evidence is clear that the first row names the columns.
fn is_header(first: &Row<'_>, body: &[Row<'_>]) -> bool {
    let cells = &first.cells;
    let is_repeat = |row: &&Row<'_>| row.cells == *cells;
    // A row whose names come again below, or that is like the rows below, is an edge.
    let is_new = |ends: [usize; 2]| {
        let names = ends.map(|end| cells.get(end).map_or("", |cell| cell));
        let stem = |cell: &str| {
            headers::words(cell)
                .split_last()
                .map(|(_, stem)| stem.to_vec())
                .filter(|it| !it.is_empty())
        };
        let below = || {
            body.iter()
                .filter(|row| !is_repeat(row))
                .flat_map(|row| ends.map(|end| row.cells.get(end)))
                .flatten()
        };
        let own_stem = stem(names[0]);
        !below().any(|cell| names.contains(&&**cell))
            && (own_stem.is_none() || !below().take(40).any(|cell| stem(cell) == own_stem))
    };
    let heads_numbers = |column: usize| {
        let mut below = body
            .iter()
            .filter_map(|row| row.cells.get(column))
            .filter(|cell| !cell.is_empty() && !is_missing(cell))
            .peekable();
        let name = &cells[column];
        let is_word = name.starts_with(|c: char| !c.is_ascii_digit())
            && name.contains(char::is_alphabetic)
            && !is_missing(name);
        // A date or a time begins with a digit too.
        is_word
            && below.peek().is_some()
            && below.all(|cell| {
                is_number(cell)
                    || cell.starts_with(|c: char| c.is_ascii_digit())
                        && cell.contains(['-', '/', ':', '.'])
            })
    };
    let is_cytoscape = cells.iter().any(|cell| cell == "shared name");
    if headers::is_id_name(&cells[0]) || is_cytoscape {
        return true;
    } else if let Some(ends) = end_columns(cells) {
        return plain_name(&cells[ends[0]]) == "source" || is_new(ends);
    }
    let has_numbers = cells.iter().any(|cell| is_number(cell));
    let known = cells.iter().take(100).filter(|cell| is_column_name(cell)).count();
    // pandas numbers the columns that have no names.
    let is_wide = cells.len() > 4 && body.iter().all(|row| row.cells.len() == cells.len());
    let has_words = body.iter().all(|row| !is_number(&row.cells[0]));
    cells[0].is_empty()
        || counts_columns(first) && !body.is_empty() && (is_wide || has_words)
        || is_short_header(first, body)
        || !has_numbers
            && paired_columns(cells).into_iter().any(|ends| !body.is_empty() && is_new(ends))
        || !cells.iter().take(2).any(|cell| is_number(cell))
            && (is_new([0, 1]) || cells.len() > 2 && is_new([0, 0]) && known > 0)
            && ((0..cells.len().min(100)).any(heads_numbers)
                || !has_numbers
                    && (2 * known > cells.len()
                        || cells.iter().any(|cell| headers::is_id_name(cell))))
}
