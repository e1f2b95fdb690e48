//! Gephi's notation for times: groups in brackets, as in `<[1, 2]; (5, Infinity]>`.

use super::interval::Interval;
use super::moment::{Clock, TimeError, Zone};

/// One group of items, each as it is written.
#[derive(Debug)]
pub(super) struct Group<'a> {
    /// Whether a round bracket stands before it, and after it.
    pub is_open: [bool; 2],
    pub items: Vec<&'a str>,
}

/// The groups of a text, whose meaning is still to be settled.
#[derive(Debug)]
pub struct Groups<'a>(pub(super) Vec<Group<'a>>);

impl<'a> Groups<'a> {
    /// Text with no brackets is one group of one item.
    pub fn of(text: &'a str) -> Result<Self, TimeError> {
        let whole = text.trim();
        let inner = whole.strip_prefix('<').and_then(|it| it.strip_suffix('>')).map(str::trim);
        let mut rest = inner.unwrap_or(whole);
        if rest.is_empty() || inner.is_some_and(|it| it.eq_ignore_ascii_case("empty")) {
            return Ok(Self(Vec::new()));
        } else if !rest.starts_with(['[', '(']) {
            return Ok(Self(vec![Group { is_open: [false; 2], items: vec![rest] }]));
        }
        let mut groups = Vec::new();
        while !rest.is_empty() {
            let unclosed = || TimeError::about(rest, "is not like `[1, 2]; [5, 9]`");
            let (group, after) = take_group(rest).ok_or_else(unclosed)?;
            groups.push(group);
            rest =
                after.trim_start_matches(|it: char| it == ';' || it == ',' || it.is_whitespace());
        }
        Ok(Self(groups))
    }

    /// How many items each group has.
    pub fn sizes(&self) -> impl ExactSizeIterator<Item = usize> {
        self.0.iter().map(|group| group.items.len())
    }
}

/// The group that the text starts with, and what follows it. Quotes hide commas and brackets.
fn take_group(text: &str) -> Option<(Group<'_>, &str)> {
    let body = text.strip_prefix(['[', '('])?;
    let (mut items, mut start, mut quote) = (Vec::new(), 0, None);
    let mut bytes = body.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (byte, quote) {
            (b'\\', Some(_)) => drop(bytes.next()),
            (_, Some(mark)) => quote = (byte != mark).then_some(mark),
            (b'"' | b'\'', None) if body[start..at].trim_end().is_empty() => quote = Some(byte),
            (b',' | b']' | b')', None) => {
                items.push(body[start..at].trim());
                start = at + 1;
                if byte != b',' {
                    let is_open = [text.starts_with('('), byte == b')'];
                    return Some((Group { is_open, items }, &body[start..]));
                }
            }
            _ => {}
        }
    }
    None
}

/// Reads times, and sees that they are all of one clock.
pub(super) struct Times<'a> {
    pub zone: &'a Zone,
    pub clock: Option<Clock>,
}

impl Times<'_> {
    pub fn instant(&mut self, text: &str) -> Result<Interval, TimeError> {
        self.interval([text; 2], [false; 2])
    }

    pub fn interval(&mut self, ends: [&str; 2], is_open: [bool; 2]) -> Result<Interval, TimeError> {
        let start = self.time(ends[0])?;
        let end = if ends[0] == ends[1] { start } else { self.time(ends[1])? };
        if start > end || start == f64::INFINITY || end == f64::NEG_INFINITY {
            let cause = if start > end { "ends before it starts" } else { "holds no time" };
            return Err(TimeError::about(&ends.map(str::trim).join(", "), cause));
        }
        Ok(Interval::with_bounds([start, end], is_open))
    }

    fn time(&mut self, text: &str) -> Result<f64, TimeError> {
        let (time, clock) = self.zone.read(text.trim_matches(['"', '\'']))?;
        match (self.clock, clock) {
            (Some(Clock::Dates), Some(Clock::Numbers)) => {
                Err(TimeError::about(text, "is a number among dates"))
            }
            (Some(Clock::Numbers), Some(Clock::Dates)) => {
                Err(TimeError::about(text, "is a date among numbers"))
            }
            _ => {
                self.clock = self.clock.or(clock);
                Ok(time)
            }
        }
    }
}

/// Spells intervals, each with what follows its ends in its brackets.
pub(super) fn spell(clock: Clock, groups: impl Iterator<Item = (Interval, String)>) -> String {
    let group = |(interval, more): (Interval, String)| {
        let (ends, is_open) = interval.bounds();
        let [start, end] = ends.map(|time| clock.spell(time));
        let (left, right) =
            (if is_open[0] { '(' } else { '[' }, if is_open[1] { ')' } else { ']' });
        format!("{left}{start}, {end}{more}{right}")
    };
    format!("<{}>", groups.map(group).collect::<Vec<_>>().join("; "))
}
