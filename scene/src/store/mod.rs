//! The gate that every edit passes, and the previews that lie over the document.

mod proposal;
mod replica;

use std::sync::Arc;

use self::proposal::Replica;
pub use self::proposal::{Author, Proposal, Step};
pub use self::replica::{Arrival, Intake};
use crate::IdSet;
use crate::document::Document;
use crate::edit::{Changes, Edit, EditError};
use crate::log::Log;

impl Author {
    /// Shows a guest's own edits until the host has answered.
    pub const PROPOSALS: Self = Self(0);
    /// The running plug-in, whose previews lie under those of all hands.
    pub const PLUGIN: Self = Self(1);

    /// The viewer with this number, from 0.
    pub const fn viewer(number: u32) -> Self {
        Self(number.saturating_add(2))
    }
}

/// Names a committed state of one document. Undo and redo return to an earlier revision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

/// What has happened to a document.
#[derive(Debug)]
pub struct Entry {
    /// Who did it.
    pub author: Author,
    /// The edit that was committed, or `None` if the author's preview has changed.
    pub edit: Option<Arc<Edit>>,
    /// What differs in the shown document because of it.
    pub changes: Changes,
}

/// An edit that is shown and not made.
#[derive(Clone, Debug)]
struct Preview {
    author: Author,
    edit: Arc<Edit>,
    changes: Arc<Changes>,
    /// A snapshot of the document with this preview and all under it.
    shown: Document,
}

/// A document that is being edited.
///
/// A *commit* changes the document for good. A *preview*, such as a drag or a running layout, is
/// only shown: its author's next one replaces it, and it is neither undone nor saved.
///
/// A clone shares nearly all its memory, and is for reading while the original is edited.
#[derive(Clone, Debug, Default)]
pub struct Store {
    committed: Document,
    /// In the order of their authors.
    previews: Vec<Preview>,
    log: Log<Entry>,
    revision: Revision,
    newest_revision: Revision,
    /// `None` unless another machine orders the edits.
    replica: Option<Replica>,
}

impl Store {
    /// A store with an empty log.
    pub fn new(document: Document) -> Self {
        Self { committed: document, ..Self::default() }
    }

    /// The document as it is shown, with its previews.
    pub fn shown(&self) -> &Document {
        self.previews.last().map_or(&self.committed, |preview| &preview.shown)
    }

    /// The document without its previews. A guest's has their own edits, before the host has them.
    pub fn committed(&self) -> &Document {
        let proposed = self.previews.first().filter(|it| it.author == Author::PROPOSALS);
        proposed.map_or(&self.committed, |preview| &preview.shown)
    }

    /// The document that the log's commits have made.
    pub fn confirmed(&self) -> &Document {
        &self.committed
    }

    /// The revision of the committed document.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// All that has happened lately.
    pub fn log(&self) -> &Log<Entry> {
        &self.log
    }

    /// The previews that are shown, from the lowest up.
    pub fn previews(&self) -> impl Iterator<Item = (Author, &Arc<Edit>)> {
        self.previews.iter().map(|preview| (preview.author, &preview.edit))
    }

    /// Whether an edit would move a vertex that another person is dragging.
    pub fn is_held_by_another(&self, author: Author, edit: &Edit) -> bool {
        let mut held = IdSet::default();
        for (_, preview) in self.previews().filter(|&(it, _)| it > Author::PLUGIN && it != author) {
            held.extend(preview.moves().map(|&(id, _)| id));
        }
        !held.is_empty() && edit.moves().any(|&(id, _)| held.contains(id))
    }

    /// Checks an edit, applies it for good and logs it. Returns its inverse.
    pub fn commit(&mut self, author: Author, edit: Arc<Edit>) -> Result<Edit, EditError> {
        let mut changes = Changes::default();
        let inverse = self.committed.apply_noting(&edit, &mut changes)?;
        self.revise();
        self.append(Entry { author, edit: Some(edit), changes });
        self.restack(0);
        Ok(inverse)
    }

    /// Says that the last commit has led back to an earlier revision.
    pub(crate) fn return_to(&mut self, revision: Revision) {
        self.revision = revision;
    }

