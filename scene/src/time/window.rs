//! The times that are shown.

use serde::{Deserialize, Serialize};

use super::life::Interval;
use super::moment::{Clock, DAY, TimeError, Zone};
use super::timeline::{Lives, Timeline};
use crate::document::{Attributes, Document};
use crate::edit::{Edit, LensEdit};
use crate::id::{Edge, EdgeId, Id};
use crate::lens::is_default;
use crate::value::Value;

/// Numbers from 1973 on may be the seconds since 1970, so a date may stand for one.
const LEAST_UNIX_TIME: f64 = 1e8;

/// All times from one to another, both included and finite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Window {
    /// The first time.
    pub from: f64,
    /// The last time.
    pub to: f64,
    /// While the window moves: what lives within this much time of it is drawn faintly.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fade: f64,
}

impl Window {
    /// The window between two times, in either order.
    pub fn new(one: f64, other: f64) -> Self {
        let [from, to] = [one.min(other), one.max(other)].map(|it| it.clamp(f64::MIN, f64::MAX));
        Self { from, to, fade: 0.0 }
    }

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

    /// Its times.
    pub fn interval(self) -> Interval {
        self.widened(0.0)
    }

    /// Its times, with this share of its fade at each side.
    pub fn widened(self, share: f64) -> Interval {
        Interval { start: self.from - self.fade * share, end: self.to + self.fade * share }
    }

    pub(super) fn middle(self) -> f64 {
        self.from.midpoint(self.to)
    }

    pub(crate) fn is_usable(self) -> bool {
        let numbers = [self.from, self.to, self.fade];
        numbers.iter().all(|it| it.is_finite()) && self.from <= self.to && self.fade >= 0.0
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

impl Document {
    /// The edit that shows these times, or with `None` all. Attributes that change get their values
    /// of then, and vertices go along their trajectories.
    pub fn window_edit(&self, window: Option<Window>) -> Edit {
        let old = self.lens().window;
        let mut edits = Vec::from_iter((old != window).then(|| LensEdit::Window(window).into()));
        let Some(timeline) = self.timeline() else { return Edit::Batch(edits) };
        let interval = window.map_or(Interval::ALWAYS, Window::interval);
        let vertices = changed(&timeline.vertices, self.vertex_attributes(), interval);
        edits.extend(vertices.map(|(name, values)| Edit::SetVertexAttribute(name.into(), values)));
        let edges = changed(&timeline.edges, self.edge_attributes(), interval);
        edits.extend(edges.map(|(name, values)| Edit::SetEdgeAttribute(name.into(), values)));
        let moves = timeline.trajectories.iter().filter_map(|(id, trajectory)| {
            let (from, to) = (self.position(*id)?, trajectory.at(window));
            let follows = from != to && !self.is_pinned(*id) && trajectory.holds(from, old);
            follows.then_some((*id, Some(to)))
        });
        edits.extend(Some(Vec::from_iter(moves)).filter(|it| !it.is_empty()).map(Edit::Move));
        Edit::Batch(edits)
    }

    /// The edges that live in the lens's window. They are all if there is none.
    pub fn living_edges(&self) -> impl Iterator<Item = (EdgeId, Edge)> {
        let time = self.lens().window.and_then(|window| Some((window, self.timeline()?)));
        self.edges().filter(move |&(id, _)| {
            time.as_ref().is_none_or(|(window, all)| all.has_edge(self, id, window.interval()))
        })
    }

    /// A copy with only what lives in the lens's window. It is the whole if there is none.
    pub fn living(&self) -> Self {
        let mut living = self.clone();
        if let (Some(window), Some(timeline)) = (self.lens().window, self.timeline()) {
            let vertices =
                self.vertices().filter(|&id| !timeline.vertices.meets(id, window.interval()));
            let edges = self.edges().map(|(id, _)| id);
            let edges = edges.filter(|&id| !timeline.has_edge(self, id, window.interval()));
            living
                .apply(&Edit::delete(self, vertices, edges))
                .expect("they are the document's own");
        }
        living
    }
}

/// For each attribute, the values that are otherwise in the interval.
fn changed<'a, I: Id>(
    lives: &'a Lives<I>,
    attributes: &'a Attributes<I>,
    interval: Interval,
) -> impl Iterator<Item = (&'a str, Vec<(I, Option<Value>)>)> {
    lives.histories().filter_map(move |(name, histories)| {
        let column = attributes.column(name);
        let values = histories.iter().map(|(id, history)| (*id, history.during(interval)));
        let values = values.filter(|&(id, value)| column.and_then(|it| it.get(id)) != value);
        let values = Vec::from_iter(values.map(|(id, value)| (id, value.cloned())));
        (!values.is_empty()).then_some((name, values))
    })
}
