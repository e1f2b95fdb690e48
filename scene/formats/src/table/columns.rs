//! Giving a column's cells their type. One type must suit all, so `12` among words stays text.

use std::borrow::Cow;

use hashbrown::HashSet;
use skein_scene::{Value, key};

use super::rows::Cells;
use crate::error::{Fault, Parsed, quote};
use crate::hints::{Answer, Decimal, Delimiter};
use crate::sink::Sink;
use crate::values;

/// How people and programs say that a number is missing.
const MISSING: [&str; 11] =
    ["na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "-", "?", "."];
/// Columns that Skein acts on, whatever the case of their names.
const KNOWN: [&str; 9] =
    [key::LABEL, key::COLOR, key::SIZE, key::SHAPE, key::PINNED, key::WEIGHT, "x", "y", "z"];

/// The cells of a column that are not empty, each with the number of its element.
pub struct Column<'a> {
    pub name: String,
    pub cells: Vec<(u32, Cow<'a, str>)>,
}

/// The columns of a table.
#[derive(Default)]
pub struct Columns<'a>(pub Vec<Column<'a>>);

impl<'a> Columns<'a> {
    /// A column for each cell of a header, with a name that no other has.
    pub fn of(header: &[Cow<'_, str>]) -> Self {
        let mut taken = HashSet::new();
        let columns = header.iter().zip(1..).map(|(cell, number)| {
            let known = KNOWN.into_iter().find(|known| known.eq_ignore_ascii_case(cell.trim()));
            let mut name = known.map_or_else(|| cell.to_string(), str::to_owned);
            while name.is_empty() || !taken.insert(name.clone()) {
                name = format!("{} {number}", if name.is_empty() { "column" } else { &name });
            }
            Column { name, cells: Vec::new() }
        });
        Self(columns.collect())
    }

    /// Takes an element's cells in the columns that are `wanted`, and adds any column that is new.
    pub fn push(
        &mut self,
        element: u32,
        cells: &mut Cells<'a>,
        wanted: impl Fn(usize) -> bool,
        sink: &mut Sink,
    ) -> Parsed {
        let unnamed = (self.0.len() + 1..=cells.len()).map(|number| format!("column {number}"));
        self.0.extend(unnamed.map(|name| Column { name, cells: Vec::new() }));
        for (index, cell) in cells.drain(..).enumerate() {
            if !cell.is_empty() && wanted(index) {
                self.0[index].push(element, cell, sink)?;
            }
        }
        Ok(())
    }
}

pub fn too_wide(row: &str, cells: usize, columns: usize) -> Fault {
    let fix = "put a cell that has the delimiter in it in quotes, or name another with --delimiter";
    Fault::at(row, format_args!("this row has {cells} cells and the header {columns}; {fix}"))
}

/// How a table spells its numbers, as far as is known before a column is looked at.
#[derive(Clone, Copy)]
pub struct NumberFormat {
    pub decimal: Option<Decimal>,
    pub delimiter: Delimiter,
}

impl<'a> Column<'a> {
    pub fn push(&mut self, element: u32, cell: Cow<'a, str>, sink: &mut Sink) -> Parsed {
        let copied = if let Cow::Owned(text) = &cell { text.len() } else { 0 };
        sink.charge((2 * size_of::<(u32, Cow<'_, str>)>() + copied) as u64)?;
        self.cells.push((element, cell));
        Ok(())
    }

    /// The column's values, in order. Among numbers, `NA` and its like are no value.
    pub fn values(
        &self,
        format: NumberFormat,
        sink: &mut Sink,
    ) -> Parsed<impl Iterator<Item = (u32, Value)> + use<'_, 'a>> {
        let texts = self.cells.iter().map(|(_, cell)| &**cell);
        let is_text = [key::LABEL, key::COLOR].contains(&self.name.as_str());
        let flags = !is_text && texts.clone().all(|text| values::boolean(text).is_some());
        let decimal = if is_text || flags { None } else { self.decimal(format, sink)? };
        let parse = move |text| decimal.and_then(|decimal| number(text, decimal));
        let reals = texts.clone().any(|text| matches!(parse(text), Some(Value::Real(_))));
        let has_numbers = texts.clone().any(|text| parse(text).is_some());
        Ok(self.cells.iter().filter_map(move |(element, text)| {
            let value = match parse(text) {
                None if has_numbers && is_missing(text) => return None,
                Some(Value::Integer(whole)) if reals && whole.unsigned_abs() <= 1 << 53 => {
                    Value::Real(whole as f64)
                }
                Some(number) => number,
                None if flags => Value::Bool(values::boolean(text) == Some(true)),
                None => Value::from(&**text),
            };
            Some((*element, value))
        }))
    }

    /// The decimal mark of a column of numbers, or `None` if it is a column of text.
    pub fn decimal(&self, format: NumberFormat, sink: &mut Sink) -> Parsed<Option<Decimal>> {
        let texts = self
            .cells
            .iter()
            .map(|(_, cell)| &**cell)
            .filter(|text| !is_missing(text) && !is_infinite(text));
        let fits = |text, decimal| {
            decimal == Decimal::Point && is_plain_number(text) || number(text, decimal).is_some()
        };
        let misfit = |decimal| texts.clone().find(|text| !fits(text, decimal));
        let must_count = must_be_numbers(&self.name);

        let usual = format.decimal.unwrap_or(Decimal::Point);
        let marked = texts.clone().find(|text| text.contains([',', '.']));
        let other = marked.filter(|_| format.decimal.is_none());
        match (misfit(usual), other.filter(|_| misfit(Decimal::Comma).is_none())) {
            (None, None) => Ok(Some(usual)),
            (Some(_), Some(_)) => Ok(Some(Decimal::Comma)),
            (None, Some(_)) => self.settle(texts, format.delimiter, must_count, sink),
            (Some(_), None) if !must_count || !texts.clone().any(is_number) => Ok(None),
            (Some(_), None) => {
                // The mark that most cells fit, so that one bad cell does not spoil the rest.
                let fit = |mark| texts.clone().filter(|text| number(text, mark).is_some()).count();
                let commas = format.decimal.is_none() && fit(Decimal::Comma) > fit(usual);
                let decimal = if commas { Decimal::Comma } else { usual };
                let (text, name) = (misfit(decimal).unwrap_or_default(), &self.name);
                let cause = format_args!("the {name} {} is no number, and stays text", quote(text));
                sink.warn(Fault::at(text, cause));
                Ok(Some(decimal))
            }
        }
    }

    /// Chooses for a column in which all is like `1,234` or `1.234`, which either mark can read.
    fn settle<'t>(
        &self,
        mut texts: impl Iterator<Item = &'t str>,
        delimiter: Delimiter,
        must_count: bool,
        sink: &mut Sink,
    ) -> Parsed<Option<Decimal>> {
        let text = texts.find(|text| text.contains([',', '.'])).unwrap_or_default();
        let doubt = format!("the mark in {} may begin a fraction or group thousands", quote(text));
        match (text.contains(','), delimiter == Delimiter::Semicolon) {
            (false, false) => Ok(Some(Decimal::Point)),
            // Spreadsheets split cells at semicolons where the comma marks fractions.
            (true, true) => Ok(Some(Decimal::Comma)),
            _ if must_count => Err(Fault::at(text, doubt)
                .asking([Decimal::Point, Decimal::Comma].map(Answer::Decimal))),
            _ => {
                let fix =
                    "Its column stays text, unless --decimal says which mark begins fractions";
                sink.warn(Fault::at(text, format_args!("{doubt}. {fix}")));
                Ok(None)
            }
        }
    }
}

/// Whether a column is useless as text, so that a doubt about its numbers is worth a question.
pub fn must_be_numbers(name: &str) -> bool {
    [key::WEIGHT, key::SIZE, "x", "y", "z"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name.trim()))
}

pub fn is_missing(text: &str) -> bool {
    text.len() < 5
        && !text.ends_with(|c: char| c.is_ascii_digit())
        && MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// A quick test for the commonest numbers, such as `12` and `0.5`, which saves parsing them twice.
fn is_plain_number(text: &str) -> bool {
    let points = text.bytes().try_fold(0, |points, byte| {
        (byte.is_ascii_digit() || byte == b'.').then(|| points + u32::from(byte == b'.'))
    });
    text.len() < 18
        && points.is_some_and(|points| points < 2)
        && matches!(text.as_bytes(), [b'1'..=b'9', ..] | [b'0'] | [b'0', b'.', ..])
}

fn is_infinite(text: &str) -> bool {
    text.ends_with(['f', 'F', 'y', 'Y']) && text.parse::<f64>().is_ok()
}

/// Whether either decimal mark makes a number of the text.
pub fn is_number(text: &str) -> bool {
    values::real(text).is_some()
        || [Decimal::Point, Decimal::Comma].iter().any(|&mark| number(text, mark).is_some())
}

/// A number whose thousands may be grouped, by the other mark, a space or an apostrophe.
pub fn number(text: &str, decimal: Decimal) -> Option<Value> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if (decimal == Decimal::Point || !text.contains('.'))
        && let Some(number) = values::untyped_number(text)
    {
        return Some(number);
    }
    let text = text.trim();
    let (sign, text) = text.strip_prefix(['-', '−']).map_or(("", text), |rest| ("-", rest));
    let (whole, fraction) = text.split_once(mark).map_or((text, None), |it| (it.0, Some(it.1)));
    let mut groups = whole.split([other, ' ', '\u{a0}', '\u{202f}', '\'', '’']);
    let first = groups.next()?;
    let mut plain = format!("{sign}{first}");
    for group in groups {
        let leads = values::is_digits(first) && first.len() <= 3 && !first.starts_with('0');
        if !leads || group.len() != 3 || !values::is_digits(group) {
            return None;
        }
        plain += group;
    }
    plain.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
    values::untyped_number(&plain)
}

/// The number that a cell of a matrix stands for, as text. People also tick a cell, or leave it empty.
pub fn entry(cell: &str) -> Option<&str> {
    match cell {
        _ if is_number(cell) => Some(cell),
        "x" | "X" | "✓" | "✔" => Some("1"),
        _ if cell.is_empty() || is_missing(cell) => Some("0"),
        _ => values::boolean(cell).map(|flag| if flag { "1" } else { "0" }),
    }
}
