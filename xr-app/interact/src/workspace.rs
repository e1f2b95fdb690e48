//! A drawing as one person has it before them.

use skein_scene::{Document, VertexId};
use skein_space::{Home, Placement};
use skein_view::Drawing;
use skein_view::figure::Figure;

use crate::selection::Selection;

/// A shared drawing with one person's placement and selection, for reading.
#[derive(Clone, Copy, Debug)]
pub struct Workspace<'a> {
    /// What all its viewers share.
    pub drawing: &'a Drawing,
    /// Where the drawing is in this person's room.
    pub placement: Placement,
    /// Where it is fitted to.
    pub home: Home,
    /// What this person has selected.
    pub selection: &'a Selection,
}

impl<'a> Workspace<'a> {
    /// The document as it is shown, with its previews.
    pub fn document(&self) -> &'a Document {
        self.drawing.document()
    }

    /// How the document looks.
    pub fn figure(&self) -> &'a Figure {
        self.drawing.figure()
    }

    /// The vertex that is drawn for this one: itself, or its collapsed group's.
    pub fn stand_in(&self, id: VertexId) -> VertexId {
        self.figure().resolved().stand_in(id)
    }

    /// The selection, with all the members of the collapsed groups in it.
    pub fn whole_selection(&self) -> Selection {
        let (mut whole, resolved) = (self.selection.clone(), self.figure().resolved());
        let groups = resolved.groups.iter().filter(|group| {
            group.is_collapsed && self.selection.vertices.contains(group.members[0])
        });
        whole.vertices.extend(groups.flat_map(|group| group.members.iter().copied()));
        whole
    }
}
