//! A document that is being edited: its history, and what is still in motion.

use std::mem;

use crate::{Changes, Document, Edit, EditError};

/// Who shows a preview. A later layer lies over an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// A running plug-in.
    Plugin,
    /// A gesture.
    Hands,
}

const LAYERS: usize = 2;

#[derive(Debug)]
struct Step {
    label: String,
    /// What taking this step applies.
    edit: Edit,
    /// The [`Editor::revision`] that taking it leads to.
    revision: u64,
}

/// Where all edits meet.
///
/// A *committed* edit is one undo step. A *preview* shows in the document too, but the next one
/// replaces it, and it is neither undone nor journalled.
#[derive(Debug, Default)]
pub struct Editor {
    document: Document,
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// For each layer, the edit that takes its preview away.
    previews: [Option<Edit>; LAYERS],
    changes: Changes,
    committed: Vec<Edit>,
    /// See [`take_shown`](Self::take_shown).
    shown: Option<Vec<Edit>>,
    revision: u64,
    newest_revision: u64,
}

impl Editor {
    /// Starts with an empty history.
    pub fn new(document: Document) -> Self {
        Self { document, ..Self::default() }
    }

    /// The document as it is shown, with its previews.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// Calls `read` with the document as it is committed, without its previews.
    pub fn with_committed<T>(&mut self, read: impl FnOnce(&Document) -> T) -> T {
        self.under_previews(0, |editor| read(&editor.document))
    }

    /// Names the committed state: undo and redo return to a revision, and a commit makes a new one.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Applies an edit for good, as one undo step that menus call `label`.
    pub fn commit(&mut self, label: &str, edit: Edit) -> Result<(), EditError> {
        self.under_previews(0, |editor| {
            let inverse = editor.apply(edit.clone())?;
            editor.committed.push(edit);
            editor.undo.push(Step {
                label: label.into(),
                edit: inverse,
                revision: editor.revision,
            });
            editor.redo.clear();
            editor.newest_revision += 1;
            editor.revision = editor.newest_revision;
            Ok(())
        })
    }

    /// Takes the last step back, and returns its label.
    pub fn undo(&mut self) -> Option<&str> {
        let step = self.undo.pop()?;
        let back = self.take(step);
        self.redo.push(back);
        self.redo_label()
    }

    /// Takes the last undone step again, and returns its label.
    pub fn redo(&mut self) -> Option<&str> {
        let step = self.redo.pop()?;
        let back = self.take(step);
        self.undo.push(back);
        self.undo_label()
    }

    /// What [`undo`](Self::undo) would take back.
    pub fn undo_label(&self) -> Option<&str> {
        self.undo.last().map(|step| step.label.as_str())
    }

    /// What [`redo`](Self::redo) would do again.
    pub fn redo_label(&self) -> Option<&str> {
        self.redo.last().map(|step| step.label.as_str())
    }

    /// Shows `edit` in place of the layer's last preview. If it is refused, the layer shows none.
    pub fn preview(&mut self, layer: Layer, edit: Edit) -> Result<(), EditError> {
        self.under_previews(layer as usize + 1, |editor| {
            editor.lift(layer as usize);
            let inverse = editor.apply(edit)?;
            editor.previews[layer as usize] = Some(inverse);
            Ok(())
        })
    }

    /// Takes the layer's preview away.
    pub fn end_preview(&mut self, layer: Layer) {
        if self.previews[layer as usize].is_some() {
            self.under_previews(layer as usize + 1, |editor| editor.lift(layer as usize));
        }
    }

    /// What has been touched, by previews too, since this was last called.
    pub fn take_changes(&mut self) -> Changes {
        mem::take(&mut self.changes)
    }

    /// The edits that commits, undo and redo have applied since this was last called, in order.
    pub fn take_committed(&mut self) -> Vec<Edit> {
        mem::take(&mut self.committed)
    }

    /// The edits that the shown document has undergone since this was last called, previews too, but
    /// for moves. Of those only the outcome counts, and the [`Changes`] say where to look for it.
    ///
    /// The first call gives `None`, and only from then on are they kept.
    pub fn take_shown(&mut self) -> Option<Vec<Edit>> {
        self.shown.replace(Vec::new())
    }

    /// Makes the committed document the one that was opened, with no preview and nothing to undo.
    pub fn forget_history(&mut self) {
        (0..LAYERS).rev().for_each(|layer| drop(self.lift(layer)));
        let Self { document, changes, shown, .. } = mem::take(self);
        *self = Self { document, changes, shown, ..Self::default() };
    }

    fn apply(&mut self, edit: Edit) -> Result<Edit, EditError> {
        let mut parts = Vec::new();
        if self.shown.is_some() {
            all_but_moves(&edit, &mut parts);
        }
        let inverse = self.document.apply_noting(edit, &mut self.changes)?;
        self.shown.iter_mut().for_each(|shown| shown.append(&mut parts));
        Ok(inverse)
    }

    fn revert(&mut self, inverse: Edit) -> Edit {
        self.apply(inverse).expect("an edit's inverse applies straight after it")
    }

