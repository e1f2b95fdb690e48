//! One person's undo and redo.

use std::collections::VecDeque;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::edit::{Edit, EditError};
use crate::store::{Author, Revision, Step, Store};

/// A history drops its oldest steps beyond this many bytes. It always keeps its newest.
const MAX_BYTES: usize = 256 << 20;

/// An edit that a person has made, and the way back.
#[derive(Clone, Debug)]
pub struct UndoStep {
    /// What menus call the step.
    pub label: String,
    /// Whether the step was a layout, so that passing it shows a drawing of another size.
    pub is_layout: bool,
    done: Arc<Edit>,
    inverse: Arc<Edit>,
    /// The revisions before and after `done`.
    revisions: [Revision; 2],
    bytes: usize,
}

/// Why a step was not taken. One that others' work stands in the way of is dropped.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum UndoError {
    #[error("there is no step")]
    Empty,
    #[error("someone else has changed it since")]
    Overwritten { label: String },
    #[error("someone else has built on it: {cause}")]
    BuiltOn { label: String, cause: EditError },
}

/// All that is shown of a history.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct HistorySummary {
    undoable: usize,
    undo_label: Option<String>,
    redo_label: Option<String>,
}

/// The steps of one author on one [`Store`]. Undoing takes back only that author's own work, and of
/// that only what nobody else has changed since.
#[derive(Debug)]
pub struct History {
    author: Author,
    undo: VecDeque<UndoStep>,
    redo: VecDeque<UndoStep>,
    /// Of the steps in `undo`.
    bytes: usize,
    max_bytes: usize,
    /// Of a guest's steps, which the host keeps.
    at_host: Option<HistorySummary>,
}

impl History {
    /// An empty history.
    pub fn new(author: Author) -> Self {
        let (undo, redo) = Default::default();
        Self { author, undo, redo, bytes: 0, max_bytes: MAX_BYTES, at_host: None }
    }

    /// A copy with only the next step each way, which is all that is shown of a history.
    pub fn abridged(&self) -> Self {
        let [undo, redo] = [&self.undo, &self.redo].map(|steps| steps.back().cloned());
        let bytes = undo.as_ref().map_or(0, |step| step.bytes);
        let (undo, redo) = (undo.into_iter().collect(), redo.into_iter().collect());
        Self { undo, redo, bytes, at_host: self.at_host.clone(), ..*self }
    }

    /// What there is to undo and to redo.
    pub fn summary(&self) -> HistorySummary {
        let [undo_label, redo_label] =
            [self.undo_label(), self.redo_label()].map(|it| it.map(String::from));
        HistorySummary { undoable: self.undoable(), undo_label, redo_label }
    }

    /// Shows the history that a host keeps for this author.
    pub fn mirror(&mut self, summary: HistorySummary) {
        self.at_host = Some(summary);
    }

    /// Whose history it is.
    pub fn author(&self) -> Author {
        self.author
    }

    /// How many steps can be taken back.
    pub fn undoable(&self) -> usize {
        self.at_host.as_ref().map_or(self.undo.len(), |summary| summary.undoable)
    }

    /// What [`undo`](Self::undo) would take back.
    pub fn undo_label(&self) -> Option<&str> {
        let own = self.undo.back().map(|step| step.label.as_str());
        self.at_host.as_ref().map_or(own, |summary| summary.undo_label.as_deref())
    }

    /// What [`redo`](Self::redo) would do again.
    pub fn redo_label(&self) -> Option<&str> {
        let own = self.redo.back().map(|step| step.label.as_str());
        self.at_host.as_ref().map_or(own, |summary| summary.redo_label.as_deref())
    }

    /// Commits an edit as one step that menus call `label`. A guest only proposes it.
    pub fn commit(
        &mut self,
        store: &mut Store,
        label: &str,
        edit: Arc<Edit>,
        is_layout: bool,
    ) -> Result<(), EditError> {
        if store.is_replica() {
            store.propose(self.author, Step::Edit(label.into(), edit))?;
            let (undoable, undo_label) = (self.undoable() + 1, Some(label.into()));
            self.mirror(HistorySummary { undoable, undo_label, redo_label: None });
            return Ok(());
        }
        let step = self.make(store, label.into(), edit, is_layout)?;
        self.redo.clear();
        self.push_undo(step);
        Ok(())
    }

