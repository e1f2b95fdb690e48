//! Whether a matrix's first row and first column are names, where those may be numbers.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::columns::{entry, is_number};
use super::dialect::Convention;
use super::headers::{self, is_column_name};
use super::rows::Row;
use super::top::Table;
use crate::values;

/// What a first row is whose cells, after the corner, could all be entries.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FirstRow {
    Names,
    Entries,
    /// Either, with whether its numbers rise and exceed all the entries below, as years and codes do.
    Unclear {
        stands_out: bool,
    },
}

fn number(cell: &str) -> Option<f64> {
    values::real(entry(cell)?)
}

fn are_distinct<'a>(mut cells: impl Iterator<Item = &'a Cow<'a, str>>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|cell| seen.insert(cell))
}

/// Whether the rows, without their first `skip` cells, are a square that is symmetric or has a zero diagonal.
fn is_adjacency(rows: &[Row<'_>], skip: usize) -> bool {
    let at =
        |row: usize, column: usize| number(rows[row].cells.get(skip + column).map_or("", |it| it));
    let mut places = 0..rows.len();
    rows.iter().map(|row| row.cells.len()).max() == Some(skip + rows.len())
        && (places.clone().all(|row| at(row, row) == Some(0.0))
            || places.all(|row| (0..row).all(|column| at(row, column) == at(column, row))))
}

pub fn first_row(table: &Table<'_>) -> FirstRow {
    let (first, below) = (&table.sample[0].cells, &table.sample[1..]);
    let (corner, names) = (&first[0], &first[1..]);
    let is_word = !is_number(corner) && !corner.is_empty();
    if is_word && below.iter().all(|row| is_number(&row.cells[0])) {
        return FirstRow::Names;
    } else if names.len() < 2
        || below.is_empty()
        || !names.iter().all(|name| is_number(name))
        || !are_distinct(names.iter())
        || !are_distinct(below.iter().map(|row| &row.cells[0]))
        || is_adjacency(&table.sample, usize::from(is_word))
    {
        return FirstRow::Entries;
    }
    let entries = below.iter().flat_map(|row| &row.cells[1..]).filter_map(|cell| number(cell));
    let largest = entries.fold(0.0, f64::max);
    let numbers = names.iter().map(|name| number(name));
    let stands_out = numbers.clone().is_sorted() && numbers.clone().all(|it| it > Some(largest));
    let is_corner = is_word && (is_column_name(corner) || headers::names_source(corner));
    // A row of large entries can stand out too, but seldom above nothing but zeros and ones.
    if table.convention != Convention::EdgeList
        && (is_corner || is_word && stands_out && largest == 1.0 && names.len() > 2)
    {
        FirstRow::Names
    } else {
        FirstRow::Unclear { stands_out }
    }
}

/// Whether a first column of distinct numbers names the rows, although the matrix is square with it.
pub fn has_corner(top: &[Cow<'_, str>], body: &[Row<'_>]) -> bool {
    let side = body.iter().map(|row| row.cells[0].parse::<u64>().ok());
    let counts_rows = body.len() > 2 && side.clone().all(|it| it.is_some()) && side.is_sorted();
    headers::names_vertices(&top[0])
        || !is_number(&top[0]) && top.get(1).is_some_and(|name| is_number(name))
        || (counts_rows || headers::names_source(&top[0])) && !is_adjacency(body, 0)
}
