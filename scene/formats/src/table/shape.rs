//! Whether a table is a matrix, and where that has its names.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::columns::{entry, is_number};
use super::dialect::Convention;
use super::headers::{self, end_columns, is_id_name, paired_columns, plain_name};
use super::margins::{self, FirstRow};
use super::rows::{Cells, Row, Rows};
use super::top::{HeaderPlace, Table};
use crate::values;

/// Names of a row or a column of sums.
const TOTALS: [&str; 20] = [
    "total",
    "totals",
    "sum",
    "sums",
    "all",
    "grandtotal",
    "rowtotal",
    "columntotal",
    "coltotal",
    "rowsum",
    "colsum",
    "summe",
    "gesamt",
    "totaal",
    "totale",
    "suma",
    "somme",
    "итого",
    "合計",
    "合计",
];

/// How sure it is that a table is a matrix.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Likelihood {
    /// The table can be read as a matrix, but nothing suggests that.
    Possible,
    /// The table looks like a matrix, and like another kind of table too.
    Likely,
    Certain,
}

/// A table whose cells are entries, apart from any names along its top and its side.
pub struct MatrixShape<'a> {
    /// The columns' names, without the corner.
    pub top: Option<Cells<'a>>,
    /// Whether each row begins with its name.
    pub has_side: bool,
    /// The rows of entries.
    pub body: Rows<'a>,
    pub columns: usize,
    /// Whether the first row, which is taken for entries, may as well be the columns' names.
    pub may_have_top: bool,
    /// Whether its numbers are also unlike the entries below.
    first_row_stands_out: bool,
    /// Whether the corner calls the rows sources, so that the columns are vertices of the same kind.
    pub has_sources: bool,
}

pub fn is_zero(entry: &str) -> bool {
    entry.bytes().all(|byte| b"0.,-".contains(&byte)) || values::real(entry) == Some(0.0)
}

pub fn is_total(name: &str) -> bool {
    TOTALS.contains(&plain_name(name).as_str())
}

/// Whether a column has a row's name as R's `make.names` leaves it, or R's name for a nameless column.
pub fn is_r_name(column: &str, row: &str, place: usize) -> bool {
    let plain = plain_name(row);
    [plain.as_str(), &format!("x{plain}"), &format!("v{}", place + 1)]
        .contains(&plain_name(column).as_str())
}

impl<'a> MatrixShape<'a> {
    /// The shape that the table has if it is a matrix, or `None` if its first rows cannot be one.
    pub fn of(table: &Table<'a>, header: Option<bool>) -> Option<Self> {
        let first = &table.sample[0];
        let are_entries = |row: &Row<'_>| row.cells[1..].iter().all(|cell| entry(cell).is_some());
        let below = &table.sample[1..];
        let first_row = match header {
            _ if table.header_place == HeaderPlace::Comment => FirstRow::Entries,
            Some(false) => FirstRow::Entries,
            None if !table.has_header() && are_entries(first) => margins::first_row(table),
            _ => FirstRow::Names,
        };
        let has_top_row = first_row == FirstRow::Names;
        let body = if has_top_row { below } else { &table.sample[..] };
        if body.is_empty() || !body.iter().all(are_entries) {
            return None;
        }
        let mut top = match table.has_header() {
            true => Some(table.header.clone()),
            false => has_top_row.then(|| first.cells.clone()),
        };
        let widest = body.iter().map(|row| row.cells.len()).max()?;
        let keys: HashSet<_> = body.iter().map(|row| &row.cells[0]).collect();
        let has_side = body.iter().any(|row| entry(&row.cells[0]).is_none())
            || top.as_ref().is_some_and(|top| {
                let is_square_without = body.len() == top.len() && widest == top.len();
                top[0].is_empty()
                    || widest > top.len()
                    || keys.len() == body.len()
                        && (!is_square_without || margins::has_corner(top, body))
            });
        let has_sources = top.as_ref().is_some_and(|top| headers::names_source(&top[0]));
        if let Some(top) = top.as_mut().filter(|top| has_side && widest <= top.len()) {
            top.remove(0);
        }
        let columns = top.as_ref().map_or(widest - usize::from(has_side), Vec::len);
        let body = if has_top_row { first.below } else { first.from_here };
        (columns > 0).then_some(Self {
            top,
            has_side,
            body,
            columns,
            may_have_top: matches!(first_row, FirstRow::Unclear { .. }),
            first_row_stands_out: first_row == FirstRow::Unclear { stands_out: true },
            has_sources,
        })
    }

    /// Whether it has several columns, and either a name of its own for each row or as many rows as columns.
    pub fn is_worth_offering(&self) -> bool {
        let sample = self.body.sample(100).unwrap_or_default();
        let names: HashSet<_> = sample.iter().map(|row| &row.cells[0]).collect();
        self.columns > 1 && sample.len() == if self.has_side { names.len() } else { self.columns }
    }

