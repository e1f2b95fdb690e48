//! The migration of version 1's edits.
//!
//! In version 1 the last slot was given up when its element was removed, and the next new element
//! took it over. To know which key a stored slot means, that rule is played beside the document.

use std::collections::HashMap;

use super::edit::{Form, StoredEdit};
use crate::document::Document;
use crate::edit::Edit;
use crate::id::{EdgeId, Id, VertexId};
use crate::stage::Stage;

/// Stands for a slot that version 1 did not have, so that an edit of it is refused.
const NO_KEY: usize = u32::MAX as usize;

/// The key in each of version 1's slots. Keys rise with slots.
#[derive(Clone, Debug)]
struct Slots {
    /// The slots before this are their own keys.
    same: usize,
    later: Vec<usize>,
}

impl Slots {
    fn len(&self) -> usize {
        self.same + self.later.len()
    }

    fn key(&self, slot: usize) -> usize {
        slot.checked_sub(self.same).map_or(slot, |at| self.later.get(at).copied().unwrap_or(NO_KEY))
    }

    fn last(&self) -> Option<usize> {
        self.len().checked_sub(1).map(|slot| self.key(slot))
    }

    fn has(&self, key: usize) -> bool {
        key < self.same || self.later.binary_search(&key).is_ok()
    }

    fn fill(&mut self, key: usize) {
        if !self.has(key) {
            self.later.push(key);
        }
    }

    fn give_up_if_last(&mut self, key: usize) {
        if self.last() == Some(key) && self.later.pop().is_none() {
            self.same -= 1;
        }
    }
}

/// Translates the edits that version 1 stored for one document.
#[derive(Clone, Debug)]
pub struct Version1 {
    vertices: Slots,
    edges: Slots,
    /// The keys of removed vertices by name. Version 1's lens named vertices, and so kept them.
    removed: HashMap<Box<str>, VertexId>,
}

impl Version1 {
    /// For a document that has just been read.
    pub fn new(document: &Document) -> Self {
        let [vertices, edges] = [document.vertex_slots(), document.edge_slots()]
            .map(|same| Slots { same, later: Vec::new() });
        Self { vertices, edges, removed: HashMap::new() }
    }

    /// The vertex that a stored number means now.
    pub fn vertex(&self, slot: VertexId) -> VertexId {
        VertexId::from_index(self.vertices.key(slot.index()))
    }

    /// The edge that a stored number means now.
    pub fn edge(&self, slot: EdgeId) -> EdgeId {
        EdgeId::from_index(self.edges.key(slot.index()))
    }

    /// Takes note of an edit that `document` has had, whoever made it.
    pub fn follow(&mut self, edit: &Edit, document: &Document) {
        match edit {
            Edit::AddVertex(vertex) => self.vertices.fill(vertex.id.index()),
            Edit::AddEdge(edge) => self.edges.fill(edge.id.index()),
            Edit::RemoveEdge(id) => self.edges.give_up_if_last(id.index()),
            // The slot of a removed edge kept those of its ends.
            Edit::RemoveVertex(id)
                if !document.edges.linked(*id).any(|(edge, _)| self.edges.has(edge.index())) =>
            {
                self.vertices.give_up_if_last(id.index());
            }
            Edit::Batch(edits) => edits.iter().for_each(|edit| self.follow(edit, document)),
            _ => {}
        }
    }

    /// The edit that does to `document` what the stored one did. Once it has been committed,
    /// [`follow`](Self::follow) must be told.
    pub fn translate(&mut self, stored: StoredEdit, document: &Document) -> Edit {
        let slots = (self.vertices.clone(), self.edges.clone());
        let edit = self.play(stored.0, &mut document.clone());
        (self.vertices, self.edges) = slots;
        edit
    }

    /// Translates an edit and tries it on `scratch`, since the next in its batch starts from there.
    fn play(&mut self, form: Form, scratch: &mut Document) -> Edit {
        let edit = match form {
            Form::Batch(forms) => {
                return Edit::Batch(forms.into_iter().map(|it| self.play(it, scratch)).collect());
            }
            Form::SetStage { background, ground, axes, props } => {
                let notes = scratch.stage().notes.clone();
                scratch.stage_edit(&Stage { background, ground, axes, props, notes })
            }
            Form::SetLens(lens) => {
                let find = |name: &str| scratch.find(name).or(self.removed.get(name).copied());
                scratch.lens_edit(&lens.resolve_with(&find))
            }
            form => {
                let mut edit = form.into_edit().unwrap_or(Edit::Batch(Vec::new()));
                self.rekey(&mut edit, scratch);
                edit
            }
        };
        if let Ok(inverse) = scratch.apply(&edit) {
            if let Edit::AddVertex(vertex) = inverse {
                self.removed.insert(vertex.name, vertex.id);
            }
            self.follow(&edit, scratch);
        }
        edit
    }

    fn rekey(&self, edit: &mut Edit, document: &Document) {
        match edit {
            Edit::AddVertex(new) if new.id.index() == self.vertices.len() => {
                // One that undo brings back to the slot that it gave up gets its own key again.
                let own = self.removed.get(&new.name).copied();
                let own = own.filter(|id| Some(id.index()) > self.vertices.last());
                new.id = own.unwrap_or(VertexId::from_index(document.vertex_slots()));
            }
            Edit::AddVertex(new) => new.id = self.vertex(new.id),
            Edit::AddEdge(new) => {
                let is_next = new.id.index() == self.edges.len();
                let next = EdgeId::from_index(document.edge_slots());
                new.id = if is_next { next } else { self.edge(new.id) };
                new.edge.source = self.vertex(new.edge.source);
                new.edge.target = self.vertex(new.edge.target);
            }
            Edit::RemoveVertex(id) => *id = self.vertex(*id),
            Edit::RemoveEdge(id) => *id = self.edge(*id),
            Edit::Move(list) => list.iter_mut().for_each(|(id, _)| *id = self.vertex(*id)),
            Edit::SetBends(list) => list.iter_mut().for_each(|(id, _)| *id = self.edge(*id)),
            Edit::SetVertexAttribute(_, list) => {
                list.iter_mut().for_each(|(id, _)| *id = self.vertex(*id));
            }
            Edit::SetEdgeAttribute(_, list) => {
                list.iter_mut().for_each(|(id, _)| *id = self.edge(*id));
            }
            _ => {}
        }
    }
}