    /// Takes the last step back.
    pub fn undo(&mut self, store: &mut Store) -> Result<&UndoStep, UndoError> {
        let step = self.undo.pop_back().ok_or(UndoError::Empty)?;
        self.bytes -= step.bytes;
        let back = self.revert(store, step)?;
        self.redo.push_back(back);
        self.redo.back().ok_or(UndoError::Empty)
    }

    /// Takes the last undone step again.
    pub fn redo(&mut self, store: &mut Store) -> Result<&UndoStep, UndoError> {
        let step = self.redo.pop_back().ok_or(UndoError::Empty)?;
        let back = self.revert(store, step)?;
        self.push_undo(back);
        self.undo.back().ok_or(UndoError::Empty)
    }

    fn make(
        &self,
        store: &mut Store,
        label: String,
        done: Arc<Edit>,
        is_layout: bool,
    ) -> Result<UndoStep, EditError> {
        let before = store.revision();
        let inverse = Arc::new(store.commit(self.author, done.clone())?);
        let (bytes, revisions) = (done.bytes() + inverse.bytes(), [before, store.revision()]);
        Ok(UndoStep { label, is_layout, done, inverse, revisions, bytes })
    }

    /// Takes a step back, and returns the step that this was.
    fn revert(&self, store: &mut Store, step: UndoStep) -> Result<UndoStep, UndoError> {
        let UndoStep { label, is_layout, done, mut inverse, revisions: [before, after], .. } = step;
        let built_on = |cause| UndoError::BuiltOn { label: label.clone(), cause };
        let is_latest = store.revision() == after;
        if !is_latest {
            let own = inverse.undo_own(&done, &mut store.committed().clone()).map_err(built_on)?;
            if own.is_empty() {
                return Err(UndoError::Overwritten { label });
            }
            inverse = own.into();
        }
        let mut back = self.make(store, label.clone(), inverse, is_layout).map_err(built_on)?;
        if is_latest {
            store.return_to(before);
            back.revisions[1] = before;
        }
        Ok(back)
    }

