//! Sparse, symmetric matrices: their linear systems, and their least eigenvectors.
//!
//! Libraries of linear algebra fuse operations where the processor can, and cannot be stopped, so
//! they would not keep this crate's promise.

mod dense;
mod eigen;
mod preconditioner;
mod solve;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::Error;
use crate::error::require;

/// How far an entry may be from its mirror image, as a share of it.
const MAX_ASYMMETRY: f64 = 1e-12;

/// A square, symmetric matrix of finite numbers, by rows.
#[derive(Debug)]
pub struct Matrix {
    starts: Vec<u32>,
    /// Rising within each row.
    columns: Vec<u32>,
    values: Vec<f64>,
}

impl Matrix {
    /// The most memory that making a matrix takes, and more than it holds afterward.
    pub fn bytes_for(size: usize, entries: usize) -> usize {
        4 * size + 40 * entries
    }

    /// The matrix with these entries. Those in one place add up.
    pub fn new(size: usize, rows: &[u32], columns: &[u32], values: &[f64]) -> Result<Self, Error> {
        require(rows.len() == values.len() && columns.len() == values.len(), || {
            "there must be a row and a column for each value".into()
        })?;
        let last = rows.iter().chain(columns).max();
        require(last.is_none_or(|&last| (last as usize) < size), || {
            format!("a matrix of size {size} has no row or column {}", last.unwrap_or(&0))
        })?;
        let places = rows.iter().copied().zip(columns.iter().copied());
        let mut entries: Vec<_> = places.zip(values.iter().copied()).collect();
        entries.sort_by_key(|&(place, _)| place);
        let mut matrix =
            Self { starts: vec![0; size + 1], columns: Vec::new(), values: Vec::new() };
        for same in entries.chunk_by(|a, b| a.0 == b.0) {
            let (row, column) = same[0].0;
            matrix.starts[row as usize + 1] += 1;
            matrix.columns.push(column);
            matrix.values.push(same.iter().map(|entry| entry.1).sum());
        }
        (0..size).for_each(|row| matrix.starts[row + 1] += matrix.starts[row]);
        require_finite(&matrix.values, "the matrix")?;
        matrix.check_symmetry().map(|()| matrix)
    }

    /// How many rows it has.
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        4 * self.starts.len() + 12 * self.values.len()
    }

    fn places(&self, row: usize) -> Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    /// Each column with its value.
    fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let (columns, values) = (&self.columns[self.places(row)], &self.values[self.places(row)]);
        columns.iter().map(|&column| column as usize).zip(values.iter().copied())
    }

    fn get(&self, row: usize, column: usize) -> f64 {
        let found = self.columns[self.places(row)].binary_search(&(column as u32));
        found.map_or(0.0, |place| self.values[self.places(row).start + place])
    }

    fn times(&self, vector: &[f64]) -> Vec<f64> {
        let product = |row| self.row(row).map(|(column, value)| value * vector[column]).sum();
        (0..self.size()).map(product).collect()
    }

    fn check_symmetry(&self) -> Result<(), Error> {
        for row in 0..self.size() {
            for (column, value) in self.row(row) {
                let mirrored = self.get(column, row);
                require((value - mirrored).abs() <= MAX_ASYMMETRY * value.abs(), || {
                    format!(
                        "the matrix is not symmetric: it has {value} at ({row}, {column}), and \
                         {mirrored} at ({column}, {row})"
                    )
                })?;
            }
        }
        Ok(())
    }
}

fn require_finite(numbers: &[f64], what: &str) -> Result<(), Error> {
    require(numbers.iter().all(|number| number.is_finite()), || {
        format!("{what} has a number that is not finite")
    })
}
