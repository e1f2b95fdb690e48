//! Reading a table, with the vertex table that goes with it.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::columns::is_number;
use super::dialect::Convention;
use super::headers::{self, end_columns};
use super::layout::Layout;
use super::rows::{Cells, Row};
use super::statements::Statements;
use super::top::Table;
use super::{edges, ids, matrix, spaced, times, vertices};
use crate::error::{Fault, Parsed, fail, quote};
use crate::hints::{Answer, Hints, TableKind};
use crate::input::{Input, VertexTable};
use crate::lgl;
use crate::sink::Sink;

/// How many rows' ends a vertex table's columns are compared with.
const MATCHED_ROWS: usize = 20_000;

pub fn read(input: &Input<'_>, sink: &mut Sink) -> Parsed {
    let hints = input.hints;
    sink.set_directed(hints.directed.unwrap_or(false));
    let convention = Convention::of(input.extension);
    if convention == Convention::Spaced {
        if let Some(vertex_table) = input.vertex_table {
            read_vertex_table(vertex_table, &HashSet::new(), hints, sink)?;
        }
        let comments = input.text.split_inclusive('\n').take_while(|line| line.starts_with('#'));
        let preamble = &input.text[..comments.map(str::len).sum()];
        sink.set_directed(direction(&Statements::of(preamble), hints)?.unwrap_or(false));
        return spaced::read(input.text, sink);
    }
    let Some(mut table) = Table::parse(input.text, convention, hints)? else {
        return input
            .vertex_table
            .map_or(Ok(()), |it| read_vertex_table(it, &HashSet::new(), hints, sink).map(drop));
    };
    let question = table.question.take();
    with_rows_shown(read_table(&table, question, input, sink), &table)
}

fn with_rows_shown<T>(outcome: Parsed<T>, table: &Table<'_>) -> Parsed<T> {
    outcome.map_err(
        |fault| if fault.is_question() { fault.showing(|| table.first_rows()) } else { fault },
    )
}

fn read_table(
    table: &Table<'_>,
    question: Option<Fault>,
    input: &Input<'_>,
    sink: &mut Sink,
) -> Parsed {
    let hints = input.hints;
    sink.preview = Some(table.preview(None, [0, 1]));
    let layout = Layout::of(table, hints)?;
    sink.preview = Some(table.preview(layout.kind(), layout.ends()));
    question.map_or(Ok(()), Err)?;
    warn_of_title(table, sink);
    let statements = Statements::of(table.preamble);
    let directed = direction(&statements, hints)?;
    sink.set_directed(directed.unwrap_or(false));

    if let Some(vertex_table) = input.vertex_table
        && !matches!(layout, Layout::Vertices | Layout::Unclear(..))
        && read_vertex_table(vertex_table, &some_ends(table, &layout)?, hints, sink)?
    {
        let listed = sink.document().vertex_count();
        if let Some(preview) = &mut sink.preview {
            preview.listed_vertices = Some(listed);
        }
    }
    match layout {
        Layout::Unclear(_, question) => Err(question),
        Layout::Edges(_) | Layout::Neighbours
            if table.width() == 1
                && table.convention != Convention::AdjacencyList
                && lgl::fits(input.text) =>
        {
            fail!(
                input.text,
                "no row has an edge; if each `# vertex` is followed by its neighbours, say --input-format lgl"
            )
        }
        Layout::NamedEdges(names) => names.read(table, sink),
        Layout::Edges(ends) => edges::read(table, ends, hints, sink),
        Layout::Neighbours => edges::read_neighbours(table, sink),
        Layout::Matrix(shape) => {
            let two_mode = hints.two_mode.or(statements.two_mode.map(|_| true));
            matrix::read(shape, table.numbers, directed, two_mode, sink)
        }
        Layout::Vertices => {
            if hints.table.is_none() || input.vertex_table.is_some_and(|it| !it.is_optional) {
                let cause = "the rows are read as vertices, so there are no edges; --ends names the columns of an edge's ends";
                sink.warn(Fault::at(table.sample[0].text, cause));
            }
            let (ids, times) =
                (vertices::id_column(table, hints)?, times::named(table, hints, false));
            vertices::read(table, ids, &HashSet::new(), times, sink)
        }
    }
}

/// Whether edges are directed, if a hint or a comment says.
fn direction(statements: &Statements<'_>, hints: &Hints) -> Parsed<Option<bool>> {
    match (hints.directed, statements.directed, statements.undirected) {
        (Some(directed), ..) => Ok(Some(directed)),
        (None, Some(line), Some(_)) => {
            let cause = "the comments call the graph both directed and undirected";
            Err(Fault::at(line, cause).asking([Answer::Directed(true), Answer::Directed(false)]))
        }
        (None, directed, undirected) => Ok(directed.or(undirected).map(|_| directed.is_some())),
    }
}

fn warn_of_title(table: &Table<'_>, sink: &mut Sink) {
    if let Some(title) = table.title {
        let cause = format_args!(
            "{} is read as a title; --header no reads all rows",
            quote(title.trim_end())
        );
        sink.warn(Fault::at(title, cause));
    }
}

