//! Tables of measured points, as a spreadsheet or a person writes them.

use std::path::Path;

use crate::FileError;

/// The rows of `N` numbers in a file.
///
/// Commas, semicolons or white space part them. With semicolons, a comma is a decimal comma.
/// Comments after `#` are skipped, and so are headings above the first row.
pub fn read_table<const N: usize>(path: &Path) -> Result<Vec<[f64; N]>, FileError> {
    let mut rows = Vec::new();
    for (index, line) in
        crate::text::read(path)?.replace("\r\n", "\n").split(['\n', '\r']).enumerate()
    {
        let line = line.split('#').next().unwrap_or_default().replace('−', "-");
        let line = if line.contains(';') { line.replace(',', ".") } else { line };
        let cells = line.split(|c: char| ",;\"".contains(c) || c.is_whitespace());
        let number = |cell: &str| cell.parse().ok().filter(|number: &f64| number.is_finite());
        let cells: Vec<Option<f64>> = cells.filter(|cell| !cell.is_empty()).map(number).collect();
        let is_heading = rows.is_empty() && cells.iter().flatten().count() * 2 < cells.len();
        if cells.is_empty() || is_heading {
            continue;
        }
        let row = cells.into_iter().collect::<Option<Vec<_>>>().and_then(|row| row.try_into().ok());
        let cause = || format!("a row must have {N} numbers, in metres, and nothing else");
        rows.push(row.ok_or_else(|| FileError::new(path, Some(index + 1), cause()))?);
    }
    Ok(rows)
}
