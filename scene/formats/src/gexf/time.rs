//! The times of GEXF's elements and values, read and written.

use std::borrow::Cow;
use std::fmt;

use skein_scene::time::{self, Clock, Groups, History, Interval, Life, TimeError, Timeline, Zone};
use skein_scene::{Value, key};

use crate::error::{Fault, Parsed};
use crate::sink::Row;
use crate::xml::Tag;

/// The values of one element that hold for a time, each under its attribute's name.
pub type TimedRow<'a> = Vec<(Cow<'a, str>, Life, Value)>;

/// What the graph says of all its times.
pub struct Times {
    zone: Zone,
    clock: Option<Clock>,
    /// In a file that is one slice of time, the life of each element.
    slice: Option<Life>,
}

impl Default for Times {
    fn default() -> Self {
        Self { zone: Zone::UTC, clock: None, slice: None }
    }
}

impl Times {
    pub fn of(graph: &Tag<'_>) -> Parsed<Self> {
        let zone = graph.text("timezone").filter(|it| !it.is_empty()).map(Zone::named).transpose();
        let zone = zone.map_err(|error| Fault::at(graph.place, error))?.unwrap_or(Zone::UTC);
        let mut times = Self { zone, ..Self::default() };
        if graph.text("mode") == Some("slice") {
            times.slice = times.life(graph)?;
        }
        Ok(times)
    }

    /// The life that a tag's attributes give, if they give one.
    pub fn life(&mut self, tag: &Tag<'_>) -> Parsed<Option<Life>> {
        self.read(tag).map_err(|error| Fault::at(tag.place, error))
    }

    fn read(&mut self, tag: &Tag<'_>) -> Result<Option<Life>, TimeError> {
        let (mut lives, mut bounds, mut is_open) = (Vec::new(), [None; 2], [false; 2]);
        for (name, text) in tag.attributes().filter(|(_, text)| !text.trim().is_empty()) {
            match name {
                "start" | "end" | "startopen" | "endopen" => {
                    let end = usize::from(name.starts_with('e'));
                    is_open[end] |= name.ends_with("open") && text != "false";
                    // Some programs write a flag, where the specification has the time itself.
                    bounds[end] =
                        Some(text).filter(|it| !["true", "false"].contains(it)).or(bounds[end]);
                }
                "timestamp" | "timestamps" | "intervals" => {
                    lives.push(Life::read(&Groups::of(text)?, name != "intervals", &self.zone)?);
                }
                _ => {}
            }
        }
        if bounds != [None; 2] {
            lives.push(Life::between(bounds, is_open, &self.zone)?);
        }
        lives.iter().try_for_each(|life| life.agree(&mut self.clock))?;
        Ok((!lives.is_empty()).then(|| Life::union(lives)))
    }

    /// Adds an element's life to its row, and each changing attribute's history and last value. A
    /// value that the row has already holds wherever no other does.
    pub fn complete<'a>(&self, row: &mut Row<'a>, lives: Vec<Life>, mut timed: TimedRow<'a>) {
        let life = if lives.is_empty() { self.slice.clone() } else { Some(Life::union(lives)) };
        row.extend(life.and_then(|life| Some((key::TIMESET.into(), life.to_value()?))));
        timed.sort_by(|left, right| left.0.cmp(&right.0));
        for values in timed.chunk_by(|left, right| left.0 == right.0) {
            let name = &values[0].0;
            let usual =
                row.iter().rfind(|(own, _)| own == name).map(|it| (Life::union([]), it.1.clone()));
            let history = History::new(
                usual.into_iter().chain(values.iter().map(|it| (it.1.clone(), it.2.clone()))),
            );
            row.extend(history.during(Interval::ALWAYS).map(|last| (name.clone(), last.clone())));
            row.push((time::history_name(name).into(), history.to_value()));
        }
    }
}

/// Adds the life and the changing values that an element has had so far.
pub fn recall(row: &[(Box<str>, Value)], lives: &mut Vec<Life>, timed: &mut TimedRow<'_>) {
    for (name, value) in row {
        if **name == *key::TIMESET {
            lives.extend(Life::of(value));
        } else if let (Some(name), Ok(history)) = (time::history_subject(name), History::of(value))
        {
            let spell = |(interval, value): &(Interval, Value)| {
                (name.to_owned().into(), Life::new(vec![*interval], history.clock()), value.clone())
            };
            timed.splice(..0, history.spells().iter().map(spell));
        }
    }
}

/// How a file's times are spelt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TimeFormat {
    Double,
    Date,
    DateTime,
}

impl TimeFormat {
    pub fn of(timeline: &Timeline) -> Self {
        let is_midnight = |time: f64| !time.is_finite() || time % 86_400.0 == 0.0;
        match timeline.clock {
            Clock::Numbers => Self::Double,
            Clock::Dates if timeline.times().all(is_midnight) => Self::Date,
            Clock::Dates => Self::DateTime,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Double => "double",
            Self::Date => "date",
            Self::DateTime => "dateTime",
        }
    }
}

/// The attributes of a tag that lasts an interval, each with a space before it.
pub struct Bounds(pub Interval, pub TimeFormat);

impl fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (format, (times, is_open)) = (&self.1, self.0.bounds());
        let clock = if *format == TimeFormat::Double { Clock::Numbers } else { Clock::Dates };
        for end in (0..2).filter(|&end| times[end].is_finite()) {
            let (name, time) = (["start", "end"][end], clock.spell(times[end]));
            let open = if is_open[end] { "open" } else { "" };
            let lacks_hour = *format == TimeFormat::DateTime && !time.contains('T');
            let midnight = if lacks_hour { "T00:00:00Z" } else { "" };
            write!(formatter, r#" {name}{open}="{time}{midnight}""#)?;
        }
        Ok(())
    }
}
