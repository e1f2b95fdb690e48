//! How much each vertex is worth a label, from wherever it is seen. It is remembered, since working
//! it out for thousands of vertices would take most of a frame.

use skein_scene::figure::{Defaults, Figure};
use skein_scene::{Changes, Document, DrawingPoint, Id, VertexId};

/// How much more a collapsed group is worth than a vertex like it.
const GROUP_WEIGHT: f64 = 3.0;

/// A vertex's sphere, and what its apparent size is multiplied by. All zeros is worth no label.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Prominence {
    pub centre: DrawingPoint,
    pub radius: f64,
    pub weight: f64,
}

impl Prominence {
    const UNKNOWN: Self =
        Self { centre: DrawingPoint(glam::DVec3::ZERO), radius: 0.0, weight: -1.0 };

    /// That of any vertex, even a dim one.
    pub fn of(document: &Document, figure: &Figure, id: VertexId) -> Self {
        figure.solid(document, id).map_or_else(Self::default, |solid| {
            let kind = if figure.look().collapsed(id).is_some() { GROUP_WEIGHT } else { 1.0 };
            let weight = kind * (2.0 + document.degree(id) as f64).ln();
            Self { centre: solid.centre, radius: solid.size / 2.0, weight }
        })
    }
}

/// What is known of each slot.
#[derive(Default)]
pub struct Prominences {
    slots: Vec<Prominence>,
    defaults: Option<Defaults>,
}

/// The [`Prominences`] of a drawing, which are worked out as they are asked for.
pub struct Known<'a> {
    slots: &'a mut [Prominence],
    document: &'a Document,
    figure: &'a Figure,
}

impl Prominences {
    /// Forgets what these `changes` may have outdated, or without any, everything.
    pub fn forget(&mut self, changes: Option<&Changes>) {
        let Some(changes) = changes.filter(|it| !it.content) else { return self.slots.clear() };
        for id in &changes.vertices {
            self.slots.get_mut(id.index()).into_iter().for_each(|it| *it = Prominence::UNKNOWN);
        }
    }

    pub fn of<'a>(&'a mut self, document: &'a Document, figure: &'a Figure) -> Known<'a> {
        if self.defaults.replace(figure.defaults()) != Some(figure.defaults()) {
            self.slots.clear();
        }
        self.slots.resize(document.vertex_slots(), Prominence::UNKNOWN);
        Known { slots: &mut self.slots, document, figure }
    }
}

impl Known<'_> {
    /// That of any vertex. A dim one is worth no label.
    #[inline]
    pub fn get(&mut self, id: VertexId) -> Prominence {
        let Some(slot) = self.slots.get_mut(id.index()) else { return Prominence::default() };
        if slot.weight < 0.0 {
            *slot = match self.figure.look().is_dim(id) {
                true => Prominence::default(),
                false => Prominence::of(self.document, self.figure, id),
            };
        }
        *slot
    }
}

#[cfg(test)]
mod tests {
    use skein_scene::{Builder, Edit, Editor, key};

    use super::*;

    #[test]
    fn what_is_remembered_follows_moves_and_attributes() {
        let mut builder = Builder::default();
        let id = builder.vertex("a");
        builder.set_position(id, DrawingPoint::default()).unwrap();
        let mut editor = Editor::new(builder.finish());
        let (figure, mut prominences) = (Figure::of(editor.document()), Prominences::default());
        for edit in [
            Edit::Move(vec![(id, Some(DrawingPoint::new(1.0, 2.0, 3.0)))]),
            Edit::SetVertexAttribute(
                key::SIZE.into(),
                vec![(id, Some(skein_scene::Value::Real(9.0)))],
            ),
            Edit::RemoveVertex(id),
        ] {
            let before = prominences.of(editor.document(), &figure).get(id);
            editor.commit("", edit).unwrap();
            prominences.forget(Some(&editor.take_changes()));
            let after = prominences.of(editor.document(), &figure).get(id);
            assert!(after != before && after == Prominence::of(editor.document(), &figure, id));
        }
    }
}
