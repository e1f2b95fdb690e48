//! The changes to the drawing that a node has yet to be sent. However long it waits, they stay bounded.

use std::collections::BTreeSet;
use std::sync::Arc;

use skein_scene::{Author, Document, Edit, Entry, Store};

use crate::textures::{TextureCache, TexturePatch};

/// With more edits or more patches than this, a snapshot is the shorter way.
const MAX_BACKLOG: usize = 64;

#[derive(Clone, Default)]
pub struct Backlog {
    /// If so, the rest is empty.
    needs_snapshot: bool,
    commits: Vec<Arc<Edit>>,
    /// Whose previews have changed. Only the newest of each is sent.
    previews: BTreeSet<Author>,
    patches: Vec<Arc<TexturePatch>>,
}

/// A backlog that is ready to be sent by another thread.
pub struct DocumentDelta {
    /// The committed document.
    pub snapshot: Option<Document>,
    pub commits: Vec<Arc<Edit>>,
    /// Each author's preview, or `None` where it has ended.
    pub previews: Vec<(Author, Option<Arc<Edit>>)>,
    pub patches: Vec<Arc<TexturePatch>>,
}

impl Backlog {
    pub fn everything() -> Self {
        Self { needs_snapshot: true, ..Self::default() }
    }

    /// The backlog of one frame.
    pub fn new<'a>(
        entries: impl Iterator<Item = &'a Entry>,
        patches: Vec<Arc<TexturePatch>>,
    ) -> Self {
        let mut backlog = Self { patches, ..Self::default() };
        for entry in entries {
            match &entry.edit {
                Some(edit) => backlog.commits.push(edit.clone()),
                None => _ = backlog.previews.insert(entry.author),
            }
        }
        backlog
    }

    pub fn needs_snapshot(&self) -> bool {
        self.needs_snapshot
    }

    pub fn append(&mut self, later: &Self) {
        let is_long = self.commits.len().max(self.patches.len()) > MAX_BACKLOG;
        if self.needs_snapshot || later.needs_snapshot || is_long {
            return *self = Self::everything();
        }
        self.commits.extend_from_slice(&later.commits);
        self.previews.extend(&later.previews);
        self.patches.extend_from_slice(&later.patches);
    }

    pub fn delta(&self, store: &Store, textures: &TextureCache) -> DocumentDelta {
        let newest = |author| store.previews().find(|it| it.0 == author).map(|it| it.1.clone());
        let authors = match self.needs_snapshot {
            true => store.previews().map(|(author, _)| author).collect(),
            false => self.previews.clone(),
        };
        DocumentDelta {
            snapshot: self.needs_snapshot.then(|| store.confirmed().clone()),
            commits: self.commits.clone(),
            previews: authors.into_iter().map(|author| (author, newest(author))).collect(),
            patches: if self.needs_snapshot { textures.whole() } else { self.patches.clone() },
        }
    }
}
