//! Unsaved work, kept on disk against a crash.
//!
//! A journal is a folder. `base.skein` is the document as it was opened, and `edits.jsonl` has a
//! line for each edit since, after a header that names the file. The running program holds a lock
//! on that, so a journal that can be locked is one that was left behind.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::Context;
use serde::{Deserialize, Serialize};
use skein_formats::atomic;
use skein_scene::{Document, Edit};

const VERSION: u32 = 1;
const BASE: &str = "base.skein";
const EDITS: &str = "edits.jsonl";
/// What becomes of edits that could not all be read, in place of their removal.
const SET_ASIDE: &str = "damaged.jsonl";

#[derive(Serialize, Deserialize)]
struct Header {
    skein: u32,
    /// The absolute path of the file that was opened, if there was one.
    file: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Line {
    Edit(Edit),
    /// All that came before is in this file, which the journal is for from here on.
    Saved(String),
}

enum Message {
    Line(Line),
    /// The lines so far hold all of this older journal's work.
    Supersede(Unsaved),
    Discard,
}

/// Writes one document's edits, on a thread of its own. Nothing is written before the first.
pub struct Journal {
    messages: Option<Sender<Message>>,
    writer: Option<JoinHandle<anyhow::Result<()>>>,
}

impl Journal {
    /// For edits to `base`, which must have no empty slots, as a document that was just read has not.
    pub fn start(file: Option<&Path>, base: Document) -> Self {
        let (messages, received) = mpsc::channel();
        let header = Header { skein: VERSION, file: file.map(identity) };
        Self {
            messages: Some(messages),
            writer: Some(thread::spawn(move || write(&header, base, &received))),
        }
    }

    pub fn append(&self, edits: Vec<Edit>) {
        edits.into_iter().for_each(|edit| self.send(Message::Line(Line::Edit(edit))));
    }

    pub fn mark_saved(&self, file: &Path) {
        self.send(Message::Line(Line::Saved(identity(file))));
    }

    /// Removes an older journal, once what has been appended to this one is on disk.
    pub fn supersede(&self, unsaved: Unsaved) {
        self.send(Message::Supersede(unsaved));
    }

    /// Removes the journal. Dropping it instead leaves it for the next run.
    pub fn discard(self) {
        self.send(Message::Discard);
    }

    /// Why writing has stopped, the first time that it is asked after it has.
    pub fn trouble(&mut self) -> Option<String> {
        let error = self.writer.take_if(|writer| writer.is_finished())?.join().ok()?.err()?;
        Some(format!("{error:#}"))
    }

    fn send(&self, message: Message) {
        // If the writer has failed, `trouble` says so.
        let _failed = self.messages.as_ref().map(|messages| messages.send(message));
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.messages = None;
        let _failed = self.writer.take().map(JoinHandle::join);
    }
}

fn write(header: &Header, base: Document, messages: &Receiver<Message>) -> anyhow::Result<()> {
    let is_first =
        |message: &Message| matches!(message, Message::Line(Line::Edit(_)) | Message::Discard);
    let Some(first @ Message::Line(_)) = messages.iter().find(is_first) else { return Ok(()) };

    let root = root().context("this user has no folder for a program's state")?;
    fs::create_dir_all(&root).with_context(|| root.display().to_string())?;
    let folder = tempfile::Builder::new()
        .prefix("")
        .tempdir_in(&root)
        .with_context(|| root.display().to_string())?
        .keep();
    skein_formats::write(&folder.join(BASE), &{ base })?;
    let write_all = || {
        let mut file = File::create(folder.join(EDITS))?;
        file.lock()?;
        write_line(&mut file, header)?;
        let mut next = Some(first);
        while let Some(message) = next {
            match message {
                Message::Line(line) => write_line(&mut file, &line)?,
                Message::Supersede(unsaved) => file.sync_data().map(|()| unsaved.discard())?,
                Message::Discard => {
                    return {
                        drop(file);
                        fs::remove_dir_all(&folder)
                    };
                }
            }
            next = match messages.try_recv() {
                Ok(waiting) => Some(waiting),
                Err(_) => file.sync_data().map(|()| messages.recv().ok())?,
            };
        }
        Ok(())
    };
    write_all().with_context(|| folder.display().to_string())
}

fn write_line(file: &mut File, line: &impl Serialize) -> io::Result<()> {
    let mut bytes = serde_json::to_vec(line)?;
    bytes.push(b'\n');
    file.write_all(&bytes)
}

/// A journal that an earlier run left behind with work in it. It is locked while this exists.
pub struct Unsaved {
    folder: PathBuf,
    lock: File,
    edits: Vec<Edit>,
    /// How many of those came after the last save.
    count: usize,
    /// Whether every line could be read.
    is_whole: bool,
}

impl Unsaved {
    /// The newest one for this file, or for a drawing that had none.
    pub fn find(file: Option<&Path>) -> Option<Self> {
        let wanted = file.map(identity);
        let mut folders: Vec<_> =
            fs::read_dir(root()?).ok()?.flatten().map(|entry| entry.path()).collect();
        folders.sort_by_cached_key(|folder| {
            fs::metadata(folder.join(EDITS)).and_then(|it| it.modified()).ok()
        });
        folders.retain(|folder| !(is_stillborn(folder) && fs::remove_dir_all(folder).is_ok()));
        folders.into_iter().rev().find_map(|folder| Self::open(folder, wanted.as_deref()))
    }

