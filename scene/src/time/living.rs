//! What of a document is there at a time.

use std::sync::Arc;

use super::interval::Interval;
use super::timeline::{Lives, Timeline, time_columns};
use super::window::Window;
use crate::document::{Attributes, Document};
use crate::edit::{Edit, LensEdit};
use crate::id::{Edge, EdgeId, Id};
use crate::value::Value;

impl Timeline {
    /// Whether an edge lives at some time of the interval at which both its ends do too.
    pub fn has_edge(&self, document: &Document, id: EdgeId, interval: Interval) -> bool {
        if self.vertices.is_empty() {
            return self.edges.meets(id, interval);
        }
        let edge = document.edge(id);
        let lives = [edge.source, edge.target].map(|end| self.vertices.life(end));
        let lives = [self.edges.life(id), lives[0], lives[1]];
        // Each round moves on to the first time that the latest of the three allows.
        let mut time = interval.start;
        while time <= interval.end {
            let mut latest = time;
            for life in lives.iter().filter(|life| !life.is_empty()) {
                let Some(next) = life.get(life.partition_point(|own| own.end < time)) else {
                    return false;
                };
                latest = latest.max(next.start);
            }
            if latest == time {
                return true;
            }
            time = latest;
        }
        false
    }
}

impl Document {
    /// Whether it has a column for times. Unlike [`timeline`](Self::timeline), this never reads them.
    pub fn has_times(&self) -> bool {
        time_columns(self.vertex_attributes()).next().is_some()
            || time_columns(self.edge_attributes()).next().is_some()
    }

    /// Its times, if it has any. They are read again only after an edit of the columns that hold them.
    pub fn timeline(&self) -> Option<Arc<Timeline>> {
        self.has_times()
            .then(|| self.timeline.get(self.vertex_attributes(), self.edge_attributes()))?
    }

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
