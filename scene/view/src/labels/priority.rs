//! How much each vertex is worth a label, from wherever it is seen. It is remembered, since working
//! it out for thousands of vertices would take most of a frame.

use skein_scene::{Changes, DenseColumn, Document, DrawingPoint, Id, VertexId};

use crate::background::{self, Task};
use crate::figure::{DefaultSizes, Figure};

/// How much more a collapsed group is worth than a vertex like it.
const GROUP_WEIGHT: f64 = 3.0;
/// The degree decides only between vertices of about one size.
const DEGREE_WEIGHT: f64 = 1e-4;
/// When more vertices than this have changed, all are forgotten, which is quicker.
const MAX_FORGOTTEN: usize = 10_000;

/// A vertex's sphere, and what its radius is multiplied by. All zeros is worth no label.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LabelPriority {
    pub centre: DrawingPoint,
    pub radius: f64,
    pub weight: f64,
}

impl LabelPriority {
    /// That of any vertex, even a dim one.
    pub fn of(document: &Document, figure: &Figure, id: VertexId) -> Self {
        figure.solid(document, id).map_or_else(Self::default, |solid| {
            let kind = if figure.resolved().collapsed(id).is_some() { GROUP_WEIGHT } else { 1.0 };
            let weight = kind * (1.0 + DEGREE_WEIGHT * (1.0 + document.degree(id) as f64).ln());
            Self { centre: solid.centre, radius: solid.size / 2.0, weight }
        })
    }
}

/// The slots are also summed up in runs of so many, most of which a scan can then pass over.
pub const RUN: u32 = 32;

type Slots = DenseColumn<Option<LabelPriority>>;

/// Label priority by vertex slot, worked out again where the drawing has changed.
#[derive(Debug, Default)]
pub struct LabelPriorities {
    /// Empty while a survey is being made.
    slots: Slots,
    /// For each run, a sphere that holds its vertices' centres, and the most that any of them is worth.
    runs: Vec<Option<LabelPriority>>,
    defaults: Option<DefaultSizes>,
    /// Whether too much has changed to keep any.
    is_stale: bool,
    /// Works out all of a large drawing's, and finds the vertices that are worth most.
    survey: Option<Task<(Slots, Vec<VertexId>)>>,
    /// What has changed since the survey began. `None` if that is too much to list.
    missed: Option<Vec<VertexId>>,
}

impl LabelPriorities {
    /// Forgets what these `changes` may have outdated, or without any, everything.
    pub fn invalidate(&mut self, changes: Option<&Changes>) {
        match changes.filter(|it| it.vertices.len() <= MAX_FORGOTTEN) {
            Some(changes) => self.forget(changes.vertices.iter().copied()),
            None => self.is_stale = true,
        }
    }

    /// Whether a survey is still to come in.
    pub fn is_behind(&self) -> bool {
        self.survey.is_some()
    }

    /// Catches up with a drawing. With `may_lag`, a large one is surveyed beside the frames, and the
    /// `most` vertices that are worth most are returned when that is done.
    pub fn refresh(
        &mut self,
        document: &Document,
        figure: &Figure,
        may_lag: bool,
        most: usize,
    ) -> Vec<VertexId> {
        self.is_stale |= self.defaults.replace(figure.defaults()) != Some(figure.defaults());
        if self.is_stale {
            self.missed = None;
        }
        let mut best = Vec::new();
        if let Some(surveyed) = self.survey.as_mut().and_then(Task::poll) {
            (self.survey, (self.slots, best), self.runs) = (None, surveyed, Vec::new());
            match self.missed.take() {
                Some(missed) => self.forget(missed.into_iter()),
                None => self.is_stale = true,
            }
        }
        if self.survey.is_none() && std::mem::take(&mut self.is_stale) {
            let outdated = std::mem::take(&mut self.slots);
            self.runs.clear();
            if may_lag && background::is_large(document) {
                self.missed = Some(Vec::new());
                self.survey = Some(Task::start(document, figure, move |document, figure| {
                    drop(outdated);
                    survey(document, figure, most)
                }));
            }
        }
        if self.survey.is_none() {
            self.slots.grow(document.vertex_slots());
            self.runs.resize(document.vertex_slots() / RUN as usize, None);
        }
        best
    }

