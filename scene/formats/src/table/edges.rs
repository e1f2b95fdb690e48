//! Tables that have an edge in each row, or a vertex and its neighbours.

use std::borrow::Cow;

use hashbrown::hash_map::{Entry, HashMap};
use skein_scene::{EdgeId, Value, VertexId, key};

use super::columns::{self, Column};
use super::headers::end_columns;
use super::rows::{Cells, Rows};
use super::survey::Survey;
use crate::error::{Fault, Parsed, fail, quote};
use crate::{Delimiter, ReadOptions, Sink, values};

/// Names that are numbers below this find their vertices in a list, which is faster than hashing.
const MOST_NUMBERED: usize = 1 << 22;
/// The bytes of the longest name that counts as short.
const SHORT: usize = 12;

pub fn read(survey: Survey<'_>, options: &ReadOptions, sink: &mut Sink) -> Parsed {
    let Survey { header, mut rows, spelling, .. } = survey;
    let ends = match (&options.ends, &header) {
        (Some([source, target]), _) => [column(source, &header)?, column(target, &header)?],
        (None, Some(header)) => end_columns(header).unwrap_or([0, 1]),
        (None, None) => [0, 1],
    };
    let mut columns = header.as_deref().map(columns::named).unwrap_or_default();
    let direction = direction_column(&columns, rows)?;
    let listed = sink.document().vertex_count();
    let (mut vertices, mut cells, mut first) = (Vertices::default(), Cells::new(), None);
    let spaced = rows.delimiter == Delimiter::Space;

    while let Some(text) = rows.next(&mut cells)? {
        let names = ends.map(|end| cells.get(end).filter(|name| !name.is_empty()));
        let [Some(source), Some(target)] = names else {
            lone_vertex(names, text, rows.delimiter, sink)?;
            continue;
        };
        if header.as_ref().is_some_and(|header| *header == cells) {
            sink.warn_once("header", || Fault::at(text, "the header comes again, and is left out"));
            continue;
        } else if header.is_some() && cells.len() > columns.len() {
            return Err(too_wide(text, cells.len(), columns.len()));
        }
        let stated = direction.and_then(|column| is_directed(cells.get(column)?));
        let directed = stated.unwrap_or(options.directed == Some(true));
        let (source, target) = (vertices.get(source, sink)?, vertices.get(target, sink)?);
        let id = sink.edge(source, target, directed).map_err(|fault| fault.or_at(text))?;
        first.get_or_insert(text);
        if spaced && cells.len() == 3 && cells[2].starts_with('{') {
            dictionary(&cells[2], id, sink).map_err(|fault| fault.or_at(text))?;
        } else if cells.len() > 2 {
            let unnamed =
                (columns.len() + 1..=cells.len()).map(|number| format!("column {number}"));
            columns.extend(unnamed.map(|name| Column { name, cells: Vec::new() }));
            for (index, cell) in cells.drain(..).enumerate() {
                if !cell.is_empty() && !ends.contains(&index) && Some(index) != direction {
                    columns[index].cells.push((id.0, cell));
                }
            }
        }
    }

    if header.is_none()
        && let Some(third) = columns.get_mut(2)
        && third.cells.iter().any(|(_, cell)| columns::is_number(cell))
    {
        third.name = key::WEIGHT.to_owned();
    }
    for column in columns {
        let name = values::unescape_name(&column.name);
        for (edge, value) in column.values(spelling, sink)? {
            sink.edge_value(EdgeId(edge), name, value)?;
        }
    }
    let document = sink.document();
    let (all_directed, unlisted) =
        (document.edges().all(|(_, edge)| edge.directed), document.vertex_count() - listed);
    if direction.is_some() && first.is_some() {
        sink.set_directed(all_directed);
    }
    if listed > 0 && unlisted > 0 {
        let name = quote(sink.document().name(VertexId(listed as u32)));
        let cause = format!("the vertex table lacks {unlisted} of the edges' ends, such as {name}");
        sink.warn(Fault::new(cause));
    } else if let Some(first) = first.filter(|_| survey.doubtful && listed == 0) {
        doubt_first_row(first, sink);
    }
    Ok(())
}

pub fn read_neighbours(Survey { mut rows, .. }: Survey<'_>, sink: &mut Sink) -> Parsed {
    let (mut cells, directed) = (Cells::new(), sink.document().directed_by_default());
    while let Some(text) = rows.next(&mut cells)? {
        if cells[0].is_empty() {
            fail!(text, "this row does not begin with a vertex");
        }
        let source = sink.vertex(&cells[0])?;
        for name in cells[1..].iter().filter(|name| !name.is_empty()) {
            let target = sink.vertex(name)?;
            sink.edge(source, target, directed)?;
        }
    }
    Ok(())
}

pub fn too_wide(row: &str, cells: usize, columns: usize) -> Fault {
    let fix = "put a cell that has the delimiter in it in quotes, or name another with --delimiter";
    Fault::at(row, format_args!("this row has {cells} cells and the header {columns}; {fix}"))
}

/// Finds the vertices of numbers and short names with one look into memory, where the document's
/// own index takes three. In a large file that is most of the time that reading takes.
#[derive(Default)]
struct Vertices {
    by_number: Vec<Option<VertexId>>,
    /// The names are padded with 0xff, which UTF-8 never has.
    by_short_name: HashMap<[u8; SHORT], VertexId>,
}

