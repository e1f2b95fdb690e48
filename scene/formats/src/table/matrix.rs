//! Reading a matrix: an edge for each entry that is not zero.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use skein_scene::{Value, VertexId, key};

use super::columns::{Column, NumberFormat};
use super::ids::{self, whole_float};
use super::rows::Cells;
use super::shape::{self, MatrixShape};
use crate::error::{Fault, Parsed, fail, quote};
use crate::hints::Answer;
use crate::modes::Modes;
use crate::sink::Sink;
use crate::values;

/// The bytes that an entry takes until it is an edge.
const ENTRY_COST: u64 = 100;

struct Matrix<'a> {
    /// The names of the rows, and of the columns.
    names: [Vec<Cow<'a, str>>; 2],
    /// The row and the column of each entry that is not zero, and its value.
    entries: Vec<([usize; 2], Value)>,
}

/// `directed` is what a hint or a comment says. Otherwise a symmetric matrix is undirected.
pub fn read(
    shape: MatrixShape<'_>,
    numbers: NumberFormat,
    directed: Option<bool>,
    two_mode: Option<bool>,
    sink: &mut Sink,
) -> Parsed {
    let (place, has_top, has_side) = (shape.body.rest, shape.top.is_some(), shape.has_side);
    let has_sources = shape.has_sources;
    let mut matrix = Matrix::parse(shape, numbers, sink)?;
    matrix.drop_totals(sink);
    // pandas writes one side's ids as `2.0` if a value was missing there.
    for names in &mut matrix.names {
        if names.iter().all(|name| whole_float(name).is_some()) {
            *names = names.iter().map(|name| ids::id(name, true).into_owned().into()).collect();
        }
    }
    let [rows, columns] = &mut matrix.names;
    let is_square = rows.len() == columns.len();
    let has_r_names = || {
        (0..)
            .zip(columns.iter().zip(&*rows))
            .all(|(place, (column, row))| shape::is_r_name(column, row, place))
    };
    if is_square && !has_side {
        rows.clone_from(columns);
    } else if is_square && (!has_top || has_r_names()) {
        columns.clone_from(rows);
    }
    let [rows, columns] =
        matrix.names.each_ref().map(|names| names.iter().map(|name| &**name).collect::<Vec<_>>());
    let [down, across] =
        [&rows, &columns].map(|names| names.iter().copied().collect::<HashSet<_>>());
    if down.len() < rows.len()
        || across.len() < columns.len()
        || down.contains("")
        || across.contains("")
    {
        fail!(place, "each row and each column of a matrix needs a name of its own");
    }
    // Words on both sides name the same vertices, but numbers may only count each side.
    let shares_words = down.intersection(&across).any(|name| values::real(name).is_none());
    let is_two_mode = match two_mode {
        Some(two_mode) => two_mode,
        None if down == across || shares_words => false,
        None if !has_top || !has_side || down.is_disjoint(&across) => true,
        None if has_sources => false,
        None => {
            let cause = "some numbers name both a row and a column, which may be one vertex or two";
            return Err(Fault::at(place, cause).asking([true, false].map(Answer::TwoMode)));
        }
    };
    let [sources, targets] = if is_two_mode {
        Modes::of_matrix(&rows, &columns, sink)?
    } else {
        let mut vertices =
            |names: &[&str]| names.iter().map(|name| sink.vertex(name)).collect::<Parsed<Vec<_>>>();
        let targets = vertices(&columns)?;
        [vertices(&rows)?, targets]
    };
    let entries: Vec<_> = matrix
        .entries
        .iter()
        .map(|([row, column], weight)| ([sources[*row], targets[*column]], weight))
        .collect();
    let by_pair: HashMap<[VertexId; 2], _> = entries.iter().copied().collect();
    let is_mirrored =
        |&([from, to], weight): &([VertexId; 2], &Value)| by_pair.get(&[to, from]) == Some(&weight);
    let directed = directed.unwrap_or(!is_two_mode && !entries.iter().all(is_mirrored));
    sink.set_directed(directed);
    for entry @ &([source, target], weight) in &entries {
        if directed || source <= target || !is_mirrored(entry) {
            let id = sink.edge(source, target, directed)?;
            sink.edge_value(id, key::WEIGHT, weight.clone())?;
        }
    }
    Ok(())
}

