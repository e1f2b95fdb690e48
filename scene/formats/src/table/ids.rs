//! From a cell to a vertex: ids that pandas wrote as `2.0`, accents, and a fast index.

use std::borrow::Cow;

use hashbrown::hash_map::{Entry, HashMap};
use skein_scene::VertexId;

use super::rows::Cells;
use super::top::Table;
use crate::error::Parsed;
use crate::sink::Sink;
use crate::values;

/// Names that are numbers below this find their vertices in a list, which is faster than hashing.
const MAX_NUMBERED: usize = 1 << 22;
/// The bytes of the longest name that counts as short.
const SHORT_BYTES: usize = 12;

/// The whole number that a cell spells as pandas and NumPy spell a float: `2.0`, `2,0` or `2.0e+00`.
pub fn whole_float(cell: &str) -> Option<i64> {
    let (whole, fraction) = cell.strip_prefix('-').unwrap_or(cell).split_once(['.', ','])?;
    let is_float = fraction == "0" || fraction.len() > 8 && fraction.contains("e+");
    let is_padded = whole.len() > 1 && whole.starts_with('0');
    if !is_float || !values::is_digits(whole) || is_padded {
        return None;
    }
    let number: f64 = cell.strip_suffix(",0").unwrap_or(cell).parse().ok()?;
    (number.fract() == 0.0 && number.abs() < 2_f64.powi(53)).then_some(number as i64)
}

/// The id that a cell stands for, in a column that `has_floats` or not.
pub fn id(cell: &str, has_floats: bool) -> Cow<'_, str> {
    match has_floats.then(|| whole_float(cell)).flatten() {
        Some(number) => number.to_string().into(),
        None => values::composed(cell),
    }
}

/// For each of these columns of ids, whether all its cells are whole numbers written as floats. One
/// missing value is enough to make pandas write a column so.
pub fn float_columns<const N: usize>(table: &Table<'_>, columns: [usize; N]) -> Parsed<[bool; N]> {
    // Skein puts such an id in quotes, and pandas quotes a number only if it quotes everything.
    let quotes_all = table
        .sample
        .iter()
        .all(|row| row.text.starts_with('"') && row.text.trim_end().ends_with('"'));
    let (mut rows, mut cells, mut floats) = (table.rows(), Cells::new(), [!table.is_verbatim; N]);
    while floats.contains(&true)
        && let Some(text) = rows.next(&mut cells)?
    {
        for (is_float, cell) in floats.iter_mut().zip(columns.map(|column| cells.get(column))) {
            let Some(cell) = cell.filter(|cell| !cell.is_empty()) else { continue };
            let offset = cell.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
            let is_quoted = text.get(..offset).is_some_and(|before| before.ends_with('"'));
            *is_float &= whole_float(cell).is_some() && (quotes_all || !is_quoted);
        }
    }
    if !floats.contains(&true) {
        return Ok(floats);
    }
    // Beside a `1.1`, a `1.0` in the other column is a version, and is meant as it stands.
    let mut rows = table.rows();
    while rows.next(&mut cells)?.is_some() {
        let others = columns.iter().zip(floats).filter(|&(_, is_float)| !is_float);
        if others
            .filter_map(|(&column, _)| cells.get(column))
            .any(|cell| cell.contains('.') && values::real(cell).is_some())
        {
            return Ok([false; N]);
        }
    }
    Ok(floats)
}

/// Finds the vertices of numbers and short names with one look into memory, where the document's
/// own index takes three. In a large file that is most of the time that reading takes.
#[derive(Default)]
pub struct VertexIndex {
    by_number: Vec<Option<VertexId>>,
    /// The names are padded with 0xff, which UTF-8 never has.
    by_short_name: HashMap<[u8; SHORT_BYTES], VertexId>,
}

impl VertexIndex {
    /// The vertex of a cell in a column that `has_floats` or not. It is added if there is none.
    pub fn get(&mut self, cell: &str, has_floats: bool, sink: &mut Sink) -> Parsed<VertexId> {
        if has_floats { self.by_name(&id(cell, true), sink) } else { self.by_name(cell, sink) }
    }

    #[inline]
    fn by_name(&mut self, cell: &str, sink: &mut Sink) -> Parsed<VertexId> {
        if let Some(number) = small_number(cell) {
            if number >= self.by_number.len() {
                self.by_number.resize(number + 1, None);
            }
            return match self.by_number[number] {
                Some(id) => Ok(id),
                None => Ok(*self.by_number[number].insert(sink.vertex(cell)?)),
            };
        }
        let mut padded = [0xff; SHORT_BYTES];
        let Some(start) = padded.get_mut(..cell.len()) else {
            return sink.vertex(&id(cell, false));
        };
        start.copy_from_slice(cell.as_bytes());
        match self.by_short_name.entry(padded) {
            Entry::Occupied(known) => Ok(*known.get()),
            Entry::Vacant(new) => Ok(*new.insert(sink.vertex(&id(cell, false))?)),
        }
    }
}

/// A number below [`MAX_NUMBERED`] in its plain spelling: `007` is another vertex than `7`.
fn small_number(cell: &str) -> Option<usize> {
    if cell.len() > 7 || !matches!(cell.as_bytes(), [b'1'..=b'9', ..] | [b'0']) {
        return None;
    }
    let digit =
        |sum: usize, byte: u8| byte.is_ascii_digit().then(|| 10 * sum + usize::from(byte - b'0'));
    cell.bytes().try_fold(0, digit).filter(|&number| number < MAX_NUMBERED)
}
