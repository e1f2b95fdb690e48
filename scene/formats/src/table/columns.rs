//! Giving a column's cells their type. One type must suit all, so `12` among words stays text.

use std::borrow::Cow;

use hashbrown::HashSet;
use skein_scene::{Value, key};

use crate::error::{Fault, Parsed, fail, quote};
use crate::{Decimal, Delimiter, Sink, values};

/// How people and programs say that a number is missing. In a column of numbers they stay text.
const MISSING: [&str; 10] = ["na", "n/a", "#n/a", "nan", "null", "none", "-", "?", "inf", "-inf"];
/// Columns that Skein acts on, whatever the case of their names.
const KNOWN: [&str; 9] =
    [key::LABEL, key::COLOR, key::SIZE, key::SHAPE, key::PINNED, key::WEIGHT, "x", "y", "z"];

/// The cells of a column that are not empty, each with the number of its element.
pub struct Column<'a> {
    pub name: String,
    pub cells: Vec<(u32, Cow<'a, str>)>,
}

/// A column for each cell of a header, with a name that no other has.
pub fn named<'a>(header: &[Cow<'_, str>]) -> Vec<Column<'a>> {
    let mut taken = HashSet::new();
    let columns = header.iter().zip(1..).map(|(cell, number)| {
        let known = KNOWN.into_iter().find(|known| known.eq_ignore_ascii_case(cell.trim()));
        let mut name = known.map_or_else(|| cell.to_string(), str::to_owned);
        while name.is_empty() || !taken.insert(name.clone()) {
            name = format!("{} {number}", if name.is_empty() { "column" } else { &name });
        }
        Column { name, cells: Vec::new() }
    });
    columns.collect()
}

/// How a table spells its numbers, as far as is known before a column is looked at.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub decimal: Option<Decimal>,
    pub delimiter: Delimiter,
}

impl Column<'_> {
    /// Its values, in order.
    pub fn values(
        &self,
        spelling: Spelling,
        sink: &mut Sink,
    ) -> Parsed<impl Iterator<Item = (u32, Value)> + use<'_>> {
        let texts = self.cells.iter().map(|(_, cell)| &**cell);
        let is_text = [key::LABEL, key::COLOR].contains(&self.name.as_str());
        let flags = !is_text && texts.clone().all(|text| values::boolean(text).is_some());
        let decimal = if is_text || flags { None } else { self.decimal(spelling, sink)? };
        let parse = move |text| decimal.and_then(|decimal| number(text, decimal));
        let reals = texts.clone().any(|text| matches!(parse(text), Some(Value::Real(_))));
        Ok(self.cells.iter().map(move |(element, text)| {
            let value = match parse(text) {
                Some(Value::Integer(whole)) if reals && whole.unsigned_abs() <= 1 << 53 => {
                    Value::Real(whole as f64)
                }
                Some(number) => number,
                None if flags => Value::Bool(values::boolean(text) == Some(true)),
                None => Value::from(&**text),
            };
            (*element, value)
        }))
    }

    /// The decimal mark of a column of numbers, or `None` if it is a column of text.
    pub fn decimal(&self, spelling: Spelling, sink: &mut Sink) -> Parsed<Option<Decimal>> {
        let is_missing = |text: &str| {
            !text.ends_with(|c: char| c.is_ascii_digit())
                && MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
        };
        let texts = self.cells.iter().map(|(_, cell)| &**cell).filter(|text| !is_missing(text));
        let misfit = |decimal| texts.clone().find(|text| number(text, decimal).is_none());
        let must_count = [key::WEIGHT, key::SIZE, "x", "y", "z"].contains(&self.name.as_str());

        let usual = spelling.decimal.unwrap_or(Decimal::Point);
        let marked = texts.clone().find(|text| text.contains([',', '.']));
        let other = marked.filter(|_| spelling.decimal.is_none());
        match (misfit(usual), other.filter(|_| misfit(Decimal::Comma).is_none())) {
            (None, None) => Ok(Some(usual)),
            (Some(_), Some(_)) => Ok(Some(Decimal::Comma)),
            (None, Some(_)) => self.settle(texts, spelling.delimiter, must_count, sink),
            (Some(_), None) if !must_count || !texts.clone().any(is_number) => Ok(None),
            (Some(_), None) => {
                // The mark that most cells fit, so that one bad cell does not spoil the rest.
                let fit = |mark| texts.clone().filter(|text| number(text, mark).is_some()).count();
                let commas = spelling.decimal.is_none() && fit(Decimal::Comma) > fit(usual);
                let decimal = if commas { Decimal::Comma } else { usual };
                let (text, name) = (misfit(decimal).unwrap_or_default(), &self.name);
                let cause = format_args!("the {name} {} is no number, and stays text", quote(text));
                sink.warn(Fault::at(text, cause));
                Ok(Some(decimal))
            }
        }
    }

    /// Chooses for a column in which all is like `1,234` or `1.234`, which either mark can read.
    fn settle<'a>(
        &self,
        mut texts: impl Iterator<Item = &'a str>,
        delimiter: Delimiter,
        must_count: bool,
        sink: &mut Sink,
    ) -> Parsed<Option<Decimal>> {
        let text = texts.find(|text| text.contains([',', '.'])).unwrap_or_default();
        let doubt = format!(
            "the mark in {} may begin a fraction or group thousands; --decimal point or \
             --decimal comma says which marks fractions",
            quote(text)
        );
        match (text.contains(','), delimiter == Delimiter::Semicolon) {
            (false, false) => Ok(Some(Decimal::Point)),
            (comma, true) => {
                sink.warn(Fault::at(text, format_args!("{doubt}. It was read as a fraction")));
                Ok(Some(if comma { Decimal::Comma } else { Decimal::Point }))
            }
            (true, false) if must_count => fail!(text, "{doubt}"),
            (true, false) => {
                sink.warn(Fault::at(text, format_args!("{doubt}. Its column stays text")));
                Ok(None)
            }
        }
    }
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
