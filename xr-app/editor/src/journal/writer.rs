//! Writing a document's journal, beside the frame loop.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use anyhow::Context;
use skein_scene::{Cursor, Document, Edit, Store, stored};

use super::format::{BASE, EDITS, FileState, Header, Index, Line, VERSION, identity};
use super::left_behind::LeftBehind;
use crate::opened::FileStamp;
use crate::services::{FileSystem, LockedFile, SerialQueue, Services, Task};

/// After a failure the journal is begun anew after the first of these seconds, and then after twice
/// as long each time, up to the second.
const RETRY: [f64; 2] = [0.5, 16.0];

/// One reader of a document's log, which keeps each committed edit on disk.
pub struct Journal {
    queue: SerialQueue<Writer>,
    reports: Receiver<Result<(), String>>,
    cursor: Cursor,
    file: FileState,
    state: State,
    /// The seconds that the last retry waited, until one has succeeded.
    backoff: Option<f64>,
    /// Whether there are lines that the disk has not been made to keep.
    needs_sync: bool,
}

enum State {
    /// Nothing is written before the first edit. This is the document that it will be made to.
    Unwritten(Document),
    Open,
    /// Writing has failed, and is tried again at this time.
    Broken(f64),
}

/// The side of a journal that touches the disk.
struct Writer {
    files: Arc<dyn FileSystem>,
    root: Option<PathBuf>,
    folder: Option<Folder>,
    /// The journal of an earlier run that this one is to replace.
    superseded: Option<LeftBehind>,
    /// Told of each failure, and of each beginning that has succeeded.
    reports: Sender<Result<(), String>>,
}

struct Folder {
    path: PathBuf,
    opened: Option<String>,
    edits: Box<dyn LockedFile>,
    /// Whether every line so far is on disk. After a gap, no later line would apply.
    is_whole: bool,
}

impl Journal {
    /// For the edits that `store` gets from now on. `file` is where the document came from.
    pub fn new(
        services: &Services,
        store: &Store,
        file: Option<(&Path, Option<FileStamp>)>,
    ) -> Self {
        let ((sender, reports), files) = (mpsc::channel(), services.files.clone());
        let file = file.map_or_else(FileState::default, |(path, stamp)| FileState {
            file: Some(identity(&*files, path)),
            stamp,
            unsaved: 0,
        });
        let root = services.journals.clone();
        let writer = Writer { files, root, folder: None, superseded: None, reports: sender };
        Self {
            queue: SerialQueue::new(&services.executor, writer),
            reports,
            cursor: store.log().end(),
            file,
            state: State::Unwritten(store.committed().clone()),
            backoff: None,
            needs_sync: false,
        }
    }

    /// How many edits have been journalled since the document was last saved.
    pub fn unsaved_edits(&self) -> usize {
        self.file.unsaved
    }

    /// Journals the edits that have been committed since the last call.
    pub fn follow(&mut self, store: &Store) {
        let Some(entries) = store.log().read(&mut self.cursor) else {
            self.file.unsaved += 1;
            return self.begin(store.committed().clone());
        };
        let edits: Vec<Arc<Edit>> = entries.filter_map(|entry| entry.edit.clone()).collect();
        if edits.is_empty() {
            return;
        }
        if let State::Unwritten(base) = &self.state {
            self.begin(base.clone());
        }
        (self.file.unsaved, self.needs_sync) = (self.file.unsaved + edits.len(), true);
        self.queue.push(move |writer| {
            writer.append(edits.iter().map(|edit| Line::Edit((&**edit).into())));
        });
    }

    /// Does some `work` on the journal's thread, once the system has every edit so far. That does not
    /// wait for the disk, which is made to keep them at the next [`poll`](Self::poll).
    pub fn then(&mut self, work: impl FnOnce() + Send + 'static) {
        self.queue.push(|_| work());
    }

    /// Starts on a document whose edits another machine has journalled until now.
    pub fn take_over(&mut self, store: &Store, is_saved: bool) {
        self.skip_to(store);
        if !is_saved {
            self.file.unsaved += 1;
            self.begin(store.committed().clone());
        }
    }

    /// Takes the document as it is for the one that was opened, if nothing is journalled yet.
    pub fn skip_to(&mut self, store: &Store) {
        if let State::Unwritten(base) = &mut self.state {
            (*base, self.cursor) = (store.committed().clone(), store.log().end());
        }
    }

    /// Notes a save that held this many of the unsaved edits.
    pub fn mark_saved(
        &mut self,
        files: &dyn FileSystem,
        path: &Path,
        stamp: Option<FileStamp>,
        edits: usize,
    ) {
        let unsaved = self.file.unsaved.saturating_sub(edits);
        self.file = FileState { file: Some(identity(files, path)), stamp, unsaved };
        self.needs_sync = true;
        let state = self.file.clone();
        self.queue.push(move |writer| writer.mark_saved(state));
    }

    /// Removes an earlier run's journal, once all that this one has been given is on disk.
    pub fn supersede(&mut self, left_behind: LeftBehind) {
        self.queue.push(move |writer| {
            writer.superseded = Some(left_behind);
            writer.drop_superseded();
        });
    }

