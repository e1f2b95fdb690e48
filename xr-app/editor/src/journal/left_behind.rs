//! Finding and reading the journal of a run that was killed.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use skein_formats::atomic;
use skein_scene::stored::{self, StoredEdit, Version1};
use skein_scene::{Document, Edit};

use super::format::{
    BASE, BASE_OF_VERSION_1, EDITS, FileState, Header, INDEX, Index, Line, SET_ASIDE, VERSION,
    identity,
};
use crate::opened::FileStamp;
use crate::services::{FileSystem, LockedFile};

/// A folder that has had no edits for this many nanoseconds, an hour, will never get any.
const ABANDONED_AFTER: u64 = 3_600_000_000_000;

/// A journal that an earlier run left with work in it. It is locked while this exists.
pub struct LeftBehind {
    folder: PathBuf,
    lock: Box<dyn LockedFile>,
    version: u32,
    edits: Vec<StoredEdit>,
    /// The document's files, from the one that was opened to the one that was last saved to. Each has
    /// the number of `edits` that came before.
    states: Vec<(usize, FileState)>,
    /// The first line that could not be read, and why.
    damage: Option<String>,
}

/// What a journal brings back.
pub struct Recovered {
    /// The document as it was when the journal began.
    pub base: Document,
    /// All the edits since.
    pub edit: Edit,
    /// How the file was when that run last knew it, if that can be told.
    pub stamp: Option<FileStamp>,
}

impl LeftBehind {
    /// The newest one for this file, or for a drawing that had none.
    pub fn find(files: &dyn FileSystem, root: &Path, file: Option<&Path>) -> Option<Self> {
        let wanted = file.map(|file| identity(files, file));
        let mut folders: Vec<_> = files.list(root).iter().map(|it| root.join(&it.name)).collect();
        if !folders.is_empty() {
            // The folder of version 1 was open to all.
            _ = files.create_private_folder(root);
        }
        folders.retain(|it| !(is_abandoned(files, it) && files.remove_folder(it).is_ok()));
        folders.retain(|it| Index::read(files, it).is_none_or(|it| it.files.contains(&wanted)));
        folders.sort_by_cached_key(|it| files.stamp(&it.join(EDITS)).map(|stamp| stamp.modified));
        folders.into_iter().rev().find_map(|folder| Self::open(files, folder, &wanted))
    }

    fn open(files: &dyn FileSystem, folder: PathBuf, wanted: &Option<String>) -> Option<Self> {
        let mut lock = files.lock(&folder.join(EDITS), false).ok()?;
        let bytes = lock.read_all().ok()?;
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let header: serde_json::Value = serde_json::from_slice(lines.next()?).ok()?;
        if let Some(version) = header["skein"].as_u64().filter(|&it| it > VERSION.into()) {
            let folder = folder.display();
            tracing::warn!("{folder}: this journal has version {version}, and needs a newer Skein");
            return None;
        }
        let Header { skein: version, state } = serde_json::from_value(header).ok()?;
        let index = index_of(&state, lines.clone());
        if version == 1 && Index::read(files, &folder).is_none() {
            // If this fails, the journal is only read again next time.
            _ = index.write(files, &folder);
        }
        if !index.files.contains(wanted) {
            return None;
        }

        let (edits, states) = (Vec::new(), vec![(0, state)]);
        let mut journal = Self { folder, lock, version, edits, states, damage: None };
        journal.read_lines(lines);
        if let Some(damage) = &journal.damage {
            tracing::warn!(
                "{}, {damage}. The edits from there on cannot be recovered by this Skein, and the \
                 folder is kept until you remove it",
                journal.folder.join(EDITS).display()
            );
        } else if journal.count() == 0 {
            journal.discard(files);
            return None;
        }
        (journal.count() > 0).then_some(journal)
    }