/// The ids in a table's first rows.
fn some_ends(table: &Table<'_>, layout: &Layout<'_>) -> Parsed<HashSet<String>> {
    let (mut rows, mut cells, mut ends) = (table.rows(), Cells::new(), HashSet::new());
    let (columns, floats) = match layout {
        Layout::Edges(columns) => (*columns, ids::float_columns(table, *columns)?),
        Layout::Matrix(shape) => {
            ends.extend(shape.top.iter().flatten().map(|name| ids::id(name, false).into_owned()));
            if !shape.has_side {
                return Ok(ends);
            }
            rows = shape.body;
            ([0, 0], [false; 2])
        }
        Layout::NamedEdges(names) => {
            let names = table.body().iter().filter_map(|row| names.ends(&row.cells)).flatten();
            return Ok(names.map(|name| ids::id(name, false).into_owned()).collect());
        }
        _ => ([0, 1], [false; 2]),
    };
    for _ in 0..MATCHED_ROWS {
        if rows.next(&mut cells)?.is_none() {
            break;
        }
        let names = columns
            .into_iter()
            .zip(floats)
            .filter_map(|(column, floats)| Some(ids::id(cells.get(column)?, floats)));
        ends.extend(names.filter(|name| (1..=1000).contains(&name.len())).map(Cow::into_owned));
    }
    Ok(ends)
}

/// Adds the vertices of the table whose ids these `ends` are, and says whether it was read.
fn read_vertex_table(
    source: VertexTable<'_>,
    ends: &HashSet<String>,
    hints: &Hints,
    sink: &mut Sink,
) -> Parsed<bool> {
    let convention =
        if source.extension == "xlsx" { Convention::Sheet } else { Convention::Separated };
    let mut hints = Hints { table: None, ends: None, ..hints.clone() };
    // `--header no` is about the edges, if the vertex table's own first row is plainly a header.
    let parse = |hints: &Hints| Table::parse(source.text, convention, hints);
    if hints.header == Some(false)
        && parse(&Hints { header: None, ..hints.clone() })?.is_some_and(|table| table.has_header())
    {
        hints.header = None;
    }
    let Some(mut table) = parse(&hints)? else { return Ok(false) };
    let column = table
        .question
        .take()
        .map_or(Ok(()), Err)
        .and_then(|()| vertices::matching_column(&mut table, ends, &hints));
    let column = match with_rows_shown(column, &table)? {
        Some(column) => column,
        None if source.is_optional && !ends.is_empty() => {
            sink.warn(Fault::at(
                source.text,
                "no column of this table holds the edges' ends, so it is not read",
            ));
            return Ok(false);
        }
        None => with_rows_shown(vertices::unmatched_column(&table, !ends.is_empty()), &table)?,
    };
    warn_of_title(&table, sink);
    let times = times::named(&table, &hints, true);
    with_rows_shown(vertices::read(&table, column, ends, times, sink), &table).map(|()| true)
}

/// The kind of table that a header shows, if any, and how many columns it has.
pub fn outline(text: &str, extension: &str) -> (Option<TableKind>, usize) {
    let Ok(Some(table)) = Table::parse(text, Convention::of(extension), &Hints::default()) else {
        return (None, 0);
    };
    let kind = match Layout::of(&table, &Hints::default()) {
        Ok(Layout::Matrix(_)) => Some(TableKind::Matrix),
        Ok(Layout::NamedEdges(_)) => Some(TableKind::Edges),
        Ok(Layout::Edges(ends))
            if end_columns(&table.header).is_some()
                || headers::paired_columns(&table.header).contains(&ends) =>
        {
            Some(TableKind::Edges)
        }
        _ => headers::id_column(&table.header).map(|_| TableKind::Vertices),
    };
    (kind, table.width())
}

/// Whether the first two words of the text name an edge's ends.
pub fn begins_with_header(text: &str) -> bool {
    let words = text.trim_start_matches(['#', ' ']).split([',', ';', '\t', ' ', '\n']);
    let words: Vec<_> = words.take(2).map(Cow::from).collect();
    words.iter().all(|word| word.chars().all(char::is_alphanumeric))
        && end_columns(&words).is_some()
}

/// Whether text that claims to be something else can be nothing but a table of edges.
pub fn is_plainly_a_table(text: &str) -> bool {
    let hints = Hints { header: Some(false), ..Hints::default() };
    let Ok(Some(table)) = Table::parse(text, Convention::Unknown, &hints) else { return false };
    let first = &table.sample[0].cells;
    let is_word = |cell: &str| cell.chars().all(|c| c.is_alphanumeric() || " _-.".contains(c));
    let is_edge = |row: &Row<'_>| {
        row.cells.len() == first.len()
            && row.cells.iter().all(|cell| is_word(cell))
            && row.cells.iter().skip(2).all(|cell| is_number(cell))
    };
    end_columns(first).is_some()
        || first.len() > 1 && table.sample.len() > 1 && table.sample.iter().all(is_edge)
}
