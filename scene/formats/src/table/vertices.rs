//! Tables that have a vertex in each row.

use hashbrown::HashSet;
use skein_scene::VertexId;

use super::columns::{self, Columns};
use super::headers::{self, is_column_name, is_id_name};
use super::ids::{self, whole_float};
use super::rows::Cells;
use super::times;
use super::top::Table;
use crate::error::{Fault, Parsed, fail};
use crate::hints::{Answer, Hints};
use crate::sink::{Row, Sink};

/// How many columns are tried as the ids.
const MAX_COLUMNS: usize = 200;

/// The column of the ids, by its header. A `name` or a `label` beside a first column of another
/// name is not the id, as in igraph.
fn named_id_column(table: &Table<'_>) -> usize {
    let is_id = |&column: &usize| {
        !matches!(headers::plain_name(table.name(column)).as_str(), "name" | "label")
            || table.index_columns() > 0
    };
    headers::id_column(&table.header).filter(is_id).unwrap_or(0)
}

/// The column of the ids in a table that stands alone.
pub fn id_column(table: &Table<'_>, hints: &Hints) -> Parsed<usize> {
    let first = &table.sample[0];
    if !table.has_header()
        && hints.header.is_none()
        && !first.cells.iter().any(|cell| columns::is_number(cell))
    {
        let cause = "the first row may be a vertex, or the columns' names";
        return Err(
            Fault::at(first.text, cause).asking([Answer::Header(true), Answer::Header(false)])
        );
    }
    if let Some(wanted) = &hints.id_column {
        return table.find_column(wanted, "--id-column");
    }
    let is_key = |&column: &usize| {
        let cells = table.body().iter().filter_map(|row| row.cells.get(column));
        cells.filter(|cell| !cell.is_empty()).collect::<HashSet<_>>().len() == table.body().len()
    };
    let (named, keys) =
        (named_id_column(table), (0..table.width().min(MAX_COLUMNS)).filter(is_key));
    if is_id_name(table.name(named)) || is_key(&named) || keys.clone().next().is_none() {
        return Ok(named);
    }
    let answers = keys.take(8).map(|column| Answer::IdColumn(table.column_name(column)));
    Err(Fault::at(first.text, "the first column's values repeat, so the ids must be in another")
        .asking(answers))
}

/// The column whose values are the edges' `ends`, or `None` if no column has half as many of them
/// as it could. The ends also tell whether the first row is a header.
pub fn matching_column(
    table: &mut Table<'_>,
    ends: &HashSet<String>,
    hints: &Hints,
) -> Parsed<Option<usize>> {
    let as_end = |cell: &str| {
        ends.get(cell).or_else(|| ends.get(&*ids::id(cell, whole_float(cell).is_some())))
    };
    // For each column: the ends that it has, and whether it has one twice.
    let mut found = vec![(HashSet::new(), false); table.width().min(MAX_COLUMNS)];
    let (mut rows, mut cells, mut count) = (table.rows(), Cells::new(), 0);
    while rows.next(&mut cells)?.is_some() {
        count += 1;
        for ((seen, repeats), cell) in found.iter_mut().zip(&cells) {
            *repeats = *repeats || as_end(cell).is_some_and(|end| !seen.insert(end));
        }
    }
    let score = |column: usize| found.get(column).map_or(0, |(seen, _)| seen.len());
    let best = (0..found.len()).filter(|&column| !found[column].1).map(score).max().unwrap_or(0);
    let rivals: Vec<_> =
        (0..found.len()).filter(|&column| !found[column].1 && score(column) == best).collect();
    let named = named_id_column(table);
    let is_stated = is_id_name(table.name(named));
    // A column of row numbers matches numbered ends by chance.
    let is_index = named < table.index_columns();
    let are_equal = |&other: &usize| {
        table.body().iter().all(|row| {
            row.cells.get(other).map(|it| as_end(it))
                == row.cells.get(rivals[0]).map(|it| as_end(it))
        })
    };
    let column = match &hints.id_column {
        Some(wanted) => table.find_column(wanted, "--id-column")?,
        None if is_stated && score(named) > 0 && 2 * score(named) >= best => named,
        None if !is_index && score(named) > 0 && score(named) >= best => named,
        None if 2 * best < ends.len().min(count) || best == 0 => return Ok(None),
        None if rivals.iter().all(are_equal) => rivals[rivals.len() - 1],
        None => {
            let answers =
                rivals.iter().take(8).map(|&column| Answer::IdColumn(table.column_name(column)));
            return Err(Fault::at(
                table.sample[0].text,
                "several columns of the vertex table hold the edges' ends",
            )
            .asking(answers));
        }
    };
    let first = &table.sample[0].cells;
    let is_no_end = first.get(column).is_none_or(|cell| as_end(cell).is_none());
    if !table.has_header()
        && hints.header.is_none()
        && is_no_end
        && !first.iter().any(|cell| columns::is_number(cell))
    {
        if score(column) + 1 < count
            && !first.iter().any(|cell| is_column_name(cell))
            && first.len() < 3
        {
            let cause = "the first row may be a vertex that has no edges, or the columns' names";
            return Err(Fault::at(table.sample[0].text, cause)
                .asking([Answer::Header(true), Answer::Header(false)]));
        }
        table.take_first_row_as_header();
    }
    Ok(Some(column))
}