impl<'a> Matrix<'a> {
    fn parse(
        MatrixShape { top, has_side, mut body, columns, .. }: MatrixShape<'a>,
        numbers: NumberFormat,
        sink: &mut Sink,
    ) -> Parsed<Self> {
        let composed = |name: Cow<'a, str>| {
            if name.is_ascii() { name } else { values::composed(&name).into_owned().into() }
        };
        let mut weights = Column { name: key::WEIGHT.to_owned(), cells: Vec::new() };
        let (mut rows, mut places, mut cells) = (Vec::new(), Vec::new(), Cells::new());
        while let Some(text) = body.next(&mut cells)? {
            sink.check_capacity(rows.len() as u64, 0)?;
            rows.push(if has_side {
                composed(cells.remove(0))
            } else {
                (rows.len() + 1).to_string().into()
            });
            if cells.len() > columns {
                fail!(
                    text,
                    "this row has {} numbers, and the matrix {columns} columns",
                    cells.len()
                );
            }
            for (column, cell) in cells.drain(..).enumerate() {
                let weight = match super::columns::entry(&cell) {
                    None => {
                        fail!(text, "{} in this row of the matrix is not a number", quote(&cell))
                    }
                    Some(entry) if shape::is_zero(entry) => continue,
                    Some("1") => "1".into(),
                    Some(_) => cell,
                };
                sink.charge(ENTRY_COST)?;
                weights.push(places.len() as u32, weight, sink)?;
                places.push([rows.len() - 1, column]);
            }
        }
        let entries = weights
            .values(numbers, sink)?
            .map(|(index, weight)| (places[index as usize], weight))
            .collect();
        let numbered = || (1..=columns).map(|number| number.to_string().into()).collect();
        Ok(Self {
            names: [rows, top.map_or_else(numbered, |top| top.into_iter().map(composed).collect())],
            entries,
        })
    }

    /// Whether one row (`axis` 0) or column (1) holds the sums of the others, to within rounding.
    fn has_sums(&self, axis: usize, line: usize) -> bool {
        let mut sums = vec![[0.0; 2]; self.names[1 - axis].len()];
        for (place, weight) in &self.entries {
            sums[place[1 - axis]][usize::from(place[axis] == line)] +=
                weight.as_number().unwrap_or(0.0);
        }
        // The corner where two lines of totals meet is often left empty.
        let is_corner = |place: usize| shape::is_total(&self.names[1 - axis][place]);
        let fits = |(place, &[sum, stated]): (usize, &[f64; 2])| {
            (sum - stated).abs() <= 0.01 * stated.abs() || stated == 0.0 && is_corner(place)
        };
        self.names[axis].len() > 2
            && sums.iter().any(|it| it[1] != 0.0)
            && sums.iter().enumerate().all(fits)
    }

    /// Takes out a row and a column of sums. One alone must be called a total; two that add up prove it.
    fn drop_totals(&mut self, sink: &mut Sink) {
        let last = self.names.each_ref().map(|names| names.len().saturating_sub(1));
        let are_last_sums = self.has_sums(0, last[0]) && self.has_sums(1, last[1]);
        let lines = [0, 1].map(|axis| {
            match self.names[axis].iter().rposition(|name| shape::is_total(name)) {
                _ if are_last_sums => Some(last[axis]),
                Some(line) if !self.has_sums(axis, line) => {
                    let name = quote(&self.names[axis][line]);
                    sink.warn_once("total", || {
                        Fault::new(format_args!(
                            "{name} does not hold the sums of the others, and is read as a vertex"
                        ))
                    });
                    None
                }
                line => line,
            }
        });
        for (axis, line) in lines.into_iter().enumerate() {
            let Some(line) = line else { continue };
            self.names[axis].remove(line);
            self.entries.retain(|(place, _)| place[axis] != line);
            for (place, _) in &mut self.entries {
                place[axis] -= usize::from(place[axis] > line);
            }
        }
    }
}