    fn push_undo(&mut self, step: UndoStep) {
        self.bytes += step.bytes;
        while self.bytes > self.max_bytes
            && let Some(oldest) = self.undo.pop_front()
        {
            self.bytes -= oldest.bytes;
        }
        self.undo.push_back(step);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{novel, random_document, random_edit};
    use crate::{DrawingPoint, Edge, EdgeId, NewEdge, NewVertex, StageEdit, VertexId};

    #[test]
    fn undo_and_redo_restore_any_sequence_of_edits_whatever_is_previewed() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let start = random_document(&mut random, 6, 9);
            let (mut store, mut history) = (Store::new(start.clone()), History::new(Author(1)));
            let (mut states, mut at) = (vec![(store.revision(), start)], 0);
            for _ in 0..120 {
                let edit = Arc::new(random_edit(&mut random, store.committed()));
                match random.u8(..8) {
                    0 | 1 => at -= usize::from(history.undo(&mut store).is_ok()),
                    2 => at += usize::from(history.redo(&mut store).is_ok()),
                    3 => _ = store.preview(Author(random.u32(1..3)), edit),
                    4 => store.end_preview(Author(random.u32(1..3))),
                    _ => {
                        let mut expected = store.committed().clone();
                        let applies = expected.apply(&edit).is_ok();
                        assert_eq!(history.commit(&mut store, "", edit, false).is_ok(), applies);
                        if applies {
                            at += 1;
                            states.truncate(at);
                            states.push((store.revision(), expected));
                        }
                    }
                }
                assert_eq!(
                    (store.revision(), store.committed().clone()),
                    states[at],
                    "seed {seed}"
                );
            }
        }
    }

    #[test]
    fn two_people_who_undo_in_the_reverse_order_of_their_steps_restore_the_document() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let start = random_document(&mut random, 6, 9);
            let mut store = Store::new(start.clone());
            let (mut people, mut order) = ([1, 2].map(|it| History::new(Author(it))), Vec::new());
            for _ in 0..40 {
                let (who, edit) = (random.usize(..2), random_edit(&mut random, store.committed()));
                if people[who].commit(&mut store, "", edit.into(), false).is_ok() {
                    order.push(who);
                }
            }
            // A third author's commit makes each undo compare values, not revisions.
            store.commit(Author(3), Edit::Batch(Vec::new()).into()).unwrap();
            for who in order.into_iter().rev() {
                let outcome = people[who].undo(&mut store);
                assert!(!matches!(outcome, Err(UndoError::BuiltOn { .. })), "seed {seed}");
            }
            assert_eq!(*store.committed(), start, "seed {seed}");
        }
    }

    fn moves(vertices: &[u32], x: f64) -> Arc<Edit> {
        let to = Some(DrawingPoint::new(x, 0.0, 0.0));
        Edit::Move(vertices.iter().map(|&id| (VertexId(id), to)).collect()).into()
    }

    #[test]
    fn undo_leaves_what_someone_else_has_done_since() {
        let (mut store, [mut ann, mut bob]) =
            (Store::new(novel()), [1, 2].map(|it| History::new(Author(it))));
        let x = |store: &Store, id| store.committed().position(VertexId(id)).unwrap().0.x;
        ann.commit(&mut store, "ground", Edit::from(StageEdit::Ground(true)).into(), false)
            .unwrap();
        ann.commit(&mut store, "first", moves(&[3], 10.0), false).unwrap();
        ann.commit(&mut store, "second", moves(&[1, 2], 10.0), false).unwrap();
        bob.commit(&mut store, "move", moves(&[2, 3], 20.0), false).unwrap();
        bob.commit(&mut store, "axes", Edit::from(StageEdit::Axes(true)).into(), false).unwrap();

        assert_eq!(ann.undo(&mut store).unwrap().label, "second");
        assert_eq!([1, 2, 3].map(|id| x(&store, id)), [1.0, 20.0, 20.0]);
        let refusal = ann.undo(&mut store).unwrap_err();
        assert_eq!(refusal, UndoError::Overwritten { label: "first".into() });
        ann.undo(&mut store).unwrap();
        assert!(!store.committed().stage().ground && store.committed().stage().axes);
    }

    #[test]
    fn a_vertex_that_someone_else_has_joined_is_not_undone() {
        let (mut store, [mut ann, mut bob]) =
            (Store::new(novel()), [1, 2].map(|it| History::new(Author(it))));
        let id = VertexId(6);
        let vertex = NewVertex { id, name: "g".into(), position: None, attributes: Vec::new() };
        let edge = Edge { source: id, target: VertexId(0), directed: false };
        let edge = NewEdge { id: EdgeId(5), edge, bends: Vec::new(), attributes: Vec::new() };
        ann.commit(&mut store, "add", Edit::AddVertex(vertex).into(), false).unwrap();
        bob.commit(&mut store, "join", Edit::AddEdge(edge).into(), false).unwrap();
        assert!(matches!(ann.undo(&mut store), Err(UndoError::BuiltOn { .. })));
        assert_eq!(store.committed().degree(id), 1);
    }

    #[test]
    fn the_oldest_steps_go_when_the_history_is_too_large_and_the_newest_never_does() {
        let (mut store, mut history) = (Store::new(novel()), History::new(Author(1)));
        history.max_bytes = 10 * 2 * moves(&[0], 0.0).bytes();
        for x in 1..=25 {
            history.commit(&mut store, "", moves(&[0], x.into()), false).unwrap();
        }
        while history.undo(&mut store).is_ok() {}
        assert_eq!(store.committed().position(VertexId(0)).unwrap().0.x, 15.0);

        history.commit(&mut store, "", moves(&[1; 1000], 7.0), false).unwrap();
        assert!(history.undo(&mut store).is_ok());
    }
}