    /// Takes a step of the history, and returns the one that leads back.
    fn take(&mut self, step: Step) -> Step {
        self.under_previews(0, |editor| {
            editor.committed.push(step.edit.clone());
            let edit = editor.revert(step.edit);
            Step { edit, revision: mem::replace(&mut editor.revision, step.revision), ..step }
        })
    }

    /// Takes a layer's preview away, and returns the edit that shows it again.
    fn lift(&mut self, layer: usize) -> Option<Edit> {
        let inverse = self.previews[layer].take()?;
        Some(self.revert(inverse))
    }

    /// Runs `work` with the previews from layer `first` upward lifted. One that no longer applies
    /// afterwards is dropped.
    fn under_previews<T>(&mut self, first: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut lifted: [Option<Edit>; LAYERS] = Default::default();
        for layer in (first..LAYERS).rev() {
            lifted[layer] = self.lift(layer);
        }
        let result = work(self);
        for (layer, edit) in lifted.into_iter().enumerate() {
            if let Some(edit) = edit {
                self.previews[layer] = self.apply(edit).ok();
            }
        }
        result
    }
}

fn all_but_moves(edit: &Edit, parts: &mut Vec<Edit>) {
    match edit {
        Edit::Move(_) => {}
        Edit::Batch(edits) => edits.iter().for_each(|edit| all_but_moves(edit, parts)),
        _ => parts.push(edit.clone()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_document, random_edit};
    use crate::{DrawingPoint, VertexId};

    #[test]
    fn undo_and_redo_restore_any_sequence_of_edits_whatever_is_previewed() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let start = random_document(&mut random, 6, 9);
            let (mut editor, mut follower) = (Editor::new(start.clone()), start.clone());
            let (mut states, mut at) = (vec![(0, start)], 0);
            for _ in 0..120 {
                let edit = random_edit(&mut random, &states[at].1);
                let layer = if random.bool() { Layer::Plugin } else { Layer::Hands };
                match random.u8(..8) {
                    0 | 1 => at -= usize::from(editor.undo().is_some()),
                    2 => at += usize::from(editor.redo().is_some()),
                    3 => drop(editor.preview(layer, edit)),
                    4 => editor.end_preview(layer),
                    _ => {
                        let mut expected = states[at].1.clone();
                        let applies = expected.apply(edit.clone()).is_ok();
                        assert_eq!(editor.commit("step", edit).is_ok(), applies);
                        if applies {
                            at += 1;
                            states.truncate(at);
                            states.push((editor.revision(), expected));
                        }
                    }
                }
                let shown = (editor.revision(), editor.with_committed(Document::clone));
                assert_eq!(shown, states[at], "seed {seed}");

                // A journal follows the same stream, by way of its stored form.
                for edit in editor.take_committed() {
                    let stored = serde_json::to_string(&edit).unwrap();
                    follower.apply(serde_json::from_str(&stored).unwrap()).unwrap();
                }
                assert_eq!(follower, states[at].1, "seed {seed}");
            }
        }
    }

    #[test]
    fn a_copy_that_joins_at_any_time_follows_what_is_shown_slot_for_slot() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut editor = Editor::new(random_document(&mut random, 6, 9));
            let mut copy = Document::default();
            for step in 0..120 {
                let edit = random_edit(&mut random, editor.document());
                let layer = if random.bool() { Layer::Plugin } else { Layer::Hands };
                match random.u8(..20) {
                    0..3 => drop(editor.undo()),
                    3..5 => drop(editor.redo()),
                    5..9 => drop(editor.preview(layer, edit)),
                    9..11 => editor.end_preview(layer),
                    11 => editor.forget_history(),
                    _ => drop(editor.commit("step", edit)),
                }
                let (edits, changes) = (editor.take_shown(), editor.take_changes());
                let shown = editor.document();
                let mut edits = edits.filter(|_| step % 9 != 0).unwrap_or_else(|| {
                    copy = Document {
                        directed_by_default: shown.directed_by_default,
                        ..Default::default()
                    };
                    shown.rebuilding().collect()
                });
                let moved = changes.vertices.into_iter().filter(|&id| shown.has_vertex(id));
                edits.push(Edit::Move(moved.map(|id| (id, shown.position(id))).collect()));
                copy.apply(Edit::Batch(edits)).unwrap();
                assert_eq!(&copy, shown, "seed {seed}");
            }
        }
    }

    #[test]
    fn a_drag_lies_over_a_running_layout_and_touches_only_its_vertex() {
        let mut editor = Editor::new(random_document(&mut fastrand::Rng::with_seed(1), 3, 0));
        let (vertex, at) = (VertexId(1), |x| Some(DrawingPoint::new(x, 0.0, 0.0)));
        let layout = |x| Edit::Move((0..3).map(|id| (VertexId(id), at(x))).collect());

        editor.preview(Layer::Hands, Edit::Move(vec![(vertex, at(5.0))])).unwrap();
        editor.preview(Layer::Plugin, layout(1.0)).unwrap();
        assert_eq!(editor.document().position(vertex), at(5.0));

        editor.take_changes();
        editor.end_preview(Layer::Hands);
        assert_eq!(editor.document().position(vertex), at(1.0));
        assert_eq!(editor.take_changes().vertices, [vertex]);
        assert_eq!((editor.take_committed(), editor.undo_label()), (vec![], None));
    }
}
