//! Saving beside the frame loop.

use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};
use std::time::SystemTime;

use skein_scene::Document;

/// A save that has ended.
pub struct Saving {
    pub path: PathBuf,
    /// The editor's revision that it wrote.
    pub revision: u64,
    pub outcome: Result<(), String>,
    /// The file that it would have replaced, had another program not changed it.
    pub spared: Option<PathBuf>,
}

pub struct Saver {
    /// The file that is saved to, or the one whose name a new file is given.
    path: PathBuf,
    /// Whether `path` may be written over. A file of another format never is, as it would lose
    /// whatever Skein did not read from it.
    is_ours: bool,
    /// How it was when it was last read or written.
    seen: Option<(SystemTime, u64)>,
    spared: Option<PathBuf>,
    running: Option<(u64, JoinHandle<Result<(), String>>)>,
}

impl Saver {
    pub fn new(opened: Option<&Path>, is_native: bool) -> Self {
        let path = opened.unwrap_or(Path::new("drawing")).to_owned();
        let is_writable =
            skein_formats::Format::for_output(&path).is_ok_and(|format| format.holds_everything());
        let (is_ours, seen) = (opened.is_some() && is_native && is_writable, stamp(&path));
        Self { is_ours, seen, spared: None, path, running: None }
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn start(&mut self, document: Document, revision: u64) {
        let has_changed = stamp(&self.path).is_some_and(|now| Some(now) != self.seen);
        self.spared = (self.is_ours && has_changed).then(|| self.path.clone());
        if !std::mem::replace(&mut self.is_ours, true) || has_changed {
            self.path = free_name(&self.path);
        }
        let path = self.path.clone();
        let write = move || {
            skein_formats::write(&path, &document).map(drop).map_err(|error| error.to_string())
        };
        self.running = Some((revision, thread::spawn(write)));
    }

    /// The save that has just ended, if one has.
    pub fn poll(&mut self) -> Option<Saving> {
        if self.running.as_ref()?.1.is_finished() { self.wait() } else { None }
    }

    /// Waits for the save that is under way, if there is one.
    pub fn wait(&mut self) -> Option<Saving> {
        let (revision, thread) = self.running.take()?;
        let outcome = thread.join().unwrap_or_else(|_| Err("the writer failed".into()));
        self.seen = stamp(&self.path);
        Some(Saving { path: self.path.clone(), revision, outcome, spared: self.spared.take() })
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// A `.skein` file beside `original` that does not exist yet: `net.mtx.gz` gives `net.skein`, then
/// `net-2.skein`.
fn free_name(original: &Path) -> PathBuf {
    let is_packed = skein_formats::has_extension(original, "gz");
    let unpacked = if is_packed { original.with_extension("") } else { original.to_owned() };
    let name = |suffix: String| {
        let mut name = unpacked.file_stem().unwrap_or_default().to_owned();
        name.push(suffix + ".skein");
        unpacked.with_file_name(name)
    };
    let mut names =
        (1..).map(|number| name(if number == 1 { String::new() } else { format!("-{number}") }));
    names.find(|path| !path.exists()).unwrap_or_default()
}
