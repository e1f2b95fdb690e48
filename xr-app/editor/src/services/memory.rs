//! Services in memory, for tests. Time passes, slow work runs and plug-ins land only when told.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use anyhow::Context;
use skein_formats::ReadOptions;
use skein_interact::technique::{self, Shelf, Technique};
use skein_plugins::{Error, Listing, Manifest, Plugin, RunRequest, RunUpdate, StepMode};
use skein_scene::{Document, DrawingPoint, VertexId};

use super::{
    Executor, FileSystem, FolderEntry, LockedFile, Offer, PluginRunner, RunningPlugin, Services,
};
use crate::opened::{FileStamp, Opened};

/// One machine. Editors that are given its [`services`](Self::services) share its files.
#[derive(Clone, Default)]
pub struct Machine(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    seconds: f64,
    files: BTreeMap<PathBuf, File>,
    locked: BTreeSet<PathBuf>,
    /// How many more bytes the disk takes, if it can fill up.
    room: Option<usize>,
    /// Counts the writes, and so stamps the files.
    writes: u64,
    bytes_read: usize,
    pending: VecDeque<Box<dyn FnOnce() + Send>>,
    manifests: Vec<Manifest>,
    listings: Vec<Listing>,
    index_readings: usize,
    runs: Vec<ScriptedRun>,
}

struct File {
    bytes: Vec<u8>,
    modified: u64,
}

/// A plug-in's run, which does what the test makes it do.
#[derive(Clone)]
pub struct ScriptedRun(Arc<Mutex<RunState>>);

/// What a [`ScriptedRun`] was given, and what it has to tell.
pub struct RunState {
    /// What it was asked to be.
    pub request: RunRequest,
    /// The document that it was last given.
    pub snapshot: Document,
    /// What the editor gets when it next polls.
    pub update: RunUpdate,
    /// The answer to its question.
    pub answer: Option<String>,
    /// The vertices that it was told are in a hand.
    pub held: Vec<(VertexId, DrawingPoint)>,
}

impl ScriptedRun {
    /// What the run was given, and what it has to tell.
    pub fn state(&self) -> MutexGuard<'_, RunState> {
        self.0.lock().unwrap()
    }
}

impl Machine {
    /// The services of a program on this machine.
    pub fn services(&self) -> Services {
        let (clock, disk) = (self.clone(), self.clone());
        Services {
            clock: Arc::new(move || clock.state().seconds),
            files: Arc::new(self.clone()),
            executor: Arc::new(self.clone()),
            plugins: Arc::new(self.clone()),
            exporter: Arc::new(move |export| {
                Ok(disk
                    .write_graph(&export.path, &export.part, None, &|| true)?
                    .unwrap_or_default())
            }),
            rezero_head: None,
            network: None,
            journals: Some("journals".into()),
            preferences: Some("preferences.json".into()),
        }
    }

    /// Lets time pass.
    pub fn wait(&self, seconds: f64) {
        self.state().seconds += seconds;
    }

    /// Writes a file, as another program would.
    pub fn write(&self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) {
        let state = &mut *self.state();
        state.writes += 1;
        state.files.insert(path.into(), File { bytes: bytes.into(), modified: state.writes });
    }

    /// Leaves room on the disk for so many bytes, or with `None` for any number.
    pub fn leave_room(&self, bytes: Option<usize>) {
        self.state().room = bytes;
    }

    /// How many bytes of files have been read.
    pub fn bytes_read(&self) -> usize {
        self.state().bytes_read
    }

    /// Drops the slow work that has not run yet, as a kill does.
    pub fn drop_pending(&self) {
        let pending = std::mem::take(&mut self.state().pending);
        drop(pending);
    }

    /// Installs a plug-in with this manifest.
    pub fn install(&self, manifest: &str) {
        self.state().manifests.push(Manifest::parse(manifest).unwrap());
    }