impl Vertices {
    fn get(&mut self, name: &str, sink: &mut Sink) -> Parsed<VertexId> {
        // Only the plain spelling: `007` is another vertex than `7`.
        let plain = matches!(name.as_bytes(), [b'1'..=b'9', ..] | [b'0']);
        if plain && let Ok(number @ ..MOST_NUMBERED) = name.parse::<usize>() {
            if number >= self.by_number.len() {
                self.by_number.resize(number + 1, None);
            }
            return match self.by_number[number] {
                Some(id) => Ok(id),
                None => Ok(*self.by_number[number].insert(sink.vertex(name)?)),
            };
        }
        let mut padded = [0xff; SHORT];
        let Some(start) = padded.get_mut(..name.len()) else { return sink.vertex(name) };
        start.copy_from_slice(name.as_bytes());
        match self.by_short_name.entry(padded) {
            Entry::Occupied(known) => Ok(*known.get()),
            Entry::Vacant(new) => Ok(*new.insert(sink.vertex(name)?)),
        }
    }
}

/// The place of the column that `--ends` gives by name or by number.
fn column(wanted: &str, header: &Option<Cells<'_>>) -> Parsed<usize> {
    let named = header.iter().flatten().position(|name| name.eq_ignore_ascii_case(wanted));
    let found = named.or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1));
    found.ok_or_else(|| Fault::new(format_args!("--ends: there is no column {}", quote(wanted))))
}

fn is_directed(cell: &str) -> Option<bool> {
    let is = |word| cell.eq_ignore_ascii_case(word);
    (is("directed") || is("undirected") || is("mutual")).then(|| is("directed"))
}

/// Gephi's `Type` column, unless it holds something other than directions.
fn direction_column(columns: &[Column<'_>], mut rows: Rows<'_>) -> Parsed<Option<usize>> {
    let is_type = |column: &Column<'_>| column.name.eq_ignore_ascii_case("type");
    let Some(index) = columns.iter().position(is_type) else { return Ok(None) };
    let (mut cells, mut directions, mut other) = (Cells::new(), 0, None);
    while let Some(text) = rows.next(&mut cells)? {
        match cells.get(index).filter(|cell| !cell.is_empty() && **cell != columns[index].name) {
            Some(cell) if is_directed(cell).is_some() => directions += 1,
            Some(cell) => other = other.or_else(|| Some((text, quote(cell)))),
            None => {}
        }
    }
    match other {
        Some((text, cell)) if directions > 0 => {
            fail!(text, "an edge's Type must be Directed or Undirected, not {cell}")
        }
        _ => Ok(other.is_none().then_some(index)),
    }
}

/// A row with an empty cell for one end stands for a vertex. A row without the cell is a fault.
fn lone_vertex(
    names: [Option<&Cow<'_, str>>; 2],
    text: &str,
    delimiter: Delimiter,
    sink: &mut Sink,
) -> Parsed {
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
    sink.vertex(name).map(drop)
}

/// Warns if the first edge may have been a header, or the counts of vertices and edges.
fn doubt_first_row(text: &str, sink: &mut Sink) {
    let document = sink.document();
    let edge = document.edge(EdgeId(0));
    let [source, target] = [edge.source, edge.target].map(|end| document.name(end));
    let apart = [edge.source, edge.target].map(|end| document.degree(end) == 1);
    let words = apart == [true; 2] && !columns::is_number(source) && !columns::is_number(target);
    let others = document.vertex_count() - apart.iter().filter(|&&apart| apart).count();
    let counts = source.parse() == Ok(others) && target.parse() == Ok(document.edge_count() - 1);
    if (words || counts) && document.edge_count() > 1 {
        let what = if words { "the columns' names" } else { "the counts of vertices and edges" };
        let cause = format!("is read as an edge; if it gives {what}, say --header yes");
        sink.warn(Fault::at(text, format_args!("{} {cause}", quote(text.trim_end()))));
    }
}

/// The attributes that NetworkX writes after an edge: `{'weight': 3, 'color': 'red'}`.
fn dictionary(text: &str, id: EdgeId, sink: &mut Sink) -> Parsed {
    let Some(mut rest) = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) else {
        fail!(text, "this dictionary is not closed");
    };
    while !rest.trim().is_empty() {
        let (name, after) = python_item(rest, ':');
        let (value, after) = python_item(after, ',');
        let unwrapped = value.strip_prefix("np.").and_then(|call| call.split_once('('));
        let value = unwrapped.and_then(|(_, inner)| inner.strip_suffix(')')).unwrap_or(value);
        let typed = values::number(value).or(values::boolean(value).map(Value::Bool));
        let value = typed.unwrap_or_else(|| Value::Text(python_text(value).into()));
        sink.edge_value(id, &python_text(name), value)?;
        rest = after;
    }
    Ok(())
}

/// Splits at the first `end` that is outside all quotes and brackets.
fn python_item(text: &str, end: char) -> (&str, &str) {
    let (mut depth, mut open, mut escaped) = (0, None, false);
    for (offset, c) in text.char_indices() {
        match (open, c) {
            _ if std::mem::take(&mut escaped) => {}
            (Some(_), '\\') => escaped = true,
            (Some(mark), _) if mark == c => open = None,
            (None, '\'' | '"') => open = Some(c),
            (None, '[' | '(' | '{') => depth += 1,
            (None, ']' | ')' | '}') => depth -= 1,
            (None, _) if c == end && depth == 0 => {
                return (text[..offset].trim(), &text[offset + 1..]);
            }
            _ => {}
        }
    }
    (text.trim(), "")
}

fn python_text(literal: &str) -> String {
    let inner = ['\'', '"'].into_iter().find_map(|it| literal.strip_prefix(it)?.strip_suffix(it));
    inner.map_or_else(|| literal.to_owned(), |inner| values::unescape(inner).into_owned())
}
