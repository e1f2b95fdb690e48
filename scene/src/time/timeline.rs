//! All the times of a document, read once and kept in order.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::history::History;
use super::history_subject;
use super::interval::Interval;
use super::life::Life;
use super::moment::Clock;
use super::trajectory::Trajectory;
use super::window::Window;
use crate::document::{Attributes, Column};
use crate::id::{EdgeId, Id, VertexId};
use crate::value::{Value, key};

/// The times of a document. A value that is no life or no history has no part in them.
#[derive(Debug)]
pub struct Timeline {
    /// Those of the vertices.
    pub vertices: Lives<VertexId>,
    /// Those of the edges. An edge is only there while both its ends are too.
    pub edges: Lives<EdgeId>,
    /// What the times are.
    pub clock: Clock,
    /// From the first finite time to the last.
    pub span: Interval,
    pub(super) trajectories: Vec<(VertexId, Trajectory)>,
}

type Histories<I> = Vec<(I, History)>;

/// The lives and histories of all vertices, or of all edges.
#[derive(Debug)]
pub struct Lives<I> {
    /// Where each slot's intervals begin, and where the last one's end.
    offsets: Vec<u32>,
    intervals: Vec<Interval>,
    /// The start of each interval in order, and the end of each.
    events: [Vec<(f64, I)>; 2],
    /// By the name of the attribute that changes.
    histories: Vec<(Box<str>, Histories<I>)>,
    clock: Option<Clock>,
}

impl<I: Id> Lives<I> {
    fn of(attributes: &Attributes<I>) -> Self {
        let (mut offsets, mut intervals, mut clock) = (Vec::new(), Vec::new(), None);
        let mut events = [Vec::new(), Vec::new()];
        for (id, value) in attributes.column(key::TIMESET).into_iter().flat_map(Column::iter) {
            let Ok(life) = Life::of(value) else { continue };
            offsets.resize(id.index() + 1, intervals.len() as u32);
            intervals.extend(life.intervals());
            events[0].extend(life.intervals().iter().map(|it| (it.start, id)));
            events[1].extend(life.intervals().iter().map(|it| (it.end, id)));
            clock = clock.max(life.clock());
        }
        offsets.push(intervals.len() as u32);
        events.iter_mut().for_each(|it| it.sort_by(|left, right| left.0.total_cmp(&right.0)));
        let histories = attributes.columns().filter_map(|(name, column)| {
            let histories = column.iter().filter_map(|(id, it)| Some((id, History::of(it).ok()?)));
            Some((history_subject(name)?.into(), histories.collect()))
        });
        let mut lives = Self { offsets, intervals, events, histories: histories.collect(), clock };
        lives.clock = clock.max(lives.each_history().filter_map(History::clock).max());
        lives
    }

    fn each_history(&self) -> impl Iterator<Item = &History> {
        self.histories.iter().flat_map(|(_, histories)| histories).map(|(_, history)| history)
    }

    fn times(&self) -> impl Iterator<Item = f64> {
        let spells = self.each_history().flat_map(History::spells).map(|spell| &spell.0);
        self.intervals.iter().chain(spells).flat_map(|it| it.bounds().0)
    }

    /// An element's own life, which is empty if it always lives.
    pub fn life(&self, id: I) -> &[Interval] {
        match self.offsets.get(id.index()..id.index() + 2) {
            Some(&[first, last]) => &self.intervals[first as usize..last as usize],
            _ => &[],
        }
    }

    /// Whether no element has a life of its own.
    pub fn is_empty(&self) -> bool {
        self.intervals.is_empty()
    }

    /// The attributes that change, each with the elements that have a history of it.
    pub fn histories(&self) -> impl Iterator<Item = (&str, &[(I, History)])> {
        self.histories.iter().map(|(name, histories)| (&**name, &histories[..]))
    }

    /// An element's history of an attribute, if it has one.
    pub fn history(&self, id: I, attribute: &str) -> Option<&History> {
        let (_, histories) = self.histories.iter().find(|(name, _)| **name == *attribute)?;
        let place = histories.binary_search_by_key(&id.index(), |(own, _)| own.index()).ok()?;
        Some(&histories[place].1)
    }

    /// Every value that any element has had of an attribute that changes.
    pub fn values(&self, attribute: &str) -> impl Iterator<Item = &Value> {
        let own = self.histories.iter().find(|(name, _)| **name == *attribute);
        let histories = own.into_iter().flat_map(|(_, histories)| histories);
        histories.flat_map(|(_, history)| history.spells()).map(|(_, value)| value)
    }

    /// Whether an element lives at some time of the interval.
    pub fn meets(&self, id: I, interval: Interval) -> bool {
        let life = self.life(id);
        let next = life.get(life.partition_point(|own| own.end < interval.start));
        life.is_empty() || next.is_some_and(|own| own.start <= interval.end)
    }

    /// How many of the lives' intervals meet this one.
    pub fn count(&self, interval: Interval) -> usize {
        let [started, ended] = self.passed(interval);
        started.saturating_sub(ended)
    }

    /// The starts and the ends that are passed on the way from one interval to another. No other
    /// element [meets](Self::meets) only one of the two.
    pub fn between(&self, old: Interval, new: Interval) -> [&[(f64, I)]; 2] {
        let (old, new) = (self.passed(old), self.passed(new));
        [0, 1].map(|end| &self.events[end][old[end].min(new[end])..old[end].max(new[end])])
    }