    /// Has the indexes offer a plug-in.
    pub fn list_in_index(&self, listing: Listing) {
        self.state().listings.push(listing);
    }

    /// How often the indexes have been read.
    pub fn index_readings(&self) -> usize {
        self.state().index_readings
    }

    /// The runs that have been started, from the first on.
    pub fn runs(&self) -> Vec<ScriptedRun> {
        self.state().runs.clone()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }

    /// Takes room on the disk for up to this many bytes, and says for how many.
    fn take_room(&self, bytes: usize) -> usize {
        let Some(room) = &mut self.state().room else { return bytes };
        let taken = bytes.min(*room);
        *room -= taken;
        taken
    }

    fn replace(&self, path: &Path, bytes: Vec<u8>) -> anyhow::Result<()> {
        self.check_writable(path)?;
        anyhow::ensure!(self.take_room(bytes.len()) == bytes.len(), "the disk is full");
        self.write(path, bytes);
        Ok(())
    }
}

impl Executor for Machine {
    fn spawn(&self, work: Box<dyn FnOnce() + Send>) {
        self.state().pending.push_back(work);
    }

    fn run_pending(&self) {
        let next = || self.state().pending.pop_front();
        std::iter::from_fn(next).for_each(|work| work());
    }
}

impl FileSystem for Machine {
    fn read_graph(&self, path: &Path, options: &ReadOptions) -> anyhow::Result<Opened> {
        let bytes = self.read(path).with_context(|| path.display().to_string())?;
        let loaded = skein_formats::read_bytes(&path.to_string_lossy(), &bytes, options)?;
        Ok(Opened::of_file(path, self.stamp(path), loaded))
    }

    /// Every file is in the native format, whatever its name.
    fn write_graph(
        &self,
        path: &Path,
        document: &Document,
        _: Option<&Path>,
        may_replace: &dyn Fn() -> bool,
    ) -> anyhow::Result<Option<Vec<String>>> {
        let mut bytes = Vec::new();
        skein_formats::native::write(document, &mut bytes)?;
        may_replace().then(|| self.replace(path, bytes).map(|()| Vec::new())).transpose()
    }

    fn check_writable(&self, path: &Path) -> anyhow::Result<()> {
        anyhow::ensure!(!path.starts_with("locked"), "{}: permission denied", path.display());
        Ok(())
    }

    fn stamp(&self, path: &Path) -> Option<FileStamp> {
        let stamp =
            |file: &File| FileStamp { modified: file.modified, len: file.bytes.len() as u64 };
        self.state().files.get(path).map(stamp)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        path.into()
    }

    fn is_folder(&self, path: &Path) -> bool {
        !self.list(path).is_empty()
    }

    fn list(&self, folder: &Path) -> Vec<FolderEntry> {
        let entry = |path: &PathBuf| {
            let mut parts = path.strip_prefix(folder).ok()?.iter();
            let name = parts.next()?.to_string_lossy().into_owned();
            Some(FolderEntry { name, is_folder: parts.next().is_some() })
        };
        let mut entries: Vec<_> = self.state().files.keys().filter_map(entry).collect();
        entries.dedup();
        entries
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let state = &mut *self.state();
        let bytes = state.files.get(path).ok_or(ErrorKind::NotFound)?.bytes.clone();
        state.bytes_read += bytes.len();
        Ok(bytes)
    }

    fn write_private(
        &self,
        path: &Path,
        contents: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    ) -> anyhow::Result<()> {
        let mut bytes = Vec::new();
        contents(&mut bytes)?;
        self.replace(path, bytes)
    }