    /// Begins the journal anew if writing has failed and it is time to try again. It returns news for
    /// the person: that writing has failed, and why, or that it works again.
    pub fn poll(&mut self, store: &Store, now: f64) -> Option<Result<(), String>> {
        if std::mem::take(&mut self.needs_sync) {
            self.queue.push(|writer| writer.write(|file| Ok(file.sync()?)));
        }
        let news = match self.reports.try_iter().last() {
            Some(Ok(())) => self.backoff.take().map(|_| Ok(())),
            Some(Err(cause)) => {
                let wait = self.backoff.map_or(RETRY[0], |wait| (2.0 * wait).min(RETRY[1]));
                self.state = State::Broken(now + wait);
                self.backoff.replace(wait).is_none().then_some(Err(cause))
            }
            None => None,
        };
        if matches!(self.state, State::Broken(due) if now >= due) {
            self.begin(store.committed().clone());
        }
        news
    }

    /// Removes the journal. Returns the task that does so.
    pub fn discard(&mut self) -> Option<Task<()>> {
        self.queue.push(Writer::remove);
        self.queue.take_runner()
    }

    /// Waits until the journal is on disk for the next run, with one more try if writing has failed.
    pub fn keep(&mut self, store: &Store) -> anyhow::Result<()> {
        self.queue.wait()?;
        self.poll(store, f64::INFINITY);
        self.queue.wait()?;
        self.reports.try_iter().last().unwrap_or(Ok(())).map_err(anyhow::Error::msg)
    }

    fn begin(&mut self, base: Document) {
        let header = Header { skein: VERSION, state: self.file.clone() };
        self.state = State::Open;
        self.queue.push(move |writer| writer.begin(&header, &base));
    }
}

impl Writer {
    /// Writes a new folder, and only then removes the old one.
    fn begin(&mut self, header: &Header, base: &Document) {
        let outcome = self.create(header, base).map(|folder| {
            self.remove();
            self.folder = Some(folder);
            self.drop_superseded();
        });
        if let (Err(_), Some(old)) = (&outcome, &mut self.folder) {
            old.is_whole = false;
        }
        self.report(outcome);
    }

    fn create(&self, header: &Header, base: &Document) -> anyhow::Result<Folder> {
        let root = self.root.as_deref().context("this user has no folder for a program's state")?;
        let name: String = std::iter::repeat_with(fastrand::alphanumeric).take(12).collect();
        let (files, path, opened) = (&*self.files, root.join(name), header.state.file.clone());
        let create = || -> anyhow::Result<Folder> {
            files.create_private_folder(root)?;
            files.create_private_folder(&path)?;
            files.write_private(&path.join(BASE), &|out| stored::write_snapshot(base, out))?;
            Index { files: [opened.clone(), opened.clone()] }.write(files, &path)?;
            let mut edits = files.lock(&path.join(EDITS), true)?;
            write_lines(&mut *edits, [header])?;
            edits.sync()?;
            Ok(Folder { path: path.clone(), opened: opened.clone(), edits, is_whole: true })
        };
        create().inspect_err(|_| _ = files.remove_folder(&path)).context(root.display().to_string())
    }

    fn append(&mut self, lines: impl IntoIterator<Item = Line>) {
        self.write(|file| write_lines(file, lines));
    }

    fn write(&mut self, write: impl FnOnce(&mut dyn LockedFile) -> anyhow::Result<()>) {
        let Some(folder) = self.folder.as_mut().filter(|folder| folder.is_whole) else { return };
        if let Err(error) = write(&mut *folder.edits) {
            folder.is_whole = false;
            let error = error.context(folder.path.display().to_string());
            self.report(Err(error));
        }
    }

    fn mark_saved(&mut self, state: FileState) {
        let Some(folder) = &self.folder else { return };
        if !folder.is_whole {
            // What it holds is older than the file, and must not be offered.
            return self.remove();
        }
        let index = Index { files: [folder.opened.clone(), state.file.clone()] };
        if let Err(error) = index.write(&*self.files, &folder.path) {
            self.report(Err(error));
        }
        self.append([Line::Wrote(state)]);
    }

    fn drop_superseded(&mut self) {
        let is_safe = self.folder.as_ref().is_some_and(|folder| folder.is_whole);
        if let Some(left_behind) = self.superseded.take_if(|_| is_safe) {
            left_behind.discard(&*self.files);
        }
    }

    fn remove(&mut self) {
        if let Some(Folder { path, edits, .. }) = self.folder.take() {
            drop(edits);
            if let Err(error) = self.files.remove_folder(&path) {
                tracing::warn!("{}: {error}", path.display());
            }
        }
    }

    fn report(&self, outcome: anyhow::Result<()>) {
        // Nobody listens once the document is closed.
        _ = self.reports.send(outcome.map_err(|error| format!("{error:#}")));
    }
}

fn write_lines<T: serde::Serialize>(
    file: &mut dyn LockedFile,
    lines: impl IntoIterator<Item = T>,
) -> anyhow::Result<()> {
    for line in lines {
        let mut bytes = serde_json::to_vec(&line)?;
        bytes.push(b'\n');
        file.write_all(&bytes)?;
    }
    Ok(())
}
