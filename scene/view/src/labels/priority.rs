//! How much each vertex is worth a label, from wherever it is seen. It is remembered, since working
//! it out for thousands of vertices would take most of a frame.

use skein_scene::{Changes, DenseColumn, Document, DrawingPoint, Id, VertexId};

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

/// Label priority by vertex slot, worked out again where the drawing has changed.
#[derive(Debug, Default)]
pub struct LabelPriorities {
    slots: DenseColumn<Option<LabelPriority>>,
    defaults: Option<DefaultSizes>,
}

/// The [`LabelPriorities`] of a drawing, which are worked out as they are asked for.
pub struct PriorityLookup<'a> {
    slots: &'a mut DenseColumn<Option<LabelPriority>>,
    document: &'a Document,
    figure: &'a Figure,
}

impl LabelPriorities {
    /// Forgets what these `changes` may have outdated, or without any, everything.
    pub fn invalidate(&mut self, changes: Option<&Changes>) {
        let Some(changes) = changes.filter(|it| it.vertices.len() <= MAX_FORGOTTEN) else {
            return self.slots = DenseColumn::default();
        };
        for slot in changes.vertices.iter().map(|id| id.index()) {
            if slot < self.slots.len() {
                self.slots[slot] = None;
            }
        }
    }

    pub fn of<'a>(&'a mut self, document: &'a Document, figure: &'a Figure) -> PriorityLookup<'a> {
        if self.defaults.replace(figure.defaults()) != Some(figure.defaults()) {
            self.slots = DenseColumn::default();
        }
        self.slots.grow(document.vertex_slots());
        PriorityLookup { slots: &mut self.slots, document, figure }
    }
}

impl PriorityLookup<'_> {
    /// That of any vertex. A dim one is worth no label.
    #[inline]
    pub fn get(&mut self, id: VertexId) -> LabelPriority {
        match self.slots.get(id.index()) {
            None => LabelPriority::default(),
            Some(&Some(known)) => known,
            Some(None) => *self.slots[id.index()].insert(match self.figure.resolved().is_dim(id) {
                true => LabelPriority::default(),
                false => LabelPriority::of(self.document, self.figure, id),
            }),
        }
    }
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
            let before = priorities.of(drawing.document(), &figure).get(id);
            let mut cursor = drawing.cursor();
            drawing.edit(|store| store.commit(Author::viewer(0), edit.into())).unwrap();
            priorities.invalidate(drawing.changes(&mut cursor).as_ref());
            let after = priorities.of(drawing.document(), &figure).get(id);
            assert!(after != before && after == LabelPriority::of(drawing.document(), &figure, id));
        }
    }
}