    /// That of any vertex. A dim one is worth no label.
    #[inline]
    pub fn get(&mut self, document: &Document, figure: &Figure, id: VertexId) -> LabelPriority {
        match self.slots.get(id.index()) {
            None => unless_dim(document, figure, id),
            Some(&Some(known)) => known,
            Some(None) => *self.slots[id.index()].insert(unless_dim(document, figure, id)),
        }
    }

    /// The sphere that holds the centres in a whole run of slots. Its `weight` is their greatest
    /// product of weight and radius.
    pub fn bound(
        &mut self,
        document: &Document,
        figure: &Figure,
        run: u32,
    ) -> Option<LabelPriority> {
        if self.runs.get(run as usize)?.is_none() {
            let all =
                (run * RUN..(run + 1) * RUN).map(|id| self.get(document, figure, VertexId(id)));
            let all = Vec::from_iter(all.filter(|it| it.weight > 0.0));
            let centre = all.first().map(|it| it.centre).unwrap_or_default();
            let most = |of: &dyn Fn(&LabelPriority) -> f64| all.iter().map(of).fold(0.0, f64::max);
            let (radius, weight) =
                (most(&|it| it.centre.0.distance(centre.0)), most(&|it| it.weight * it.radius));
            self.runs[run as usize] = Some(LabelPriority { centre, radius, weight });
        }
        self.runs[run as usize]
    }

    fn forget(&mut self, vertices: impl Iterator<Item = VertexId>) {
        for id in vertices {
            if let Some(missed) = &mut self.missed {
                missed.push(id);
            } else if id.index() < self.slots.len() {
                self.slots[id.index()] = None;
                self.runs.get_mut((id.0 / RUN) as usize).and_then(Option::take);
            }
        }
    }
}

fn unless_dim(document: &Document, figure: &Figure, id: VertexId) -> LabelPriority {
    match figure.resolved().is_dim(id) {
        true => LabelPriority::default(),
        false => LabelPriority::of(document, figure, id),
    }
}

fn survey(document: &Document, figure: &Figure, most: usize) -> (Slots, Vec<VertexId>) {
    let (mut slots, mut worth) = (Slots::default(), Vec::new());
    slots.grow(document.vertex_slots());
    for id in (0..document.vertex_slots()).map(VertexId::from_index) {
        let priority = slots[id.index()].insert(unless_dim(document, figure, id));
        worth.push((priority.weight * priority.radius, id));
    }
    if worth.len() > most {
        worth.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    }
    (slots, worth.into_iter().take(most).map(|(_, id)| id).collect())
}

#[cfg(test)]
mod tests {
    use skein_scene::{Author, Builder, Edit, key};

    use super::*;
    use crate::Drawing;

    #[test]
    fn what_is_remembered_follows_moves_and_attributes() {
        let mut builder = Builder::default();
        let id = builder.vertex("a");
        builder.set_position(id, DrawingPoint::default()).unwrap();
        let mut drawing = Drawing::new(builder.finish());
        let (figure, mut priorities) = (Figure::of(drawing.document()), LabelPriorities::default());
        for edit in [
            Edit::Move(vec![(id, Some(DrawingPoint::new(1.0, 2.0, 3.0)))]),
            Edit::SetVertexAttribute(
                key::SIZE.into(),
                vec![(id, Some(skein_scene::Value::Real(9.0)))],
            ),
            Edit::RemoveVertex(id),
        ] {
            priorities.refresh(drawing.document(), &figure, true, 1);
            let before = priorities.get(drawing.document(), &figure, id);
            let mut cursor = drawing.cursor();
            drawing.edit(|store| store.commit(Author::viewer(0), edit.into())).unwrap();
            priorities.invalidate(drawing.changes(&mut cursor).as_ref());
            let after = priorities.get(drawing.document(), &figure, id);
            assert!(after != before && after == LabelPriority::of(drawing.document(), &figure, id));
        }
    }
}
