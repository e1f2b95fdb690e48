//! Working out from a table's first rows how it is laid out.

use std::borrow::Cow;

use super::columns::{Spelling, is_number};
use super::dialect::{MOST_TITLES, Sampled, comments, declared_delimiter, delimiter, sample};
use super::headers::{end_columns, id_column, plain_name};
use super::rows::{Cells, Comments, Rows, after_comment_mark};
use crate::error::{Fault, Parsed, fail, quote};
use crate::{Delimiter, Format, ReadOptions, Sink, TableKind, values};

/// A table whose layout is known.
pub struct Survey<'a> {
    pub kind: TableKind,
    pub header: Option<Cells<'a>>,
    /// Those below the header.
    pub rows: Rows<'a>,
    pub spelling: Spelling,
    /// Whether the first row may yet be a header with names of its own choosing.
    pub doubtful: bool,
}

impl<'a> Survey<'a> {
    /// `None` if the table has no rows.
    pub fn of(
        text: &'a str,
        format: Format,
        options: &ReadOptions,
        sink: &mut Sink,
    ) -> Parsed<Option<Self>> {
        let (declared, rest) = declared_delimiter(text);
        let delimiter = options.delimiter.or(declared).unwrap_or_else(|| delimiter(rest, format));
        let mut rows = Rows { rest, delimiter, comments: Comments::All };
        rows.comments = comments(rows, options.comments, sink);
        let sample = sample(rows)?;
        let titles = titles(&sample, options);
        if titles > 0 && options.header.is_none() {
            let (title, cause) = (sample[0].text, "is read as a title; --header no reads all rows");
            sink.warn(Fault::at(title, format_args!("{} {cause}", quote(title.trim_end()))));
        }
        let [first, body @ ..] = &sample[titles..] else { return Ok(None) };

        let commented = commented_header(rows, first).filter(|_| options.header.is_none());
        let kind = match options.table {
            Some(kind) => kind,
            None if format == Format::AdjacencyList => TableKind::Neighbours,
            None if options.ends.is_some() || end_columns(&first.cells).is_some() => {
                TableKind::Edges
            }
            None if commented.is_some() => TableKind::Edges,
            None => kind(first, body, sink)?,
        };
        let named = match kind {
            TableKind::Edges => {
                let by_name = options.ends.iter().flatten().any(|end| !values::is_digits(end));
                by_name
                    || end_columns(&first.cells).is_some()
                    || commented.is_none() && heads_numbers(first, body)
            }
            TableKind::Vertices => id_column(&first.cells).is_some() || heads_numbers(first, body),
            TableKind::Matrix | TableKind::Neighbours => false,
        };
        let has_header = options.header.unwrap_or(named);
        let is_guess =
            options.header.is_none() && options.ends.is_none() && kind == TableKind::Edges;
        if has_header && is_guess && end_columns(&first.cells).is_none() {
            let cause = "is read as a header, with the ends first; see --header no and --ends";
            sink.warn(Fault::at(
                first.text,
                format_args!("{} {cause}", quote(first.text.trim_end())),
            ));
        }
        let header = match has_header {
            true => Some(first.cells.clone()),
            false => commented.clone().filter(|names| {
                body.iter().chain([first]).all(|row| row.cells.len() <= names.len())
            }),
        };
        Ok(Some(Self {
            kind,
            doubtful: options.header.is_none() && !has_header && commented.is_none(),
            header,
            rows: if has_header { first.below } else { first.from_here },
            spelling: Spelling { decimal: options.decimal, delimiter },
        }))
    }
}

/// Whether the first two words of the text name an edge's ends.
pub fn begins_with_header(text: &str) -> bool {
    let words = text.trim_start_matches(['#', ' ']).split([',', ';', '\t', ' ', '\n']);
    end_columns(&words.take(2).map(Cow::from).collect()).is_some()
}

/// Whether text that claims to be something else can be nothing but a table of edges.
pub fn is_plainly_a_table(text: &str) -> bool {
    let delimiter = delimiter(text, Format::EdgeList);
    let sample =
        sample(Rows { rest: text, delimiter, comments: Comments::All }).unwrap_or_default();
    let [first, body @ ..] = &sample[..] else { return false };
    let is_word = |cell: &str| cell.chars().all(|c| c.is_alphanumeric() || " _-.".contains(c));
    let is_even = |row: &Sampled<'_>| {
        row.cells.len() == first.cells.len() && row.cells.iter().all(|cell| is_word(cell))
    };
    let is_pair = |row: &Sampled<'_>| row.cells.iter().skip(2).all(|cell| is_number(cell));
    end_columns(&first.cells).is_some()
        || first.cells.len() > 1
            && !body.is_empty()
            && sample.iter().all(|row| is_even(row) && is_pair(row))
}

