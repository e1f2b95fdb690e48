//! Working out from a table's first rows how it is laid out.

use std::borrow::Cow;

use super::columns::{Spelling, is_number};
use super::rows::{Cells, Comments, Rows, after_comment_mark};
use crate::error::{Fault, Parsed, fail, quote};
use crate::{Delimiter, Format, ReadOptions, Sink, TableKind, values};

/// How many rows are looked at.
const SAMPLE: usize = 60;
/// How many rows may stand above the table.
const MOST_TITLES: usize = 12;
/// What the columns of an edge's ends are called, in lower case and without punctuation.
const END_NAMES: [[&str; 2]; 22] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "tgt"],
    ["src", "dest"],
    ["src", "trg"],
    ["source", "destination"],
    ["origin", "destination"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["startid", "endid"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["parent", "child"],
    ["protein1", "protein2"],
];
/// What the column of a vertex's id is called, the likeliest first.
const ID_NAMES: [&str; 7] = ["id", "nodeid", "node", "vertex", "key", "name", "label"];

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

/// A row, and the rows from it on.
struct Sampled<'a> {
    text: &'a str,
    cells: Cells<'a>,
    from_here: Rows<'a>,
    below: Rows<'a>,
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

fn plain_name(cell: &str) -> String {
    cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The columns that a header names as the source and the target.
pub fn end_columns(header: &Cells<'_>) -> Option<[usize; 2]> {
    let names: Vec<_> = header.iter().map(|cell| plain_name(cell)).collect();
    let find = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.into_iter().find_map(|[source, target]| Some([find(source)?, find(target)?]))
}

/// The column that a header names as the vertices' ids.
pub fn id_column(header: &Cells<'_>) -> Option<usize> {
    ID_NAMES.into_iter().find_map(|name| header.iter().position(|cell| plain_name(cell) == name))
}

/// Excel's `sep=;` line, and the text after it.
fn declared_delimiter(text: &str) -> (Option<Delimiter>, &str) {
    let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
    let all = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma, Delimiter::Bar];
    let named = line.trim_matches('"').strip_prefix("sep=").map(str::as_bytes);
    match all.into_iter().find(|delimiter| named == Some(&[delimiter.byte()])) {
        Some(delimiter) => (Some(delimiter), rest),
        None => (None, text),
    }
}

fn sample(mut rows: Rows<'_>) -> Parsed<Vec<Sampled<'_>>> {
    let mut sample = Vec::new();
    while sample.len() < SAMPLE {
        let (from_here, mut cells) = (rows, Cells::new());
        let Some(text) = rows.next(&mut cells)? else { break };
        sample.push(Sampled { text, cells, from_here, below: rows });
    }
    Ok(sample)
}

/// The delimiter that shows a known header, or else the one that splits most rows.
fn delimiter(text: &str, format: Format) -> Delimiter {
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
fn comments(rows: Rows<'_>, given: Option<bool>, sink: &mut Sink) -> Comments {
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