    fn create_private_folder(&self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    fn lock(&self, path: &Path, create: bool) -> io::Result<Box<dyn LockedFile>> {
        if create {
            self.write(path, []);
        }
        self.stamp(path).ok_or(ErrorKind::NotFound)?;
        let is_free = self.state().locked.insert(path.into());
        is_free.then_some(()).ok_or(ErrorKind::WouldBlock)?;
        Ok(Box::new(Locked(self.clone(), path.into())))
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        let files = &mut self.state().files;
        let file = files.remove(from).ok_or(ErrorKind::NotFound)?;
        files.insert(to.into(), file);
        Ok(())
    }

    fn remove_folder(&self, folder: &Path) -> io::Result<()> {
        self.state().files.retain(|path, _| !path.starts_with(folder));
        Ok(())
    }

    fn now(&self) -> u64 {
        self.state().writes
    }
}

struct Locked(Machine, PathBuf);

impl Write for Locked {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = Some(self.0.take_room(bytes.len())).filter(|&taken| taken > 0);
        let taken = taken.ok_or(ErrorKind::StorageFull)?;
        let state = &mut *self.0.state();
        let file = state.files.get_mut(&self.1).ok_or(ErrorKind::NotFound)?;
        state.writes += 1;
        file.modified = state.writes;
        file.bytes.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl LockedFile for Locked {
    fn read_all(&mut self) -> io::Result<Vec<u8>> {
        self.0.read(&self.1)
    }

    fn sync(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Locked {
    fn drop(&mut self) {
        self.0.state().locked.remove(&self.1);
    }
}

impl PluginRunner for Machine {
    fn technique(&self, source: &str, settings: &[(String, String)]) -> Result<Technique, String> {
        technique::find(&Shelf::default().host, source, settings)
    }

    /// A plug-in's file is its manifest.
    fn offers(&self, files: &[String]) -> Vec<Result<Offer, String>> {
        let given = Vec::from_iter(files.iter().map(|file| {
            let manifest =
                Manifest::parse(&String::from_utf8_lossy(&self.read(Path::new(file)).unwrap()))?;
            Ok(Offer { source: file.clone(), manifest, files: vec![file.into()] })
        }));
        let offer = |it: &Manifest| {
            Ok(Offer { source: it.name.clone(), manifest: it.clone(), files: Vec::new() })
        };
        given.into_iter().chain(self.state().manifests.iter().map(offer)).collect()
    }

    fn start(&self, request: RunRequest, snapshot: Document) -> Box<dyn RunningPlugin> {
        let (update, answer, held) = Default::default();
        let run =
            ScriptedRun(Arc::new(Mutex::new(RunState { request, snapshot, update, answer, held })));
        self.state().runs.push(run.clone());
        Box::new(run)
    }

    fn consent(&self, _: &Plugin) -> Result<(), Error> {
        Ok(())
    }

    fn add_index(&self, _: &str) -> Result<(), Error> {
        Ok(())
    }

    fn listings(&self) -> Result<(Vec<Listing>, Vec<Error>), Error> {
        self.state().index_readings += 1;
        Ok((self.state().listings.clone(), Vec::new()))
    }

    fn install(&self, listing: &Listing, has_consent: bool) -> Result<(), Error> {
        assert_eq!(has_consent, listing.needs_consent.is_some());
        self.install(&format!(
            "skein = 1\nname = '{}'\nkind = '{}'",
            listing.entry.name, listing.entry.kind
        ));
        Ok(())
    }
}

impl RunningPlugin for ScriptedRun {
    fn poll(&self) -> RunUpdate {
        std::mem::take(&mut self.state().update)
    }

    fn pace(&self) -> StepMode {
        self.state().request.pace
    }

    fn set_pace(&self, pace: StepMode) {
        self.state().request.pace = pace;
    }

    fn single_step(&self) {
        self.set_pace(StepMode::Paused);
    }

    fn answer(&self, text: &str) -> Result<(), String> {
        self.state().answer = Some(text.into());
        Ok(())
    }

    fn hold(&self, vertices: Vec<(VertexId, DrawingPoint)>) {
        self.state().held = vertices;
    }

    fn rebase(&self, snapshot: Document) {
        self.state().snapshot = snapshot;
    }
}
