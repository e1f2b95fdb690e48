//! Carrying edits over to a document that others have added to since they were made.

use std::collections::HashMap;

use super::kinds::{Edit, LensEdit};
use super::list::ListEdit;
use crate::document::Document;
use crate::id::{EdgeId, VertexId};
use crate::lens::{Keep, Spotlight, VertexList};

/// No document has this key, so an edit that names it is refused.
const NOWHERE: u32 = u32::MAX;

/// Gives the elements that a run of edits adds the keys that are free now, since two people who add
/// something at once both take the next.
#[derive(Debug)]
pub struct Renumbering {
    vertices: Keys,
    edges: Keys,
}

#[derive(Debug, Default)]
struct Keys {
    /// The first that the edits have given out themselves.
    first_new: usize,
    given: HashMap<u32, u32>,
    next: usize,
    has_moved: bool,
}

impl Keys {
    fn start_at(&mut self, slots: usize) {
        // The last edit was refused, and so has added nothing.
        if slots < self.next {
            self.given.retain(|_, &mut key| (key as usize) < slots);
        }
        self.next = slots;
    }

    fn add(&mut self, key: &mut u32) {
        if *key as usize >= self.first_new {
            self.given.insert(*key, self.next as u32);
            self.has_moved |= std::mem::replace(key, self.next as u32) != *key;
            self.next += 1;
        }
    }

    fn find(&self, key: &mut u32) {
        if *key as usize >= self.first_new {
            *key = self.given.get(key).copied().unwrap_or(NOWHERE);
        }
    }
}

impl Renumbering {
    /// For edits that were made, one after another, to a document with these [`slots`](Document::slots).
    pub fn after(slots: [usize; 2]) -> Self {
        let [vertices, edges] = slots.map(|first_new| Keys { first_new, ..Keys::default() });
        Self { vertices, edges }
    }

    /// The next of the edits, as it is to be applied to `document`. A new vertex whose name has been
    /// taken gets another.
    pub fn translate(&mut self, edit: &Edit, document: &Document) -> Edit {
        self.translate_at(edit, document.slots(), document)
    }

    /// The same, for a document that had these `slots` when the edit was applied.
    pub(crate) fn translate_at(
        &mut self,
        edit: &Edit,
        slots: [usize; 2],
        document: &Document,
    ) -> Edit {
        // No document is as large as a host may say.
        let [vertices, edges] = slots.map(|slots| slots.min(NOWHERE as usize));
        self.vertices.start_at(vertices);
        self.edges.start_at(edges);
        let mut edit = edit.clone();
        self.renumber(&mut edit, document);
        edit
    }

    /// Whether any new element has got another key than it had.
    pub(crate) fn has_moved(&self) -> bool {
        self.vertices.has_moved || self.edges.has_moved
    }

    fn renumber(&mut self, edit: &mut Edit, document: &Document) {
        let vertex = |id: &mut VertexId| self.vertices.find(&mut id.0);
        let edge = |id: &mut EdgeId| self.edges.find(&mut id.0);
        match edit {
            Edit::AddVertex(new) => {
                self.vertices.add(&mut new.id.0);
                if document.find(&new.name).is_some() {
                    new.name = free_name(&new.name, new.id, document);
                }
            }
            Edit::AddEdge(new) => {
                [&mut new.edge.source, &mut new.edge.target].into_iter().for_each(vertex);
                self.edges.add(&mut new.id.0);
            }
            Edit::RemoveVertex(id) | Edit::Rename(id, _) => vertex(id),
            Edit::Orient(turned) => {
                for (id, to) in turned {
                    edge(id);
                    [&mut to.source, &mut to.target].into_iter().for_each(vertex);
                }
            }
            Edit::RemoveEdge(id) => edge(id),
            Edit::Move(moves) => moves.iter_mut().for_each(|it| vertex(&mut it.0)),
            Edit::SetBends(bends) => bends.iter_mut().for_each(|it| edge(&mut it.0)),
            Edit::SetVertexAttribute(_, values) => {
                values.iter_mut().for_each(|it| vertex(&mut it.0))
            }
            Edit::SetEdgeAttribute(_, values) => values.iter_mut().for_each(|it| edge(&mut it.0)),
            Edit::Lens(edit) => renumber_lens(edit, vertex),
            Edit::Batch(edits) => edits.iter_mut().for_each(|edit| self.renumber(edit, document)),
            Edit::DirectByDefault(_)
            | Edit::SetGraphAttribute(..)
            | Edit::Stage(_)
            | Edit::SetProvenance(_) => {}
        }
    }
}

/// The key is in it, so that no two vertices of one edit get the same.
fn free_name(name: &str, id: VertexId, document: &Document) -> Box<str> {
    let mut names = (1..).map(|count| format!("{name}{}{}", "_".repeat(count), id.0));
    names.find(|name| document.find(name).is_none()).unwrap_or_default().into()
}

fn renumber_lens(edit: &mut LensEdit, vertex: impl Fn(&mut VertexId)) {
    let list = |list: &mut VertexList| std::sync::Arc::make_mut(list).iter_mut().for_each(&vertex);
    match edit {
        LensEdit::Filter(edit) => {
            for filter in items(edit) {
                if let Keep::OnlyVertices(vertices) | Keep::ExceptVertices(vertices) =
                    &mut filter.keep
                {
                    list(vertices);
                }
            }
        }
        LensEdit::Group(edit) => items(edit).into_iter().for_each(|group| list(&mut group.members)),
        LensEdit::Spotlight(Some(
            Spotlight::These(vertices) | Spotlight::Around { vertices, .. },
        )) => list(vertices),
        LensEdit::Spotlight(Some(Spotlight::Path(ends))) => ends.iter_mut().for_each(&vertex),
        _ => {}
    }
}

fn items<T>(edit: &mut ListEdit<T>) -> Vec<&mut T> {
    match edit {
        ListEdit::Insert(_, item) | ListEdit::Remove(_, item) => vec![item],
        ListEdit::Replace(_, old, new) => vec![old, new],
    }
}
