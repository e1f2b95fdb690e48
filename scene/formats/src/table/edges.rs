//! Tables that have an edge in each row, or a vertex and its neighbours.

use std::borrow::Cow;

use hashbrown::HashSet;
use skein_scene::{EdgeId, VertexId, key};

use super::columns::{self, Column, Columns};
use super::dialect::Convention;
use super::headers::{is_column_name, is_nameless_third};
use super::ids::{self, MissingEnds, VertexIndex};
use super::python;
use super::rows::{Cells, Row, Rows};
use super::shape::is_total;
use super::statements::Statements;
use super::times;
use super::top::{HeaderPlace, Table, counts_columns};
use crate::error::{Fault, Parsed, fail, quote};
use crate::hints::{Answer, Delimiter, Hints};
use crate::modes::Modes;
use crate::sink::Sink;
use crate::values;

/// Reads the edges whose source and target are in the columns `ends`.
pub fn read(table: &Table<'_>, ends: [usize; 2], hints: &Hints, sink: &mut Sink) -> Parsed {
    let (mut rows, mut columns) = (table.rows(), Columns::of(&table.header));
    let direction = direction_column(&columns.0, rows)?;
    let index_columns = table.index_columns();
    let is_attribute =
        |column| !ends.contains(&column) && Some(column) != direction && column >= index_columns;
    let (by_default, listed) =
        (sink.document().directed_by_default(), sink.document().vertex_count());
    let mut floats = ids::float_columns(table, ends)?;
    // The vertex table has the last word on how an id is spelled.
    let is_listed =
        |column: usize| {
            table.body().iter().filter_map(|row| row.cells.get(column)).any(|cell| {
                ids::whole_float(cell).is_some() && sink.document().find(cell).is_some()
            })
        };
    floats = [0, 1].map(|end| floats[end] && !is_listed(ends[end]));
    let missing = MissingEnds::new(table, ends);
    let modes = two_modes(table, ends, floats, &missing, hints, sink)?;
    // A line of counts is skipped as a header, and names no columns.
    let is_named = table.has_header() && !table.header.iter().all(|cell| columns::is_number(cell));
    if !is_named {
        columns = Columns::default();
    }
    let (mut vertices, mut cells) = (VertexIndex::default(), Cells::new());

    while let Some(text) = rows.next(&mut cells)? {
        let names = ends.map(|end| cells.get(end).filter(|name| !name.is_empty()));
        let [Some(source), Some(target)] = names else {
            if names[1].is_none() && cells.len() > 2 && is_total(&cells[0]) {
                sink.warn(Fault::at(text, "this row of totals is left out"));
                continue;
            }
            let name = lone_vertex(names, text, rows.delimiter, sink)
                .map_err(|fault| fault.showing(|| table.first_rows()))?;
            sink.vertex(&ids::id(name, floats[usize::from(names[0].is_none())]))?;
            continue;
        };
        let is_absent = |name| missing.has(name, text) && sink.document().find(name).is_none();
        let absent = [is_absent(source), is_absent(target)];
        if absent.contains(&true) {
            let word = quote(if absent[0] { source } else { target });
            sink.warn_once("missing", || {
                Fault::at(
                    text,
                    format_args!(
                        "{word} without quotes is a missing end, so this row adds no edge"
                    ),
                )
            });
            if let Some(end) = absent.iter().position(|&is_absent| !is_absent) {
                sink.vertex(&ids::id([source, target][end], floats[end]))?;
            }
            continue;
        }
        if table.header_place == HeaderPlace::FirstRow && is_named && table.header == cells {
            sink.warn_once("header", || Fault::at(text, "the header comes again, and is left out"));
            continue;
        }
        let directed = match direction.and_then(|column| cells.get(column)) {
            Some(cell) if let Some(directed) = is_directed(cell) => directed,
            Some(cell) if !cell.is_empty() => {
                fail!(text, "an edge's Type must be Directed or Undirected, not {}", quote(cell))
            }
            _ => by_default,
        };
        let (source, target) = match &modes {
            Some(modes) => (
                modes.first(&ids::id(source, floats[0]), sink)?,
                modes.second(&ids::id(target, floats[1]), sink)?,
            ),
            None => {
                (vertices.get(source, floats[0], sink)?, vertices.get(target, floats[1], sink)?)
            }
        };
        let id = sink.edge(source, target, directed).map_err(|fault| fault.or_at(text))?;
        if cells.len() == 3 && has_dictionary(text, &cells[2], rows.delimiter) {
            python::read_dictionary(&cells[2], id, sink).map_err(|fault| fault.or_at(text))?;
        } else if is_named && cells.len() > table.header.len() {
            return Err(columns::too_wide(text, cells.len(), table.header.len()));
        } else if cells.len() > 2 {
            columns
                .push(id.0, &mut cells, is_attribute, sink)
                .map_err(|fault| fault.or_at(text))?;
        }
    }

    let timed = times::take(
        table,
        &mut columns.0,
        (times::named(table, hints, false), sink.document().edge_count()),
        sink,
    )?;
    if !columns.0.iter().any(|column| column.name == key::WEIGHT)
        && let Some(third) =
            weight_column(table, ends, is_named).and_then(|it| columns.0.get_mut(it))
        && third.cells.iter().any(|(_, cell)| columns::is_number(cell))
    {
        third.name = key::WEIGHT.to_owned();
    }
    for column in columns.0 {
        let name = values::unescape_name(&column.name);
        for (edge, value) in column.values(table.numbers, sink)? {
            sink.edge_value(EdgeId(edge), name, value)?;
        }
    }
    for (name, values) in timed {
        values.into_iter().try_for_each(|(id, value)| sink.edge_value(EdgeId(id), &name, value))?;
    }
    if direction.is_some() && sink.document().edge_count() > 0 {
        let are_all_directed = sink.document().edges().all(|(_, edge)| edge.directed);
        sink.set_directed(are_all_directed);
    }
    let unlisted = sink.document().vertex_count() - listed;
    if listed > 0 && unlisted > 0 {
        let name = quote(sink.document().name(VertexId(listed as u32)));
        sink.warn(Fault::new(format_args!(
            "the vertex table lacks {unlisted} of the edges' ends, such as {name}"
        )));
    }
    if table.has_header() || table.is_verbatim || hints.header.is_some() {
        return Ok(());
    }
    check_first_row(table, listed, sink)
}