    /// Shows `edit` in place of the author's last preview. If it is refused, the author has none.
    pub fn preview(&mut self, author: Author, edit: Arc<Edit>) -> Result<(), EditError> {
        let index = self.previews.partition_point(|preview| preview.author < author);
        let (mut shown, mut changes) = (self.under(index).clone(), Changes::default());
        if let Err(refusal) = shown.apply_noting(&edit, &mut changes) {
            self.end_preview(author);
            return Err(refusal);
        }
        let mut touched = changes.clone();
        let preview = Preview { author, edit, changes: changes.into(), shown };
        match self.previews.get_mut(index).filter(|old| old.author == author) {
            // A drag or a layout mostly touches what it touched in the frame before.
            Some(old) if *old.changes == touched => *old = preview,
            Some(old) => touched.merge(&std::mem::replace(old, preview).changes),
            None => self.previews.insert(index, preview),
        }
        self.append(Entry { author, edit: None, changes: touched });
        self.restack(index + 1);
        Ok(())
    }

    /// Takes the author's preview away.
    pub fn end_preview(&mut self, author: Author) {
        if let Some(index) = self.previews.iter().position(|preview| preview.author == author) {
            self.drop_preview(index);
            self.restack(index);
        }
    }

    fn revise(&mut self) {
        self.newest_revision.0 += 1;
        self.revision = self.newest_revision;
    }

    fn append(&mut self, entry: Entry) {
        let bytes = entry.changes.bytes() + entry.edit.as_deref().map_or(0, Edit::bytes);
        self.log.push(entry, bytes);
    }

    fn drop_preview(&mut self, index: usize) {
        let Preview { author, changes, .. } = self.previews.remove(index);
        self.append(Entry { author, edit: None, changes: Arc::unwrap_or_clone(changes) });
    }

    /// What the preview at this index lies on.
    fn under(&self, index: usize) -> &Document {
        index.checked_sub(1).map_or(&self.committed, |lower| &self.previews[lower].shown)
    }

    /// Applies the previews from this index up anew. One that no longer applies is dropped.
    fn restack(&mut self, mut index: usize) {
        while index < self.previews.len() {
            let mut shown = self.under(index).clone();
            if shown.apply(&self.previews[index].edit).is_ok() {
                self.previews[index].shown = shown;
                index += 1;
            } else {
                self.drop_preview(index);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_document, random_edit};
    use crate::{DrawingPoint, VertexId};

    #[test]
    fn a_follower_of_the_log_has_the_committed_and_the_shown_document() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let start = random_document(&mut random, 6, 9);
            let (mut store, mut copy) = (Store::new(start.clone()), start);
            let mut cursor = store.log().end();
            for _ in 0..120 {
                let (before, author) = (store.shown().clone(), Author(random.u32(1..4)));
                let edit = random_edit(&mut random, store.committed()).into();
                match random.u8(..8) {
                    0..3 => _ = store.preview(author, edit),
                    3 => store.end_preview(author),
                    _ => _ = store.commit(author, edit),
                }
                let mut changes = Changes::default();
                for entry in store.log().read(&mut cursor).unwrap() {
                    changes.merge(&entry.changes);
                    if let Some(edit) = &entry.edit {
                        copy.apply(edit).unwrap();
                    }
                }
                assert_eq!(&copy, store.committed(), "seed {seed}");

                let (shown, mut stacked) = (store.shown(), copy.clone());
                store.previews().for_each(|(_, edit)| _ = stacked.apply(edit).unwrap());
                assert_eq!(&stacked, shown, "seed {seed}");
                let state = |document: &Document, id| {
                    let row = document.vertex_attributes().owned_row(id);
                    document
                        .has_vertex(id)
                        .then(|| (document.position(id), document.degree(id), row))
                };
                for id in before.vertices().chain(shown.vertices()) {
                    let is_listed = changes.vertices.contains(&id);
                    assert!(is_listed || state(&before, id) == state(shown, id), "seed {seed}");
                }
            }
        }
    }

    #[test]
    fn a_drag_lies_over_a_running_layout_and_touches_only_its_vertex() {
        let mut store = Store::new(random_document(&mut fastrand::Rng::with_seed(1), 3, 0));
        let (vertex, at) = (VertexId(1), |x| Some(DrawingPoint::new(x, 0.0, 0.0)));
        let layout = Edit::Move((0..3).map(|id| (VertexId(id), at(1.0))).collect());

        store.preview(Author::viewer(0), Edit::Move(vec![(vertex, at(5.0))]).into()).unwrap();
        store.preview(Author::PLUGIN, layout.into()).unwrap();
        assert_eq!(store.shown().position(vertex), at(5.0));

        let mut cursor = store.log().end();
        store.end_preview(Author::viewer(0));
        assert_eq!(store.shown().position(vertex), at(1.0));
        let entries: Vec<_> = store.log().read(&mut cursor).unwrap().collect();
        assert!(
            matches!(entries[..], [Entry { edit: None, changes, .. }] if changes.vertices == [vertex])
        );
        assert_eq!(store.revision(), Revision::default());
    }
}
