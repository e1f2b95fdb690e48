//! The values that one attribute of one element has had.

use super::interval::Interval;
use super::life::Life;
use super::moment::{Clock, TimeError, Zone};
use super::notation::{self, Groups, Times};
use crate::value::Value;

/// Values with their intervals, in the order of their starts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    spells: Vec<(Interval, Value)>,
    clock: Option<Clock>,
}

impl History {
    /// The history in which each value holds for a life.
    pub fn new(values: impl IntoIterator<Item = (Life, Value)>) -> Self {
        let mut history = Self::default();
        for (life, value) in values {
            history.spells.extend(life.intervals().iter().map(|&it| (it, value.clone())));
            history.clock = history.clock.max(life.clock());
        }
        history.sorted()
    }

    /// The history that an attribute holds: groups of a start, an end and a value, or of an instant
    /// and a value.
    pub fn of(value: &Value) -> Result<Self, TimeError> {
        let malformed = || TimeError::about(&value.to_string(), "is not like `<[1, 2, value]>`");
        let mut times = Times { zone: &Zone::UTC, clock: None };
        let groups = Groups::of(value.as_text().ok_or_else(malformed)?)?;
        let spells = groups.0.iter().map(|group| match group.items[..] {
            [time, value] => Ok((times.instant(time)?, read_value(value))),
            [start, end, value] => {
                Ok((times.interval([start, end], group.is_open)?, read_value(value)))
            }
            _ => Err(malformed()),
        });
        Ok(Self { spells: spells.collect::<Result<_, _>>()?, clock: times.clock }.sorted())
    }

    fn sorted(mut self) -> Self {
        self.spells.sort_by(|left, right| left.0.start.total_cmp(&right.0.start));
        self.spells.dedup();
        self
    }

    /// Of the values that hold at some time of the interval, the one that starts last.
    pub fn during(&self, interval: Interval) -> Option<&Value> {
        let started = self.spells.partition_point(|(own, _)| own.start <= interval.end);
        self.spells[..started].iter().rfind(|(own, _)| own.meets(interval)).map(|(_, value)| value)
    }

    /// Its values, with their intervals.
    pub fn spells(&self) -> &[(Interval, Value)] {
        &self.spells
    }

    /// What its times are, unless it has no finite one.
    pub fn clock(&self) -> Option<Clock> {
        self.clock
    }

    /// The attribute that holds it.
    pub fn to_value(&self) -> Value {
        let group = |(interval, value): &(Interval, Value)| match value {
            Value::Text(text) | Value::Json(text) => {
                (*interval, format!(", {}", serde_json::Value::from(&**text)))
            }
            _ => (*interval, format!(", {value}")),
        };
        (*notation::spell(self.clock.unwrap_or_default(), self.spells.iter().map(group))).into()
    }
}

/// What is in quotes is text, and so is all that is no number and no truth value.
fn read_value(item: &str) -> Value {
    let quoted = ['"', '\''].iter().find_map(|&mark| item.strip_prefix(mark)?.strip_suffix(mark));
    if let Some(inner) = quoted {
        return serde_json::from_str::<Box<str>>(item).map_or_else(|_| inner.into(), Value::Text);
    }
    let real = item.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Real);
    let flag = || item.parse().ok().map(Value::Bool);
    item.parse().ok().map(Value::Integer).or(real).or_else(flag).unwrap_or_else(|| item.into())
}