/// The column after the ends, if it has no name and only row labels or edge ids come before them.
fn weight_column(table: &Table<'_>, [source, target]: [usize; 2], is_named: bool) -> Option<usize> {
    let (first, third) = (source.min(target), source.max(target) + 1);
    let is_key = |column: usize| {
        let cells = table.body().iter().filter_map(|row| row.cells.get(column));
        cells.collect::<HashSet<_>>().len() == table.body().len()
    };
    let is_weight = match is_named {
        true => first == table.index_columns() && is_nameless_third(table.name(third)),
        false => first == 0 || table.width() == third + 1 && (0..first).all(is_key),
    };
    (is_weight && third == first + 2).then_some(third)
}

pub fn read_neighbours(table: &Table<'_>, sink: &mut Sink) -> Parsed {
    let (mut rows, mut cells) = (table.rows(), Cells::new());
    let directed = sink.document().directed_by_default();
    while let Some(text) = rows.next(&mut cells)? {
        if cells[0].is_empty() {
            fail!(text, "this row does not begin with a vertex");
        }
        let source = sink.vertex(&values::composed(&cells[0]))?;
        for name in cells[1..].iter().filter(|name| !name.is_empty()) {
            let target = sink.vertex(&values::composed(name))?;
            sink.edge(source, target, directed)?;
        }
    }
    Ok(())
}

/// Whether a row's third cell is NetworkX's dictionary. In quotes it is only text.
fn has_dictionary(row: &str, third: &str, delimiter: Delimiter) -> bool {
    third.starts_with('{')
        && row.trim_end().ends_with(third)
        && (delimiter == Delimiter::Space || third[1..].starts_with(['\'', '}']))
}

/// How to keep the sources and the targets apart, if a hint or a comment says that they are two modes.
fn two_modes(
    table: &Table<'_>,
    ends: [usize; 2],
    floats: [bool; 2],
    missing: &MissingEnds<'_, '_>,
    hints: &Hints,
    sink: &Sink,
) -> Parsed<Option<Modes>> {
    let statements = Statements::of(table.preamble);
    if !hints.two_mode.unwrap_or(statements.two_mode.is_some()) {
        return Ok(None);
    }
    let (mut rows, mut cells) = (table.rows(), Cells::new());
    let mut names = [HashSet::new(), HashSet::new()];
    while let Some(text) = rows.next(&mut cells)? {
        for end in 0..2 {
            let cell = cells.get(ends[end]).filter(|cell| !missing.has(cell, text));
            names[end].extend(cell.map(|cell| ids::id(cell, floats[end]).into_owned()));
        }
        sink.check_capacity(names[0].len().max(names[1].len()) as u64, 0)?;
    }
    let share_a_name = !names[0].is_disjoint(&names[1]);
    // Columns that are numbered apart both start at 0, or both at 1.
    let [first, second] =
        names.each_ref().map(|names| ["0", "1"].into_iter().find(|&start| names.contains(start)));
    let is_clear =
        statements.is_numbered_apart || !share_a_name || first.is_some() && first == second;
    if let Some(line) = statements.two_mode.filter(|_| hints.two_mode.is_none() && !is_clear) {
        let cause = "this comment speaks of two modes, but some ids are in both columns";
        return Err(Fault::at(line, cause).asking([Answer::TwoMode(true), Answer::TwoMode(false)]));
    }
    Ok(Some(Modes::new(&names[0], share_a_name)))
}