/// How many rows stand above the header or the first edge.
fn titles(sample: &[Sampled<'_>], options: &ReadOptions) -> usize {
    let top = &sample[..sample.len().min(MOST_TITLES)];
    let vertices = options.table == Some(TableKind::Vertices);
    let is_header = |(index, row): (usize, &Sampled<'_>)| {
        let known = end_columns(&row.cells).map(|[source, _]| plain_name(&row.cells[source]));
        let narrower = top[..index].iter().all(|above| above.cells.len() != row.cells.len());
        known.is_some_and(|name| narrower || name == "source")
            || narrower && vertices && id_column(&row.cells).is_some()
    };
    if options.header == Some(false) || options.table == Some(TableKind::Neighbours) {
        return 0;
    } else if let Some(header) = top.iter().enumerate().position(is_header) {
        return header;
    }
    // A lone cell is a title if wider rows follow, unless it is like the names below it.
    let is_lone = |row: &&Sampled<'_>| match &row.cells[..] {
        [cell] => !sample.iter().any(|row| row.cells.len() > 1 && row.cells.contains(cell)),
        _ => false,
    };
    let lone = top.iter().take_while(is_lone).count();
    if lone == top.len() {
        return 0;
    }
    // So are words above numbers, apart from the last row of them if it can be the header.
    let is_counted = |row: &Sampled<'_>| row.cells.iter().take(2).all(|cell| is_number(cell));
    let words = lone + top[lone..].iter().take_while(|row| !is_counted(row)).count();
    let numbers = &sample[words..];
    if words == lone || numbers.len() <= words || !numbers.iter().all(is_counted) {
        let spaced = sample[0].below.delimiter == Delimiter::Space;
        return lone + if spaced { prose(&sample[lone..]) } else { 0 };
    }
    words - usize::from(sample[words - 1].cells.len() == numbers[0].cells.len())
}

/// How many of the first rows are of another width than all the rest, and have no number in the
/// third place.
fn prose(sample: &[Sampled<'_>]) -> usize {
    let width = sample.last().map_or(0, |row| row.cells.len());
    let is_prose = |row: &&Sampled<'_>| {
        row.cells.len() != width && row.cells.get(2).is_some_and(|cell| !is_number(cell))
    };
    let count = sample.iter().take_while(is_prose).count();
    let even = sample[count..].iter().all(|row| row.cells.len() == width);
    if even && 2 * count < sample.len() { count } else { 0 }
}

/// Whether some column has a word in the first row, and numbers in all the others.
fn heads_numbers(first: &Sampled<'_>, body: &[Sampled<'_>]) -> bool {
    let heads = |column: usize| {
        let mut below = body.iter().filter_map(|row| row.cells.get(column)).peekable();
        let name = &first.cells[column];
        let is_word = !is_number(name) && name.contains(char::is_alphabetic);
        let is_word =
            is_word && !["na", "nan", "null", "none", "inf"].contains(&&*plain_name(name));
        is_word && below.peek().is_some() && below.all(|cell| cell.is_empty() || is_number(cell))
    };
    // A first row whose names come again below is an edge.
    let recurs = |name| body.iter().any(|row| row.cells.iter().take(2).any(|cell| cell == name));
    let ends = &first.cells[..first.cells.len().min(2)];
    !ends.iter().any(|name| is_number(name) || recurs(name)) && (0..first.cells.len()).any(heads)
}

/// The names in a comment just above the first row, as in `# source target year`.
fn commented_header<'a>(rows: Rows<'a>, first: &Sampled<'a>) -> Option<Cells<'a>> {
    let above = &rows.rest[..first.text.as_ptr().addr() - rows.rest.as_ptr().addr()];
    let rest = after_comment_mark(above.trim_end().rsplit('\n').next()?)?.trim_start();
    let mut cells = Cells::new();
    Rows { rest, ..rows }.next(&mut cells).ok()?;
    (end_columns(&cells) == Some([0, 1])).then_some(cells)
}

/// What a table holds whose first row does not name an edge's ends.
fn kind(first: &Sampled<'_>, body: &[Sampled<'_>], sink: &mut Sink) -> Parsed<TableKind> {
    if super::matrix::is_matrix(first.from_here, sink)? {
        return Ok(TableKind::Matrix);
    }
    let widths = body.iter().chain([first]).map(|row| row.cells.len());
    let (narrowest, widest) = (widths.clone().min().unwrap_or(0), widths.max().unwrap_or(0));
    let has_dictionaries = first.cells.get(2).is_some_and(|cell| cell.starts_with('{'));
    let begins_a_row = |name: &Cow<'_, str>| {
        !is_number(name) && body.iter().any(|row| row.cells[0].eq_ignore_ascii_case(name))
    };
    if first.cells.len() > 3
        && first.cells[1..4].iter().all(begins_a_row)
        && body.iter().any(|row| row.cells.get(1).is_some_and(|cell| is_number(cell)))
    {
        fail!(
            first.text,
            "the columns have the rows' names, but this is not a square of numbers with the same \
             names on both sides; mend it, or say --table matrix or --table edges"
        )
    } else if first.cells.iter().any(|cell| plain_name(cell) == "id") {
        sink.warn(Fault::at(
            first.text,
            "the header has an id but no source and target, so the rows are read as vertices; \
             --ends names the columns of an edge's ends",
        ));
        Ok(TableKind::Vertices)
    } else if first.cells[0].is_empty() {
        fail!(
            first.text,
            "the first column has no name and the rows are not those of a square matrix; say \
             --table matrix, or name the columns of an edge's ends with --ends"
        )
    } else if widest > 3 && widest > narrowest && !has_dictionaries && !heads_numbers(first, body) {
        fail!(
            first.text,
            "the rows have from {narrowest} to {widest} cells and no header, so they may be edges \
             or lists of neighbours; say --table edges or --table neighbours"
        )
    } else {
        Ok(TableKind::Edges)
    }
}
