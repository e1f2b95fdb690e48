//! Playing a recording into an editor.

use anyhow::ensure;
use serde::Deserialize;
use skein_devices::InputFrame;
use skein_devices::recording::{Reader, RecordingEntry};
use skein_interact::Start;
use skein_interact::stored::{RecordingHeader, StoredAction};
use skein_interact::technique::Shelf;
use skein_scene::stored::{VERSION, Version1};
use skein_scene::{Cursor, Document};

use super::steps::{EditorStep, Note, Step};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::opened::Opened;

/// What is due next in a recording.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::large_enum_variant, reason = "nearly every step is a frame")]
pub enum ReplayStep {
    /// A viewer's input frame. It is the caller's to give to the editor, perhaps by way of a panel.
    Frame(ViewerId, InputFrame),
    /// Something that [`Replay::advance`] does by itself.
    Command,
}

enum Line {
    Frame(Box<InputFrame>),
    Action(StoredAction),
    Step(Step),
}

/// A recording that is being played.
pub struct Replay {
    reader: Reader,
    shelf: Shelf,
    start: Option<Start>,
    /// The line that is due, or `None` at the end.
    next: Option<Line>,
    at: (ViewerId, TabId),
    /// For actions of version 1, with how far it has followed the document's log.
    migration: Option<(Version1, Option<Cursor>)>,
    /// The counts of the graph that it was recorded on.
    graph: Option<[usize; 2]>,
}

impl Replay {
    /// Starts on a recording, whose techniques are looked for on the `shelf`.
    pub fn new(reader: Reader, shelf: Shelf) -> anyhow::Result<Self> {
        let (at, migration) =
            ((ViewerId::MAIN, TabId::FIRST), Some((Version1::new(&Document::default()), None)));
        let mut replay =
            Self { reader, shelf, start: None, next: None, at, migration, graph: None };
        replay.next = replay.read()?;
        Ok(replay)
    }

    /// Says which document it is to be played on. Messages call the recording `name`.
    pub fn prepare(&mut self, name: &str, document: &Document) {
        self.migration = self.migration.take().map(|_| (Version1::new(document), None));
        let has @ [has_vertices, has_edges] = [document.vertex_count(), document.edge_count()];
        if let Some([vertices, edges]) = self.graph.filter(|&graph| graph != has) {
            tracing::warn!(
                "{name} was recorded on a graph of {vertices} vertices and {edges} edges, and this \
                 one has {has_vertices} and {has_edges}"
            );
        }
    }

    /// How it started, if the editor recorded it. One that was made otherwise has only frames.
    pub fn start(&self) -> Option<&Start> {
        self.start.as_ref()
    }

    /// What is due next, or `None` at the end.
    pub fn peek(&self) -> Option<ReplayStep> {
        Some(match self.next.as_ref()? {
            Line::Frame(frame) if !self.at.0.is_guest() => ReplayStep::Frame(self.at.0, **frame),
            _ => ReplayStep::Command,
        })
    }

    /// Goes past the step that is due, and carries it out unless it is a frame.
    pub fn advance(&mut self, editor: &mut Editor) -> anyhow::Result<()> {
        self.follow(editor)?;
        match self.next.take() {
            Some(Line::Action(stored)) => self.act(editor, stored)?,
            Some(Line::Step(step)) => {
                self.step(editor, step).map_err(|it| self.reader.error(it))?
            }
            Some(Line::Frame(_)) | None => {}
        }
        self.next = self.read()?;
        Ok(())
    }

    /// Tells the migration of the edits that the hands have made meanwhile.
    fn follow(&mut self, editor: &mut Editor) -> anyhow::Result<()> {
        let (Some((version1, cursor)), Some(model)) =
            (&mut self.migration, editor.models.0.get_mut(&TabId::FIRST))
        else {
            return Ok(());
        };
        if cursor.is_none() && self.start.is_some() {
            model.drawing.keep_version_1_edges();
        }
        let store = model.drawing.store();
        let entries = store.log().read(cursor.get_or_insert(store.log().end()));
        // Only a plug-in's many previews outrun the log, and no recording of the editor's has those.
        ensure!(entries.is_some() || self.start.is_none(), "the recording has outrun its log");
        for edit in entries.into_iter().flatten().filter_map(|entry| entry.edit.as_ref()) {
            version1.follow(edit, store.committed());
        }
        Ok(())
    }

