//! Windows on a timeline: reading one, and moving it from the first time to the last.

use super::moment::{Clock, DAY, TimeError, Zone};
use super::timeline::Timeline;
use super::window::Window;

/// Numbers from 1973 on may be the seconds since 1970, so a date may stand for one.
const LEAST_UNIX_TIME: f64 = 1e8;

impl Window {
    /// Reads `T` or `FROM..TO`, of which either end may be left out. A date without a time of day
    /// is its midnight, but as `TO` it is that whole day.
    pub fn read(text: &str, timeline: &Timeline) -> Result<Self, TimeError> {
        let time = |text: &str, missing: f64| {
            if text.trim().is_empty() {
                return Ok(missing);
            }
            let (time, clock) = Zone::UTC.read(text)?;
            let may_be_unix = timeline.span.start >= LEAST_UNIX_TIME && timeline.span.end < 1e10;
            let (is, are) = match (clock, timeline.clock) {
                (Some(Clock::Numbers), Clock::Dates) => ("a number", "dates"),
                (Some(Clock::Dates), Clock::Numbers) if !may_be_unix => ("a date", "numbers"),
                (Some(Clock::Dates), _) if missing > 0.0 && text.trim().len() == 10 => {
                    return Ok(time + DAY - 0.001);
                }
                _ => return Ok(time),
            };
            let [first, last] =
                [timeline.span.start, timeline.span.end].map(|it| timeline.clock.spell(it));
            let cause = format!("is {is}, and the graph's times are {are}, from {first} to {last}");
            Err(TimeError::about(text, cause))
        };
        let (from, to) = match text.split_once("..") {
            Some((from, to)) => (time(from, f64::MIN)?, time(to, f64::MAX)?),
            None if text.trim().is_empty() => return Err(TimeError("no time is given".into())),
            None => time(text, 0.0).map(|time| (time, time))?,
        };
        match from <= to {
            true => Ok(Self::new(from, to)),
            false => Err(TimeError::about(text, "ends before it starts")),
        }
    }
}

impl Timeline {
    /// The window that a play starts with: the first instant, or a twentieth of all where lives are short.
    pub fn opening_window(&self) -> Window {
        let width = if self.has_events() { self.length() / 20.0 } else { 0.0 };
        Window::new(self.span.start, self.span.start + width)
    }

    /// The window at a share of its way from the first time to the last. An open end stays open.
    pub fn slid(&self, window: Window, share: f64) -> Window {
        let (width, room) = self.way(window);
        let at = match share {
            1.0.. => self.span.end - width,
            _ => self.span.start + room * share.max(0.0),
        };
        let from = if window.from == f64::MIN { f64::MIN } else { at };
        let to = if window.to == f64::MAX { f64::MAX } else { at + width };
        Window { from, to: if share >= 1.0 { to.max(self.span.end) } else { to }, ..window }
    }

    /// The window so much later, as far as the span has room.
    pub fn shifted(&self, window: Window, by: f64) -> Window {
        self.slid(window, self.progress(window) + by / self.way(window).1.max(f64::MIN_POSITIVE))
    }

    /// How far a window is on [that way](Self::slid), from 0 to 1.
    pub fn progress(&self, window: Window) -> f64 {
        let (at, room) =
            (if window.from == f64::MIN { window.to } else { window.from }, self.way(window).1);
        if room > 0.0 { ((at - self.span.start) / room).clamp(0.0, 1.0) } else { 1.0 }
    }

    /// The width that a window keeps as it slides, and the room that it has to do so.
    fn way(&self, window: Window) -> (f64, f64) {
        let (is_open, length) = (window.from == f64::MIN || window.to == f64::MAX, self.length());
        let width = if is_open { 0.0 } else { (window.to - window.from).min(length) };
        (width, length - width)
    }
}
