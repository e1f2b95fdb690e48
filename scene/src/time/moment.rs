//! One time, read and spelt. A date is its seconds since 1970 in UTC, to the millisecond.

use jiff::Timestamp;
use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;

pub(super) const DAY: f64 = 86_400.0;

/// What a graph's times are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clock {
    /// Plain numbers, such as years, revisions or seconds.
    #[default]
    Numbers,
    /// Dates, perhaps with a time of day.
    Dates,
}

/// Why text is no time, life or history.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TimeError(pub(super) String);

impl TimeError {
    pub(super) fn about(text: &str, cause: impl std::fmt::Display) -> Self {
        let shown: String = text.trim().chars().take(60).collect();
        Self(format!("`{}` {cause}", shown.escape_debug()))
    }
}

/// The time zone of dates that name no offset.
#[derive(Clone, Debug)]
pub struct Zone(TimeZone);

impl Zone {
    /// The zone of all dates in a document.
    pub const UTC: Self = Self(TimeZone::UTC);

    /// The zone of a name such as `Europe/Paris`, `+02:00` or `GMT+02:00`.
    pub fn named(name: &str) -> Result<Self, TimeError> {
        let offset = ["GMT", "UTC"].iter().find_map(|it| name.strip_prefix(it));
        let name = offset.filter(|it| !it.is_empty()).unwrap_or(name);
        let zone = jiff::fmt::temporal::DateTimeParser::new().parse_time_zone(name);
        zone.map(Self).map_err(|_| TimeError::about(name, "is no time zone"))
    }

    /// Reads a number or an ISO 8601 date. An infinity belongs to no clock.
    pub fn read(&self, text: &str) -> Result<(f64, Option<Clock>), TimeError> {
        let text = text.trim();
        if let Ok(number) = text.parse::<f64>()
            && !number.is_nan()
        {
            return Ok((number + 0.0, number.is_finite().then_some(Clock::Numbers)));
        }
        // Databases write the calendar's last day for no end.
        if text.starts_with("9999-12-31") {
            return Ok((f64::INFINITY, None));
        }
        let instant = self.instant(text).or_else(|error| {
            // A year that comes first leaves no doubt about the order, whatever follows it.
            let is_slashed = text.as_bytes().get(4) == Some(&b'/');
            let plain = text.strip_suffix(" UTC").map(|rest| format!("{rest}Z"));
            let plain = plain.or_else(|| is_slashed.then(|| text.replace('/', "-")));
            self.instant(&plain.ok_or(error)?)
        });
        match instant {
            Ok(instant) => Ok((instant.as_millisecond() as f64 / 1000.0, Some(Clock::Dates))),
            Err(_) => Err(TimeError::about(text, why_no_date(text))),
        }
    }

    fn instant(&self, text: &str) -> Result<Timestamp, jiff::Error> {
        let pieces = Pieces::parse(text)?;
        let civil = DateTime::from_parts(pieces.date(), pieces.time().unwrap_or_default());
        match (pieces.to_numeric_offset(), pieces.to_time_zone()?) {
            (Some(offset), _) => offset.to_timestamp(civil),
            (None, own) => own.as_ref().unwrap_or(&self.0).to_timestamp(civil),
        }
    }
}

/// The order of a spreadsheet's dates that end in their year, such as `25.03.2024` or `3/25/2024 2:30 PM`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the order of its name")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    /// The order that some of these dates prove, and none denies. Dates with points have the day first.
    pub fn of<'a>(dates: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut orders = dates.filter_map(|text| match year_last(text)?.0 {
            [_, second, _] if second > 12 => Some(Self::MonthFirst),
            [first, ..] => {
                (first > 12 || text.bytes().take(3).any(|it| it == b'.')).then_some(Self::DayFirst)
            }
        });
        orders.next().filter(|first| orders.all(|other| other == *first))
    }

    /// A date of this order in ISO 8601, or `None` for any other text.
    pub fn standard(self, text: &str) -> Option<String> {
        let ([first, second, year], rest) = year_last(text)?;
        let (day, month) = if self == Self::DayFirst { (first, second) } else { (second, first) };
        let forms = ["%H:%M", "%H:%M:%S%.f", "%I:%M %p", "%I:%M:%S %p"];
        let time = match rest {
            "" => Time::midnight(),
            _ => forms.into_iter().find_map(|form| Time::strptime(form, rest).ok())?,
        };
        Some(format!("{year:04}-{month:02}-{day:02}T{time}"))
    }
}

/// The three numbers of a date that ends in a year of four digits, and what follows it.
fn year_last(text: &str) -> Option<([u16; 3], &str)> {
    let (date, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
    let parts: [&str; 3] = Vec::from_iter(date.splitn(4, ['/', '.', '-'])).try_into().ok()?;
    let numbers = [parts[0].parse().ok()?, parts[1].parse().ok()?, parts[2].parse().ok()?];
    (parts[0].len() <= 2 && parts[2].len() == 4).then_some((numbers, rest.trim()))
}

fn why_no_date(text: &str) -> &'static str {
    let date = text.split([' ', 'T']).next().unwrap_or_default();
    let is_number = |part: &str| part.bytes().all(|it| it.is_ascii_digit());
    let lengths = date.split(['/', '.', '-']).map(|part| is_number(part).then_some(part.len()));
    match lengths.collect::<Option<Vec<_>>>().as_deref() {
        Some([1 | 2, 1 | 2, 2 | 4]) => {
            "does not show whether its file has days or months first; write dates with the year first, as 2016-02-03"
        }
        Some([4, 2, 2]) => "is no day or time of day that the calendar has",
        _ => "is no time; write a number, or a date as 2016-02-03 or 2016-02-03T14:30:00Z",
    }
}

impl Clock {
    /// A time as [`Zone::read`] reads it back. Midnight is left out of a date.
    pub fn spell(self, time: f64) -> String {
        match self.date(time) {
            Some(instant) if time % DAY == 0.0 => instant.strftime("%F").to_string(),
            Some(instant) => instant.to_string(),
            None if time.is_finite() => time.to_string(),
            None => if time < 0.0 { "-Infinity" } else { "Infinity" }.into(),
        }
    }

    /// A time for a person to read, no finer than matters among times that are `span` apart.
    pub fn caption(self, time: f64, span: f64) -> String {
        match self.date(time) {
            Some(instant) if span >= 60.0 * DAY => instant.strftime("%F").to_string(),
            Some(instant) if span >= DAY / 24.0 => instant.strftime("%F %R").to_string(),
            Some(instant) => instant.strftime("%F %T").to_string(),
            None if !time.is_finite() => self.spell(time),
            None => {
                let decimals = (2.0 - span.log10().floor()).clamp(0.0, 12.0) as usize;
                format!("{time:.decimals$}").parse().map_or(0.0, |it: f64| it + 0.0).to_string()
            }
        }
    }

    fn date(self, time: f64) -> Option<Timestamp> {
        let is_date = self == Self::Dates && time.is_finite();
        is_date.then(|| Timestamp::from_millisecond((time * 1000.0).round() as i64).ok())?
    }
}
