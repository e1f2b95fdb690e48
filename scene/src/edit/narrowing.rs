//! Narrowing an edit to what still makes sense, after others have changed the document.

use std::collections::{BTreeMap, BTreeSet};

use super::error::EditError;
use super::kinds::{Edit, LensEdit, StageEdit};
use crate::document::Document;
use crate::id::Id;

impl Edit {
    /// This edit without the positions, bends and attributes of elements that the document no longer
    /// has. What it adds and removes is left for the document to accept or refuse.
    pub fn surviving(self, document: &Document) -> Self {
        let mut edits = if let Self::Batch(edits) = self { edits } else { vec![self] };
        let (mut vertices, mut edges) = (BTreeSet::new(), BTreeSet::new());
        for edit in &mut edits {
            let has_vertex = |id: &_| document.has_vertex(*id) || vertices.contains(id);
            let has_edge = |id: &_| document.has_edge(*id) || edges.contains(id);
            match edit {
                Self::Move(moves) => moves.retain(|(id, _)| has_vertex(id)),
                Self::Orient(turned) => turned.retain(|(id, _)| has_edge(id)),
                Self::SetBends(bends) => bends.retain(|(id, _)| has_edge(id)),
                Self::SetVertexAttribute(_, values) => values.retain(|(id, _)| has_vertex(id)),
                Self::SetEdgeAttribute(_, values) => values.retain(|(id, _)| has_edge(id)),
                Self::AddVertex(vertex) => _ = vertices.insert(vertex.id),
                Self::AddEdge(edge) => _ = edges.insert(edge.id),
                _ => {}
            }
        }
        Self::Batch(edits)
    }

    /// Applies to `document` the part of this inverse that takes back only what the edit `done`
    /// wrote and nobody has changed since, and returns that part.
    ///
    /// It fails where half of the step would make no sense: a vertex that is to go has gained an
    /// edge, or the name of one that is to come back has been taken.
    pub(crate) fn undo_own(&self, done: &Self, document: &mut Document) -> Result<Self, EditError> {
        let nothing = || Self::Batch(Vec::new());
        let part = match (self, done) {
            (Self::Batch(inverses), Self::Batch(edits)) => {
                let pairs = inverses.iter().zip(edits.iter().rev());
                let parts = pairs.map(|(inverse, edit)| inverse.undo_own(edit, document));
                return parts.collect::<Result<_, _>>().map(Self::Batch);
            }
            (Self::Move(old), Self::Move(new)) => unchanged(old, new, |id, to| {
                document.has_vertex(id) && document.position(id) == *to
            })
            .map_or_else(nothing, Self::Move),
            (Self::Orient(old), Self::Orient(new)) => {
                unchanged(old, new, |id, to| document.has_edge(id) && document.edge(id) == *to)
                    .map_or_else(nothing, Self::Orient)
            }
            (Self::SetBends(old), Self::SetBends(new)) => {
                unchanged(old, new, |id, to| document.has_edge(id) && document.bends(id) == to)
                    .map_or_else(nothing, Self::SetBends)
            }
            (Self::SetVertexAttribute(name, old), Self::SetVertexAttribute(_, new)) => {
                let now = |id| document.vertex_attributes().get(id, name);
                unchanged(old, new, |id, to| document.has_vertex(id) && now(id) == to.as_ref())
                    .map_or_else(nothing, |old| Self::SetVertexAttribute(name.clone(), old))
            }
            (Self::SetEdgeAttribute(name, old), Self::SetEdgeAttribute(_, new)) => {
                let now = |id| document.edge_attributes().get(id, name);
                unchanged(old, new, |id, to| document.has_edge(id) && now(id) == to.as_ref())
                    .map_or_else(nothing, |old| Self::SetEdgeAttribute(name.clone(), old))
            }
            _ if done.is_overwritten(document) => nothing(),
            _ => self.clone(),
        };
        match document.apply(&part) {
            Ok(_) => Ok(part),
            Err(refusal @ (EditError::HasEdges(_) | EditError::NameTaken(_))) => Err(refusal),
            // What it is about has gone, or is back already.
            Err(_) => Ok(nothing()),
        }
    }

    /// Whether the edit set one field of the document, which holds something else by now.
    fn is_overwritten(&self, document: &Document) -> bool {
        let (stage, lens) = (document.stage(), document.lens());
        match self {
            Self::SetGraphAttribute(name, to) => document.graph_attributes.get(name) != to.as_ref(),
            Self::Rename(id, to) => document.find(to) != Some(*id),
            Self::DirectByDefault(to) => document.directed_by_default() != *to,
            Self::SetProvenance(to) => document.provenance() != to,
            Self::Stage(edit) => match **edit {
                StageEdit::Background(to) => stage.background != to,
                StageEdit::Ground(to) => stage.ground != to,
                StageEdit::Axes(to) => stage.axes != to,
                StageEdit::Prop(_) | StageEdit::Note(_) => false,
            },
            Self::Lens(edit) => match &**edit {
                LensEdit::Style(of, to) => lens.style(*of) != to,
                LensEdit::Spotlight(to) => lens.spotlight != *to,
                LensEdit::Steps(to) => lens.steps != *to,
                LensEdit::Window(to) => lens.window != *to,
                LensEdit::Look(to) => lens.look != *to,
                LensEdit::Labels(to) => lens.labels != *to,
                _ => false,
            },
            _ => false,
        }
    }
}

/// The `old` values of the elements that still hold their `new` ones, unless there are none.
fn unchanged<I: Id, T: Clone>(
    old: &[(I, T)],
    new: &[(I, T)],
    holds: impl Fn(I, &T) -> bool,
) -> Option<Vec<(I, T)>> {
    let last_written: BTreeMap<_, _> = new.iter().map(|(id, value)| (*id, value)).collect();
    let is_kept = |(id, _): &&(I, T)| last_written.get(id).is_some_and(|value| holds(*id, value));
    Some(old.iter().filter(is_kept).cloned().collect::<Vec<_>>()).filter(|kept| !kept.is_empty())
}
