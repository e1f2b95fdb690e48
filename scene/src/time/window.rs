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