    fn act(&mut self, editor: &mut Editor, stored: StoredAction) -> anyhow::Result<()> {
        let (viewer, tab) = self.at;
        let is_open = editor.viewers_of(tab).contains(&viewer) || editor.has_guest(viewer, tab);
        ensure!(is_open, self.reader.error("its tab is closed"));
        let document = editor.models[tab].drawing.store().committed();
        let migration = self.migration.as_mut().map(|(version1, _)| (version1, document));
        for action in
            stored.load(migration, &self.shelf).map_err(|cause| self.reader.error(cause))?
        {
            if let Err(error) = editor.act(viewer, tab, action) {
                editor.report(viewer, tab, &error);
            }
        }
        editor.run_queue();
        Ok(())
    }

    fn step(&mut self, editor: &mut Editor, step: Step) -> anyhow::Result<()> {
        let check = |viewer: ViewerId, tab| {
            ensure!(
                (viewer.0 as usize) < editor.viewers.local.len() || editor.has_guest(viewer, tab),
                "there is no viewer {}",
                viewer.0
            );
            ensure!(editor.models.0.contains_key(&tab), "there is no tab {}", tab.0);
            Ok(())
        };
        match step {
            Step::At(viewer, tab) => self.at = check(viewer, tab).map(|()| (viewer, tab))?,
            Step::Show(viewer, tab) => {
                check(viewer, tab)?;
                ensure!(!viewer.is_guest(), "a guest has only one tab");
                editor.show_tab(viewer, tab);
            }
            Step::Close(tab) => {
                check(ViewerId::MAIN, tab)?;
                editor.remove_tab(tab);
            }
            Step::Guest(viewer, tab) => {
                check(ViewerId::MAIN, tab)?;
                ensure!(viewer.is_guest(), "viewer {} is no guest", viewer.0);
                editor.add_guest_viewer(viewer, tab);
            }
            Step::Join => _ = editor.add_viewer(),
            Step::Open { title, placement, drawing } => {
                let read = skein_formats::read_bytes(
                    "its drawing.skein",
                    drawing.as_bytes(),
                    &Default::default(),
                );
                editor.add_tab(Opened::unnamed(&title, read?.document), placement);
            }
        }
        Ok(())
    }

    fn read(&mut self) -> anyhow::Result<Option<Line>> {
        while let Some(entry) = self.reader.next().transpose()? {
            let line = match entry {
                RecordingEntry::Frame(frame) => Ok(Line::Frame(frame.into())),
                RecordingEntry::Header(header) if header["start"].get("home").is_some() => {
                    self.take_header(header).map_err(|cause| self.reader.error(cause))?;
                    continue;
                }
                RecordingEntry::Note(note) if note["command"].get("editor").is_some() => {
                    Note::<EditorStep>::deserialize(note).map(|it| Line::Step(it.command.editor))
                }
                RecordingEntry::Note(note) if note.get("command").is_some() => {
                    Note::deserialize(note).map(|note| Line::Action(note.command))
                }
                // Others may keep their own keys and lines in a recording.
                RecordingEntry::Header(_) | RecordingEntry::Note(_) => continue,
            };
            return Ok(Some(line.map_err(|cause| self.reader.error(cause))?));
        }
        Ok(None)
    }

    fn take_header(&mut self, header: serde_json::Value) -> Result<(), String> {
        if let Some(version) = header["actions"].as_u64().filter(|&it| it > VERSION.into()) {
            return Err(format!("its actions have version {version}, and need a newer Skein"));
        }
        let header = RecordingHeader::deserialize(header).map_err(|cause| cause.to_string())?;
        let start = header.start.load(&self.shelf)?;
        if self.start.is_none() {
            (self.start, self.graph) = (Some(start), Some(header.graph));
            self.migration.take_if(|_| header.actions > 1);
        }
        Ok(())
    }
}