    /// How many intervals have started by this one's end, and how many have ended before its start.
    fn passed(&self, interval: Interval) -> [usize; 2] {
        [
            self.events[0].partition_point(|start| start.0 <= interval.end),
            self.events[1].partition_point(|end| end.0 < interval.start),
        ]
    }
}

impl Timeline {
    fn of(of_vertices: &Attributes<VertexId>, of_edges: &Attributes<EdgeId>) -> Option<Self> {
        let (vertices, edges) = (Lives::of(of_vertices), Lives::of(of_edges));
        let clock = vertices.clock.max(edges.clock)?;
        let times = vertices.times().chain(edges.times()).filter(|time| time.is_finite());
        let span = times.map(|time| Interval { start: time, end: time }).reduce(|all, one| {
            Interval { start: all.start.min(one.start), end: all.end.max(one.end) }
        })?;
        let column = of_vertices.column(key::TRAJECTORY).into_iter();
        let trajectories =
            column.flat_map(Column::iter).filter_map(|(id, it)| Some((id, Trajectory::of(it)?)));
        Some(Self { vertices, edges, clock, span, trajectories: trajectories.collect() })
    }

    /// The length of its span, or 1 if all happens in one instant.
    pub fn length(&self) -> f64 {
        Some(self.span.end - self.span.start).filter(|it| it.is_normal()).unwrap_or(1.0)
    }

    /// The start and the end of every life and every changing value, in no order.
    pub fn times(&self) -> impl Iterator<Item = f64> {
        self.vertices.times().chain(self.edges.times())
    }

    /// How far through the span a time is, from 0 to 1.
    pub fn share(&self, time: f64) -> f64 {
        ((time - self.span.start) / self.length()).clamp(0.0, 1.0)
    }

    /// For each of so many equal parts of the span, how many edges live by their own times. If no
    /// edge has a life, it counts vertices.
    pub fn histogram(&self, bins: usize) -> Vec<usize> {
        let at = |bin: usize| self.span.start + self.length() * (bin as f64 / bins as f64);
        let count = |bin: usize| {
            let end = if bin + 1 == bins { f64::MAX } else { at(bin + 1).next_down() };
            let part = Interval { start: at(bin), end };
            if self.edges.is_empty() { self.vertices.count(part) } else { self.edges.count(part) }
        };
        (0..bins).map(count).collect()
    }

    /// Whether most lives are short, so that an instant would show next to nothing.
    pub fn has_events(&self) -> bool {
        let lives =
            if self.edges.is_empty() { &self.vertices.intervals } else { &self.edges.intervals };
        let sample = lives.iter().step_by(lives.len() / 200 + 1);
        let short = sample.clone().filter(|it| it.end - it.start < self.length() / 100.0);
        short.count() * 2 > sample.count()
    }

    /// The window as a person reads it.
    pub fn caption(&self, window: Window) -> String {
        let [from, to] =
            [window.from, window.to].map(|time| self.clock.caption(time, self.length()));
        match (window.from == f64::MIN, window.to == f64::MAX) {
            (true, true) => "All time".into(),
            (true, false) => format!("Until {to}"),
            (false, true) => format!("From {from}"),
            _ if from == to => from,
            _ => format!("{from} to {to}"),
        }
    }
}

type TimeColumns<I> = Vec<(Box<str>, Column<I>)>;

pub(super) fn time_columns<I: Id>(
    attributes: &Attributes<I>,
) -> impl Iterator<Item = (&str, &Column<I>)> {
    attributes.columns().filter(|(name, _)| {
        [key::TIMESET, key::TRAJECTORY].contains(name) || history_subject(name).is_some()
    })
}

fn are_same<I: Id>(kept: &TimeColumns<I>, attributes: &Attributes<I>) -> bool {
    kept.len() == time_columns(attributes).count()
        && (kept.iter().zip(time_columns(attributes)))
            .all(|(old, new)| *old.0 == *new.0 && old.1.is_clone_of(new.1))
}

fn keep<I: Id>(attributes: &Attributes<I>) -> TimeColumns<I> {
    time_columns(attributes).map(|(name, column)| (name.into(), column.clone())).collect()
}

/// A timeline, and the columns that it was read from.
struct Reading(TimeColumns<VertexId>, TimeColumns<EdgeId>, Option<Arc<Timeline>>);

/// The last two timelines that a document or any of its clones was asked for. One thread may show
/// a snapshot while another edits.
#[derive(Clone, Default)]
pub(crate) struct TimelineCache(Arc<Mutex<[Option<Reading>; 2]>>);

impl PartialEq for TimelineCache {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for TimelineCache {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}

impl TimelineCache {
    pub(super) fn get(
        &self,
        vertices: &Attributes<VertexId>,
        edges: &Attributes<EdgeId>,
    ) -> Option<Arc<Timeline>> {
        let readings = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_current = |it: &&Reading| are_same(&it.0, vertices) && are_same(&it.1, edges);
        if let Some(reading) = readings().iter().flatten().find(is_current) {
            return reading.2.clone();
        }
        let timeline = Timeline::of(vertices, edges).map(Arc::new);
        let _oldest = {
            let mut readings = readings();
            readings.swap(0, 1);
            readings[0].replace(Reading(keep(vertices), keep(edges), timeline.clone()))
        };
        timeline
    }
}