    pub fn likelihood(&self, table: &Table<'_>) -> Likelihood {
        // One row more than a square with its totals has is enough to tell.
        let (mut rows, mut cells, mut names) = (self.body, Cells::new(), Vec::new());
        while names.len() < self.columns + 3
            && let Ok(Some(_)) = rows.next(&mut cells)
        {
            names.push(cells.swap_remove(0));
        }
        let sample = self.body.sample(100).unwrap_or_default();
        let number = |cell: &Cow<'_, str>| {
            entry(cell)
                .map(|it| if is_zero(it) { 0.0 } else { values::real(it).unwrap_or(f64::MAX) })
        };
        let grid: Vec<Vec<f64>> = sample
            .iter()
            .map(|row| row.cells[usize::from(self.has_side)..].iter().filter_map(number).collect())
            .collect();
        let at = |row: usize, column: usize| grid[row].get(column).copied().unwrap_or(0.0);
        let has_totals =
            self.top.as_ref().and_then(|top| top.last()).is_some_and(|name| is_total(name));
        let inner = self.columns - usize::from(has_totals);
        let inner_rows =
            grid.len() - usize::from(sample.last().is_some_and(|row| is_total(&row.cells[0])));
        let is_binary = grid[..inner_rows]
            .iter()
            .all(|row| row.iter().take(inner).all(|&it| it == 0.0 || it == 1.0));
        let has_zeros = grid.iter().any(|row| row.len() < self.columns || row.contains(&0.0));
        let is_square = names.len() == self.columns;
        let is_hollow = is_square && (0..grid.len()).all(|row| at(row, row) == 0.0);
        let is_symmetric =
            is_square && (0..grid.len()).all(|row| (0..row).all(|it| at(row, it) == at(it, row)));
        let is_even =
            sample.iter().all(|row| row.cells.len() == self.columns + usize::from(self.has_side));
        let has_words = self.has_side && !names.iter().any(|name| is_number(name));
        let is_list = table.convention == Convention::EdgeList;

        if let (Some(top), true) = (&self.top, self.has_side) {
            let without_totals = |names: &[Cow<'_, str>]| -> HashSet<String> {
                names
                    .iter()
                    .filter(|name| !is_total(name))
                    .map(|name| values::composed(name).into_owned())
                    .collect()
            };
            let (across, down) = (without_totals(top), without_totals(&names));
            let has_r_names = is_square
                && has_words | top[0].starts_with('X')
                && (0..)
                    .zip(top.iter().zip(&names))
                    .all(|(place, (column, row))| is_r_name(column, row, place));
            let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
            if across.len() > 1 && are_distinct && (across == down || has_r_names) {
                return Likelihood::Certain;
            } else if end_columns(&table.header).is_some() || inner < 2 || !are_distinct {
                return Likelihood::Possible;
            }
            let are_attributes = is_id_name(table.name(0))
                || top.iter().any(|name| {
                    headers::is_column_name(name) || matches!(plain_name(name).as_str(), "x" | "y")
                });
            let is_marked = is_binary || table.index_columns() > 0 && has_zeros && inner > 2;
            // pandas numbers the nameless columns of any table from 0, beside a nameless index.
            let are_nameless = table.index_columns() > 0
                && (0..).zip(top).all(|(place, name)| name.parse() == Ok(place));
            // Two or three bare numbers above edges count the vertices and the edges.
            let first = &table.sample[0];
            let are_counts =
                inner < 3 && is_number(&first.cells[0]) && !first.text.starts_with('"');
            let are_numbered = top.iter().take(inner).all(|name| is_number(name))
                && !are_nameless
                && !are_counts
                && (!is_list || inner > 3);
            // Counts are often zero, in more than one column. An edge's ends seldom are.
            let zeros = |column| (0..grid.len()).filter(|&row| at(row, column) == 0.0).count();
            let zeros: Vec<_> = (0..inner).map(zeros).filter(|&count| count > 0).collect();
            let is_sparse = zeros.len() > 1
                && 4 * zeros.iter().sum::<usize>() >= inner * grid.len()
                && (inner > 2 || table.index_columns() == 0);
            return match (has_words, across.is_disjoint(&down)) {
                (true, true) if is_marked && has_zeros && !are_attributes => Likelihood::Certain,
                (true, false) => Likelihood::Likely,
                _ if are_numbered => Likelihood::Likely,
                _ if (is_binary && has_zeros || is_sparse)
                    && paired_columns(&table.header).is_empty()
                    && !are_attributes =>
                {
                    Likelihood::Likely
                }
                _ => Likelihood::Possible,
            };
        }
        match self.columns {
            _ if !is_even || end_columns(&table.header).is_some() => Likelihood::Possible,
            3.. if is_hollow && (is_binary || is_symmetric) => Likelihood::Certain,
            5.. if is_square
                && (self.top.is_none() && !self.has_side
                    || is_hollow
                    || is_binary
                    || is_symmetric) =>
            {
                Likelihood::Certain
            }
            _ if is_list && self.columns < 5 => Likelihood::Possible,
            3.. if is_hollow || is_symmetric && self.columns > 3 => Likelihood::Likely,
            3.. if is_binary && has_zeros && grid.len() > 2 => Likelihood::Likely,
            4.. if self.first_row_stands_out && has_zeros => Likelihood::Likely,
            4 if is_square && self.top.is_none() => Likelihood::Likely,
            _ => Likelihood::Possible,
        }
    }
}