    fn open(folder: PathBuf, wanted: Option<&str>) -> Option<Self> {
        let (path, mut bytes) = (folder.join(EDITS), Vec::new());
        let mut lock = File::open(&path).ok()?;
        lock.try_lock().ok()?;
        lock.read_to_end(&mut bytes).ok()?;
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let header: serde_json::Value = serde_json::from_slice(lines.next()?).ok()?;
        if let Some(version) = header["skein"].as_u64().filter(|&it| it > VERSION.into()) {
            let folder = folder.display();
            tracing::warn!("{folder}: this journal has version {version}, and needs a newer Skein");
            return None;
        }
        let opened = serde_json::from_value::<Header>(header).ok()?.file;
        let (mut file, mut damage) = (opened.clone(), None);
        let (mut edits, mut count) = (Vec::new(), 0);
        for (number, line) in (2..).zip(lines) {
            match serde_json::from_slice(line) {
                Ok(Line::Edit(edit)) => {
                    edits.push(edit);
                    count += 1;
                }
                Ok(Line::Saved(saved)) => (file, count) = (Some(saved), 0),
                Err(error) => {
                    // A crash may have cut the last line off, and that is no damage.
                    damage = line.ends_with(b"\n").then_some((number, error));
                    break;
                }
            }
        }
        let is_wanted = [file, opened].iter().any(|file| file.as_deref() == wanted);
        let unsaved = Self { folder, lock, edits, count, is_whole: damage.is_none() };
        match damage {
            None if count == 0 => {
                unsaved.discard();
                return None;
            }
            Some((number, error)) if is_wanted => tracing::warn!(
                "{}, line {number}: {error}. The edits from there on cannot be recovered by this \
                 Skein, and the folder is kept until you remove it",
                path.display()
            ),
            _ => {}
        }
        (is_wanted && count > 0).then_some(unsaved)
    }

    /// Whether `file` was written after the last of these edits, so that they are not about what it holds.
    pub fn is_older_than(&self, file: &Path) -> bool {
        let time = |file: &Path| fs::metadata(file).and_then(|it| it.modified()).ok();
        time(file) > time(&self.folder.join(EDITS))
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The document as it was opened, and the edits since.
    pub fn read(&self) -> anyhow::Result<(Document, Vec<Edit>)> {
        let base = skein_formats::read(&self.folder.join(BASE), &Default::default())?.document;
        let applies = base.clone().apply(Edit::Batch(self.edits.clone()));
        applies.with_context(|| self.folder.join(EDITS).display().to_string())?;
        Ok((base, self.edits.clone()))
    }

    pub fn discard(self) {
        drop(self.lock);
        let outcome = match self.is_whole {
            true => fs::remove_dir_all(&self.folder),
            false => fs::rename(self.folder.join(EDITS), self.folder.join(SET_ASIDE)),
        };
        if let Err(error) = outcome {
            tracing::warn!("{}: {error}", self.folder.display());
        }
    }
}

/// Whether a run was killed while it made this journal, before the first edit was in it.
fn is_stillborn(folder: &Path) -> bool {
    let age =
        fs::metadata(folder).and_then(|it| it.modified()).ok().and_then(|it| it.elapsed().ok());
    let is_empty = |it: fs::Metadata| it.len() == 0;
    let is_absent = |error: io::Error| error.kind() == io::ErrorKind::NotFound;
    // A later version's journal may have other files, and is left alone.
    let is_known = |entry: io::Result<fs::DirEntry>| {
        let name =
            entry.map(|it| it.file_name().to_string_lossy().into_owned()).unwrap_or_default();
        name == BASE || name == EDITS || atomic::is_draft(&name)
    };
    age > Some(Duration::from_secs(3600))
        && fs::metadata(folder.join(EDITS)).map_or_else(is_absent, is_empty)
        && fs::read_dir(folder).is_ok_and(|mut entries| entries.all(is_known))
}

fn root() -> Option<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "skein")?;
    Some(folders.state_dir().unwrap_or(folders.data_local_dir()).join("journals"))
}

/// The same text for any way of naming a file.
fn identity(file: &Path) -> String {
    fs::canonicalize(file).as_deref().unwrap_or(file).to_string_lossy().into_owned()
}