    fn read_lines<'a>(&mut self, lines: impl Iterator<Item = &'a [u8]>) {
        for (number, line) in (2..).zip(lines) {
            match serde_json::from_slice(line) {
                Ok(Line::Edit(edit)) => self.edits.push(edit),
                Ok(line) => self.states.extend(file_state(line).map(|it| (self.edits.len(), it))),
                Err(error) => {
                    // A crash may have cut the last line off, and that is no damage.
                    self.damage = line.ends_with(b"\n").then(|| format!("line {number}: {error}"));
                    return;
                }
            }
        }
    }

    /// How many of its edits no file has.
    pub fn count(&self) -> usize {
        self.states.last().map_or(0, |(before, state)| state.unsaved + self.edits.len() - before)
    }

    /// Whether `file` is known to have been written by someone else since that run read or wrote it.
    pub fn has_changed(&self, files: &dyn FileSystem, file: &Path) -> bool {
        let now = files.stamp(file);
        if self.version == 1 {
            let last_edit = files.stamp(&self.folder.join(EDITS));
            return now.map(|it| it.modified) > last_edit.map(|it| it.modified);
        }
        self.state_of(files, file).is_none_or(|(_, state)| state.stamp != now)
    }

    /// The work. `opened` is the file that it is for, with the document that this holds now.
    pub fn read(
        &self,
        files: &dyn FileSystem,
        opened: Option<(&Path, &Document)>,
    ) -> anyhow::Result<Recovered> {
        let base = self.read_base(files)?;
        let state = opened.and_then(|(file, _)| self.state_of(files, file));
        let mut migration = (self.version == 1).then(|| Version1::new(&base));
        let (mut document, mut in_file, mut edits) = (base.clone(), base.clone(), Vec::new());
        for stored in self.edits.iter().cloned() {
            let place =
                || format!("{}, edit {}", self.folder.join(EDITS).display(), edits.len() + 1);
            let edit = match &mut migration {
                Some(migration) => migration.translate(stored, &document),
                None => stored.into_edit().map_err(|cause| anyhow!(cause)).with_context(place)?,
            };
            document.apply(&edit).with_context(place)?;
            if let Some(migration) = &mut migration {
                migration.follow(&edit, &document);
            }
            edits.push(edit);
            if state.is_some_and(|(before, _)| *before == edits.len()) {
                in_file = document.clone();
            }
        }
        // Version 1 kept no stamp, so the file is as it was only if it still holds the same.
        let by_contents = opened.filter(|(_, now)| self.version == 1 && **now == in_file);
        let stamp = state.and_then(|(_, state)| state.stamp);
        let stamp = stamp.or_else(|| files.stamp(by_contents?.0));
        Ok(Recovered { base, edit: Edit::Batch(edits), stamp })
    }

    /// Removes the journal, or sets it aside if some of it could not be read.
    pub fn discard(self, files: &dyn FileSystem) {
        drop(self.lock);
        let outcome = match self.damage {
            None => files.remove_folder(&self.folder),
            Some(_) => files.rename(&self.folder.join(EDITS), &self.folder.join(SET_ASIDE)),
        };
        if let Err(error) = outcome {
            tracing::warn!("{}: {error}", self.folder.display());
        }
    }

    fn state_of(&self, files: &dyn FileSystem, file: &Path) -> Option<&(usize, FileState)> {
        let wanted = Some(identity(files, file));
        self.states.iter().rfind(|(_, state)| state.file == wanted)
    }

    fn read_base(&self, files: &dyn FileSystem) -> anyhow::Result<Document> {
        if self.version == 1 {
            let path = self.folder.join(BASE_OF_VERSION_1);
            return Ok(files.read_graph(&path, &Default::default())?.document);
        }
        let path = self.folder.join(BASE);
        let read = || anyhow::Ok(stored::read_snapshot(&mut &files.read(&path)?[..])?);
        read().with_context(|| path.display().to_string())
    }
}

fn file_state(line: Line) -> Option<FileState> {
    match line {
        Line::Edit(_) => None,
        Line::Saved(file) => Some(FileState { file: Some(file), ..FileState::default() }),
        Line::Wrote(state) => Some(state),
    }
}

/// The index of a journal, found without parsing its edits.
fn index_of<'a>(opened: &FileState, lines: impl DoubleEndedIterator<Item = &'a [u8]>) -> Index {
    let saves = lines.rev().filter(|line| !line.starts_with(b"{\"edit\""));
    let last = saves.filter_map(|line| file_state(serde_json::from_slice(line).ok()?)).next();
    Index { files: [opened.file.clone(), last.map_or(opened.file.clone(), |state| state.file)] }
}

/// Whether a run was killed while it made this journal, before the first line was in it.
fn is_abandoned(files: &dyn FileSystem, folder: &Path) -> bool {
    if files.stamp(&folder.join(EDITS)).is_some_and(|edits| edits.len > 0) {
        return false;
    }
    let entries = files.list(folder);
    // A later version's journal may have other files, and is left alone.
    let is_known = |name: &str| {
        [BASE, BASE_OF_VERSION_1, EDITS, INDEX].contains(&name) || atomic::is_draft(name)
    };
    let is_old = |name: &str| {
        files
            .stamp(&folder.join(name))
            .is_some_and(|it| it.modified + ABANDONED_AFTER < files.now())
    };
    !entries.is_empty() && entries.iter().all(|it| is_known(&it.name) && is_old(&it.name))
}
