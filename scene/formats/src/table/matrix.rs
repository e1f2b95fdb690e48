//! Adjacency matrices, with or without the vertices' names along the top and the side.

use hashbrown::{HashMap, HashSet};
use skein_scene::{Value, VertexId, key};

use super::columns::{Column, is_number};
use super::rows::{Cells, Rows};
use super::survey::Survey;
use crate::error::{Fault, Parsed, fail, quote};
use crate::{ReadOptions, Sink, values};

/// Where a matrix has its names.
struct Frame<'a> {
    /// The columns' names, if a row gives them.
    top: Option<Cells<'a>>,
    /// Whether each row begins with its name.
    side: bool,
    /// The rows of numbers.
    body: Rows<'a>,
    columns: usize,
}

impl<'a> Frame<'a> {
    /// The frame of a square matrix, if the table has the shape of one.
    fn square(table: Rows<'a>) -> Parsed<Option<Self>> {
        let (mut body, mut first, mut cells) = (table, Cells::new(), Cells::new());
        body.next(&mut first)?;
        let (mut rest, mut names, mut even, mut counted) = (body, Vec::new(), true, true);
        while rest.next(&mut cells)?.is_some() {
            let is_entry = |cell: &str| cell.is_empty() || cell == "-" || is_number(cell);
            if names.len() == first.len() || !cells[1..].iter().all(|cell| is_entry(cell)) {
                return Ok(None);
            }
            even &= cells.len() == first.len();
            counted &= is_number(&cells[0]);
            names.push(cells.swap_remove(0));
        }
        // R leaves out the corner's cell.
        let corner = first.len() - names.len();
        let all_numbers = counted && first.iter().all(|cell| is_number(cell));
        let side: HashSet<_> = names.iter().collect();
        let same_names = corner < 2
            && side.len() == names.len()
            && names.iter().all(|name| !name.is_empty())
            && side == first[corner..].iter().collect::<HashSet<_>>();
        let plain_edges = first.len() < 4 && (all_numbers || even && corner == 0);
        let short_edges = first.len() < 3 && first.first().is_some_and(|cell| !cell.is_empty());
        let like_edges = plain_edges || short_edges || all_numbers && even;
        Ok(match corner {
            _ if names.is_empty() => None,
            _ if same_names && !like_edges => Some(Self {
                top: Some(first.split_off(corner)),
                side: true,
                body,
                columns: names.len(),
            }),
            1 if even && all_numbers => {
                Some(Self { top: None, side: false, body: table, columns: first.len() })
            }
            0 if even && counted && !all_numbers => {
                Some(Self { columns: first.len(), top: Some(first), side: false, body })
            }
            _ => None,
        })
    }

    /// The frame of any other matrix: its rows and its columns are different vertices.
    fn oblong(table: Rows<'a>) -> Parsed<Self> {
        let (mut body, mut first) = (table, Cells::new());
        let text = body.next(&mut first)?.unwrap_or_default();
        if first.iter().all(|cell| is_number(cell)) {
            fail!(text, "a matrix without names must be square");
        }
        Ok(Self { columns: first.len() - 1, top: Some(first.split_off(1)), side: true, body })
    }
}

/// Whether a table without a known header is an adjacency matrix.
pub fn is_matrix(table: Rows<'_>, sink: &mut Sink) -> Parsed<bool> {
    let Some(Frame { side, mut body, columns, .. }) = Frame::square(table)? else {
        return Ok(false);
    };
    if side || columns < 3 {
        return Ok(side);
    }
    // Three edges with their weights are a square of numbers too.
    let (mut cells, mut hollow, mut binary) = (Cells::new(), true, true);
    for row in 0..columns {
        body.next(&mut cells)?;
        hollow &= values::real(&cells[row]) == Some(0.0);
        binary &= cells.iter().all(|cell| matches!(values::real(cell), Some(0.0 | 1.0)));
    }
    let is_matrix = hollow || binary || columns > 4;
    if !(hollow && binary) && (is_matrix || columns > 3) {
        let (taken, other) = if is_matrix { ("a matrix", "edges") } else { ("edges", "matrix") };
        let cause = format!("this square of numbers is read as {taken}; or say --table {other}");
        sink.warn(Fault::at(table.rest, cause));
    }
    Ok(is_matrix)
}

/// An edge for each cell that is not zero. A symmetric matrix is undirected.
pub fn read(survey: Survey<'_>, options: &ReadOptions, sink: &mut Sink) -> Parsed {
    let square = Frame::square(survey.rows)?;
    let is_square = square.is_some();
    let Frame { top, side, mut body, columns } =
        square.map_or_else(|| Frame::oblong(survey.rows), Ok)?;
    let numbered = || (1..=columns).map(|number| number.to_string().into()).collect();
    let names = top.unwrap_or_else(numbered);
    let targets = names.iter().map(|name| sink.vertex(name)).collect::<Parsed<Vec<_>>>()?;
    if targets.iter().collect::<HashSet<_>>().len() < columns {
        fail!(survey.rows.rest, "two columns of the matrix have the same name");
    }

    let mut weights = Column { name: key::WEIGHT.to_owned(), cells: Vec::new() };
    let (mut pairs, mut cells, mut row) = (Vec::new(), Cells::new(), 0);
    while let Some(text) = body.next(&mut cells)? {
        let source = if side { sink.vertex(&cells.remove(0))? } else { targets[row] };
        if cells.len() > columns {
            fail!(text, "this row has {} numbers, and the matrix {columns} columns", cells.len());
        }
        for (&target, cell) in targets.iter().zip(cells.drain(..)) {
            if cell.chars().all(|c| "0.,-".contains(c)) || values::real(&cell) == Some(0.0) {
                continue;
            } else if !is_number(&cell) {
                fail!(text, "{} in this row of the matrix is not a number", quote(&cell));
            }
            weights.cells.push((pairs.len() as u32, cell));
            pairs.push((source, target));
        }
        row += 1;
    }
    let weights = weights.values(survey.spelling, sink)?.map(|(_, weight)| weight);
    let entries: Vec<((VertexId, VertexId), Value)> = pairs.into_iter().zip(weights).collect();
    let by_pair: HashMap<_, _> = entries.iter().map(|(pair, weight)| (*pair, weight)).collect();
    let mirrored = |((from, to), weight): &(_, Value)| by_pair.get(&(*to, *from)) == Some(&weight);
    let directed = options.directed.unwrap_or(is_square && !entries.iter().all(mirrored));
    sink.set_directed(directed);
    for entry @ ((source, target), weight) in &entries {
        if directed || source <= target || !mirrored(entry) {
            let id = sink.edge(*source, *target, directed)?;
            sink.edge_value(id, key::WEIGHT, weight.clone())?;
        }
    }
    Ok(())
}