/// The column of the ids in a table that was named as the vertices', though none matches the ends.
pub fn unmatched_column(table: &Table<'_>, has_ends: bool) -> Parsed<usize> {
    let named = named_id_column(table);
    if !has_ends || is_id_name(table.name(named)) {
        return Ok(named);
    }
    let answers =
        (0..table.width().min(8)).map(|column| Answer::IdColumn(table.column_name(column)));
    Err(Fault::at(table.sample[0].text, "no column of the vertex table holds the edges' ends")
        .asking(answers))
}

/// `ends` are some ids as the edges spell them. `time_columns` are those that the hints name.
pub fn read(
    table: &Table<'_>,
    id_column: usize,
    ends: &HashSet<String>,
    time_columns: Option<Vec<usize>>,
    sink: &mut Sink,
) -> Parsed {
    let (mut rows, mut cells, mut columns) =
        (table.rows(), Cells::new(), Columns::of(&table.header));
    let [has_floats] = ids::float_columns(table, [id_column])?;
    let is_as_edges_have_it = table
        .body()
        .iter()
        .filter_map(|row| row.cells.get(id_column))
        .any(|cell| whole_float(cell).is_some() && ends.contains(&**cell));
    let index_columns = table.index_columns();
    while let Some(text) = rows.next(&mut cells)? {
        let Some(name) = cells.get(id_column).filter(|name| !name.is_empty()) else {
            fail!(text, "this row has no id");
        };
        let id = sink
            .new_vertex(&ids::id(name, has_floats && !is_as_edges_have_it))
            .map_err(|fault| fault.or_at(text))?;
        if table.has_header() && cells.len() > table.header.len() {
            return Err(columns::too_wide(text, cells.len(), table.header.len()));
        }
        columns.push(
            id.0,
            &mut cells,
            |column| column != id_column && column >= index_columns,
            sink,
        )?;
    }

    let mut values = vec![Row::new(); sink.document().vertex_slots()];
    for (name, timed) in times::take(table, &mut columns.0, (time_columns, values.len()), sink)? {
        timed
            .into_iter()
            .try_for_each(|(id, value)| sink.vertex_value(VertexId(id), &name, value))?;
    }
    for column in &columns.0 {
        sink.charge(
            2 * size_of::<(String, skein_scene::Value)>() as u64 * column.cells.len() as u64,
        )?;
        for (vertex, value) in column.values(table.numbers, sink)? {
            values[vertex as usize].push((column.name.as_str().into(), value));
        }
    }
    (0..).zip(values).try_for_each(|(vertex, mut row)| sink.vertex_row(VertexId(vertex), &mut row))
}