fn is_directed(cell: &str) -> Option<bool> {
    let is = |word| cell.eq_ignore_ascii_case(word);
    (is("directed") || is("undirected") || is("mutual")).then(|| is("directed"))
}

/// Gephi's `Type` column, unless it holds something other than directions. The first cell that is
/// a direction decides, so a large table is seldom gone through twice.
fn direction_column(columns: &[Column<'_>], mut rows: Rows<'_>) -> Parsed<Option<usize>> {
    let is_type = |column: &Column<'_>| column.name.eq_ignore_ascii_case("type");
    let Some(index) = columns.iter().position(is_type) else { return Ok(None) };
    let (mut cells, mut is_empty) = (Cells::new(), true);
    while rows.next(&mut cells)?.is_some() {
        match cells.get(index).filter(|cell| !cell.is_empty()) {
            Some(cell) if is_directed(cell).is_some() => return Ok(Some(index)),
            cell => is_empty &= cell.is_none(),
        }
    }
    Ok(is_empty.then_some(index))
}

/// A row with an empty cell for one end stands for a vertex. A row without the cell is a fault.
fn lone_vertex<'a>(
    names: [Option<&'a Cow<'_, str>>; 2],
    text: &str,
    delimiter: Delimiter,
    sink: &mut Sink,
) -> Parsed<&'a str> {
    let has_cell = delimiter != Delimiter::Space && text.contains(char::from(delimiter.byte()));
    let Some(name) = names[0].or(names[1]).filter(|_| has_cell) else {
        fail!(
            text,
            "{} is no edge, which needs a source and a target; see --delimiter and --table if \
             the table is laid out in another way",
            quote(text.trim_end())
        );
    };
    sink.warn_once("lone", || {
        Fault::at(text, format_args!("this row has one end, and adds only {}", quote(name)))
    });
    Ok(name)
}

/// Asks whether the first edge was a header, or the counts of vertices and edges. Only the whole
/// graph shows that: a header's names are in no other edge.
fn check_first_row(table: &Table<'_>, listed: usize, sink: &Sink) -> Parsed {
    let (document, first) = (sink.document(), &table.sample[0]);
    let edges = document.edge_count();
    if edges < 2 {
        return Ok(());
    }
    let ends = [document.edge(EdgeId(0)).source, document.edge(EdgeId(0)).target];
    let lone =
        ends.iter().filter(|&&end| document.degree(end) == 1 && end.0 as usize >= listed).count();
    let others = document.vertex_count() - lone;
    let has_digits = first.cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
    let is_telling = others < 2 * (edges - 1) && table.convention != Convention::EdgeList;
    let are_names = lone == 2
        && !has_digits
        && (is_telling || first.cells.iter().any(|cell| is_column_name(cell)));
    let are_counts = match first
        .cells
        .iter()
        .take(4)
        .map(|cell| cell.parse().ok())
        .collect::<Option<Vec<usize>>>()
        .as_deref()
    {
        Some(&[vertices, count]) => {
            count == edges - 1
                && (vertices == others || vertices > others && lone > 0 && edges > 10)
        }
        // Matrix Market's size, in a file that has lost its banner.
        Some(&[rows, columns, count]) => {
            count == edges - 1 && rows == columns && rows + 1 >= others
        }
        _ => false,
    };
    // pandas calls nameless columns 0 and 1, which shows only if that edge comes again or lacks a fraction.
    let (below, has_fraction) =
        (&table.sample[1..], |row: &Row<'_>| row.cells.get(2).is_some_and(|it| it.contains('.')));
    let are_numbers = table.convention == Convention::Separated
        && counts_columns(first)
        && (below.iter().any(|row| row.cells.starts_with(&first.cells[..2]))
            || first.cells.len() == 3 && below.len() > 5 && below.iter().all(has_fraction));
    if !are_names && !are_counts && !are_numbers {
        return Ok(());
    }
    let what = if are_counts { "the counts of vertices and edges" } else { "the columns' names" };
    let cause = format_args!("{} may be an edge, or {what}", quote(first.text.trim_end()));
    Err(Fault::at(first.text, cause).asking([Answer::Header(true), Answer::Header(false)]))
}
