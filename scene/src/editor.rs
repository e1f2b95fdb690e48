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
            let inverse = editor.document.apply_noting(edit.clone(), &mut editor.changes)?;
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
            let inverse = editor.document.apply_noting(edit, &mut editor.changes)?;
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

    /// Takes a step of the history, and returns the one that leads back.
    fn take(&mut self, step: Step) -> Step {
        self.under_previews(0, |editor| {
            editor.committed.push(step.edit.clone());
            let edit = editor.document.revert(step.edit, &mut editor.changes);
            Step { edit, revision: mem::replace(&mut editor.revision, step.revision), ..step }
        })
    }

    /// Takes a layer's preview away, and returns the edit that shows it again.
    fn lift(&mut self, layer: usize) -> Option<Edit> {
        let inverse = self.previews[layer].take()?;
        Some(self.document.revert(inverse, &mut self.changes))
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
                self.previews[layer] = self.document.apply_noting(edit, &mut self.changes).ok();
            }
        }
        result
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
