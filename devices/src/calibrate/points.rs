//! Tables of measured points, as a spreadsheet or a person writes them.

use std::path::Path;

use crate::FileError;

/// The numbers in these `columns` of a file, for each row.
///
/// Commas, semicolons or white space part the cells. With semicolons, a comma is a decimal comma.
/// If a heading names the columns, they may be in any order and among others.
pub fn read_table<const N: usize>(
    path: &Path,
    columns: [&str; N],
) -> Result<Vec<[f64; N]>, FileError> {
    parse(&crate::text::read(path)?, columns)
        .map_err(|(line, cause)| FileError::new(path, Some(line), cause))
}

pub(super) fn parse<const N: usize>(
    text: &str,
    columns: [&str; N],
) -> Result<Vec<[f64; N]>, (usize, String)> {
    let number = |cell: &String| cell.parse().ok().filter(|number: &f64| number.is_finite());
    let names = columns.join(", ");
    let (mut rows, mut places, mut heading) = (Vec::new(), None::<Vec<usize>>, None);
    for (line, text) in (1..).zip(text.replace("\r\n", "\n").split(['\n', '\r'])) {
        let cells = cells(text);
        if cells.iter().all(String::is_empty) {
            continue;
        } else if rows.is_empty() && places.is_none() && cells.iter().all(|c| number(c).is_none()) {
            let place = |name: &&str| cells.iter().position(|cell| cell == name);
            (places, heading) = (columns.iter().map(place).collect(), Some(line));
            continue;
        }
        let row: Option<Vec<f64>> = match (&places, heading) {
            (Some(places), _) => places.iter().map(|&place| number(cells.get(place)?)).collect(),
            (None, Some(line)) => return Err((line, format!("a heading must name {names}"))),
            (None, None) => cells.iter().map(number).collect(),
        };
        let row = row.and_then(|row| row.try_into().ok());
        rows.push(row.ok_or_else(|| (line, format!("a row needs a number for each of {names}")))?);
    }
    Ok(rows)
}

/// A line's cells, in lower case. A comment starts with `# `, which a spreadsheet's `#REF!` does not.
fn cells(line: &str) -> Vec<String> {
    let line = line.split("# ").next().unwrap_or_default().replace('−', "-").to_lowercase();
    let cells: Vec<&str> = match [';', '\t', ','].into_iter().find(|&mark| line.contains(mark)) {
        Some(mark) => line.split(mark).collect(),
        None => line.split_whitespace().collect(),
    };
    cells.iter().map(|cell| cell.trim().trim_matches('"').replace(',', ".")).collect()
}
