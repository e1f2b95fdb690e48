//! From a cell to a vertex: ids that pandas wrote as `2.0` and R as `1e+05`, missing ids,
//! accents, and a fast index.

use std::borrow::Cow;
use std::cell::OnceCell;

use hashbrown::hash_map::{Entry, HashMap};
use skein_scene::VertexId;

use super::columns::is_missing;
use super::rows::Cells;
use super::top::Table;
use crate::error::Parsed;
use crate::sink::Sink;
use crate::values;

/// Names that are numbers below this find their vertices in a list, which is faster than hashing.
const MAX_NUMBERED: usize = 1 << 22;
/// The bytes of the longest name that counts as short.
const SHORT_BYTES: usize = 12;

/// The whole number that a cell spells as pandas and NumPy spell a float: `2.0`, `2,0` or `2.0e+00`,
/// or as R spells a round one.
pub fn whole_float(cell: &str) -> Option<i64> {
    if let Some(number) = round_number(cell) {
        return Some(number);
    }
    let (whole, fraction) = cell.strip_prefix('-').unwrap_or(cell).split_once(['.', ','])?;
    let is_float = fraction == "0" || fraction.len() > 8 && fraction.contains("e+");
    let is_padded = whole.len() > 1 && whole.starts_with('0');
    if !is_float || !values::is_digits(whole) || is_padded {
        return None;
    }
    let number: f64 = cell.strip_suffix(",0").unwrap_or(cell).parse().ok()?;
    (number.fract() == 0.0 && number.abs() < 2_f64.powi(53)).then_some(number as i64)
}

/// The whole number that R writes as `1e+05` or `1.2e+07`, wherever that is shorter than its digits.
fn round_number(cell: &str) -> Option<i64> {
    let [b'1'..=b'9', .., b'e', b'+', b'0' | b'1', b'0'..=b'9'] =
        cell.trim_start_matches('-').as_bytes()
    else {
        return None;
    };
    let number = values::real(cell)?;
    (number.fract() == 0.0 && number.abs() < 2_f64.powi(53)).then_some(number as i64)
}

/// Whether a cell is a whole number as a program writes one, which `007` is not.
fn is_whole_number(cell: &str) -> bool {
    let digits = cell.strip_prefix('-').unwrap_or(cell);
    values::is_digits(digits) && (digits == "0" || !digits.starts_with('0'))
        || round_number(cell).is_some()
}

/// Whether a cell is a word for a missing value, such as `NA` or `nan`.
pub fn is_missing_word(cell: &str) -> bool {
    is_missing(cell) && cell.len() > 1
}

/// Whether a cell stood in quotes in its row. One that is a copy had quotes within it.
fn is_quoted(cell: &str, row: &str) -> bool {
    let offset = cell.as_ptr().addr().wrapping_sub(row.as_ptr().addr());
    row.get(..offset).is_none_or(|before| before.ends_with('"'))
}

/// Tells a missing end from a vertex called `NA`. It is missing if it is bare, and every other id
/// is in quotes or a number, as R writes them.
pub struct MissingEnds<'t, 'a> {
    table: &'t Table<'a>,
    ends: [usize; 2],
    /// Found at the first such word, since it takes a pass through the table.
    are_told_apart: OnceCell<bool>,
}

impl<'t, 'a> MissingEnds<'t, 'a> {
    pub fn new(table: &'t Table<'a>, ends: [usize; 2]) -> Self {
        Self { table, ends, are_told_apart: OnceCell::new() }
    }

    #[inline]
    pub fn has(&self, cell: &str, row: &str) -> bool {
        is_missing_word(cell)
            && !self.table.is_verbatim
            && !is_quoted(cell, row)
            && *self.are_told_apart.get_or_init(|| self.has_no_bare_names())
    }

    fn has_no_bare_names(&self) -> bool {
        let (mut rows, mut cells, mut has_ids) = (self.table.rows(), Cells::new(), false);
        while let Ok(Some(row)) = rows.next(&mut cells) {
            for cell in self.ends.iter().filter_map(|&end| cells.get(end)) {
                if is_quoted(cell, row) || is_whole_number(cell) || whole_float(cell).is_some() {
                    has_ids = true;
                } else if !cell.is_empty() && !is_missing_word(cell) {
                    return false;
                }
            }
        }
        has_ids
    }
}

/// The id that a cell stands for, in a column that `has_floats` or not.
pub fn id(cell: &str, has_floats: bool) -> Cow<'_, str> {
    match has_floats.then(|| whole_float(cell)).flatten() {
        Some(number) => number.to_string().into(),
        None => values::composed(cell),
    }
}

/// For each of these columns of ids, whether its floats stand for whole numbers.
pub fn float_columns<const N: usize>(table: &Table<'_>, columns: [usize; N]) -> Parsed<[bool; N]> {
    let (all, some) = (all_floats(table, columns)?, some_round_numbers(table, columns)?);
    Ok(std::array::from_fn(|column| all[column] || some[column]))
}

/// For each column, whether it holds only whole numbers, of which R wrote some as `1e+05`.
fn some_round_numbers<const N: usize>(table: &Table<'_>, columns: [usize; N]) -> Parsed<[bool; N]> {
    let (mut rows, mut cells) = (table.rows(), Cells::new());
    let mut are_whole = [!table.is_verbatim && rows.rest.contains("e+"); N];
    let mut has_round = [false; N];
    while are_whole.contains(&true)
        && let Some(text) = rows.next(&mut cells)?
    {
        for (place, cell) in columns.map(|column| cells.get(column)).into_iter().enumerate() {
            let Some(cell) = cell.filter(|it| !it.is_empty() && !is_missing_word(it)) else {
                continue;
            };
            are_whole[place] &= is_whole_number(cell) && !is_quoted(cell, text);
            has_round[place] |= round_number(cell).is_some();
        }
    }
    Ok(std::array::from_fn(|column| are_whole[column] && has_round[column]))
}

/// For each column, whether all its cells are whole numbers written as floats. One missing value is
/// enough to make pandas write a column so.
fn all_floats<const N: usize>(table: &Table<'_>, columns: [usize; N]) -> Parsed<[bool; N]> {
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
            let Some(cell) = cell.filter(|it| !it.is_empty() && !is_missing_word(it)) else {
                continue;
            };
            *is_float &= whole_float(cell).is_some() && (quotes_all || !is_quoted(cell, text));
        }
    }
    if !floats.contains(&true) {
        return Ok(floats);
    }
    // Beside a `1.1`, a `1.0` in the other column is a version, and is meant as it stands.
    let mut rows = table.rows();
    while rows.next(&mut cells)?.is_some() {
        let others = columns.iter().zip(floats).filter(|&(_, is_float)| !is_float);
        if others.filter_map(|(&column, _)| cells.get(column)).any(|cell| {
            cell.contains('.') && values::real(cell).is_some() && !is_whole_number(cell)
        }) {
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
