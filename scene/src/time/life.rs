//! When an element is there.

use super::interval::Interval;
use super::moment::{Clock, TimeError, Zone};
use super::notation::{self, Groups, Times};
use crate::value::Value;

/// The intervals in which an element is there: in order, apart from each other, and at least one.
#[derive(Clone, Debug, PartialEq)]
pub struct Life {
    intervals: Vec<Interval>,
    clock: Option<Clock>,
}

impl Life {
    /// The union of intervals. Without any, it is all time.
    pub fn new(mut intervals: Vec<Interval>, clock: Option<Clock>) -> Self {
        intervals.sort_by(|left, right| left.start.total_cmp(&right.start));
        intervals.dedup_by(|later, kept| {
            let joins = later.start <= kept.end.next_up();
            if joins {
                kept.end = kept.end.max(later.end);
            }
            joins
        });
        if intervals.is_empty() {
            intervals.push(Interval::ALWAYS);
        }
        let clock = clock.filter(|_| intervals != [Interval::ALWAYS]);
        Self { intervals, clock }
    }

    /// The life that a `timeset` attribute holds.
    pub fn of(value: &Value) -> Result<Self, TimeError> {
        match (value.as_number(), value) {
            (Some(time), _) => {
                Ok(Self::new(vec![Interval { start: time, end: time }], Some(Clock::Numbers)))
            }
            (_, Value::Text(text) | Value::Json(text)) => {
                Self::read(&Groups::of(text)?, false, &Zone::UTC)
            }
            _ => Err(TimeError::about(&value.to_string(), "is no time")),
        }
    }

    /// A group of two is an interval, unless all `are_instants`. Any other group lists instants.
    pub fn read(groups: &Groups<'_>, are_instants: bool, zone: &Zone) -> Result<Self, TimeError> {
        let (mut times, mut intervals) = (Times { zone, clock: None }, Vec::new());
        for group in &groups.0 {
            match group.items[..] {
                [start, end] if !are_instants => {
                    intervals.push(times.interval([start, end], group.is_open)?);
                }
                [""] => {}
                _ => {
                    for item in &group.items {
                        intervals.push(times.instant(item)?);
                    }
                }
            }
        }
        Ok(Self::new(intervals, times.clock))
    }

    /// The life between two times, of which a missing one is infinite.
    pub fn between(
        [start, end]: [Option<&str>; 2],
        is_open: [bool; 2],
        zone: &Zone,
    ) -> Result<Self, TimeError> {
        let mut times = Times { zone, clock: None };
        let interval = times.interval([start.unwrap_or("-inf"), end.unwrap_or("inf")], is_open)?;
        Ok(Self::new(vec![interval], times.clock))
    }

    /// The life that one column's value is, or that runs between the values of two.
    pub fn of_cells(cells: &[Option<&str>]) -> Result<Self, TimeError> {
        match *cells {
            [start, end] => Self::between([start, end], [false; 2], &Zone::UTC),
            [Some(text)] => Self::read(&Groups::of(text)?, false, &Zone::UTC),
            _ => Ok(Self::new(Vec::new(), None)),
        }
    }

    /// The times at which any of the lives goes on. Without any, it is all time.
    pub fn union(lives: impl IntoIterator<Item = Self>) -> Self {
        let (mut intervals, mut clock) = (Vec::new(), None);
        for life in lives {
            intervals.extend(life.intervals);
            clock = clock.max(life.clock);
        }
        Self::new(intervals, clock)
    }

    /// Its intervals.
    pub fn intervals(&self) -> &[Interval] {
        &self.intervals
    }

    /// What its times are, unless it has no finite one.
    pub fn clock(&self) -> Option<Clock> {
        self.clock
    }

    /// Checks that its times are of the `clock` of those before it, which the first sets.
    pub fn agree(&self, clock: &mut Option<Clock>) -> Result<(), TimeError> {
        *clock = clock.or(self.clock);
        let cause = match self.clock.filter(|own| Some(*own) != *clock) {
            None => return Ok(()),
            Some(Clock::Dates) => "is a date, and the times before it are numbers",
            Some(Clock::Numbers) => "is a number, and the times before it are dates",
        };
        Err(TimeError::about(&self.to_value().map(|it| it.to_string()).unwrap_or_default(), cause))
    }

    /// The `timeset` attribute, which all time does not need. One instant needs no brackets.
    pub fn to_value(&self) -> Option<Value> {
        Some(match (&self.intervals[..], self.clock?) {
            (&[Interval { start, end }], Clock::Numbers) if start == end => {
                let is_whole = start.fract() == 0.0 && start.abs() < 1e15;
                if is_whole { Value::Integer(start as i64) } else { Value::Real(start) }
            }
            (&[Interval { start, end }], clock) if start == end => (*clock.spell(start)).into(),
            (intervals, clock) => {
                (*notation::spell(clock, intervals.iter().map(|&it| (it, String::new())))).into()
            }
        })
    }
}
