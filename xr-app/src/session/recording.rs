//! Recording a session, and playing one back.
//!
//! Beside its frames a recording holds how the session started, in its header, and each
//! [`Command`] in a line of its own.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::Context;
use serde::{Deserialize, Serialize};
use skein_devices::InputFrame;
use skein_devices::recording::{Entry, Reader, Writer};
use skein_interact::{Command, Settings};
use skein_scene::Document;
use skein_scene::view::Home;
use skein_space::Placement;

/// All that a session starts from, apart from its document.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Start {
    pub home: Home,
    /// `None` if the drawing is fitted to its home.
    pub placement: Option<Placement>,
    pub settings: Settings,
}

#[derive(Serialize, Deserialize)]
struct Header {
    start: Start,
    /// The numbers of vertices and of edges, by which a replay on the wrong graph is noticed.
    graph: [usize; 2],
}

#[derive(Serialize, Deserialize)]
struct Note<C> {
    command: C,
}

fn counts(document: &Document) -> [usize; 2] {
    [document.vertex_count(), document.edge_count()]
}

pub struct Recorder {
    writer: Writer<BufWriter<File>>,
    path: PathBuf,
}

impl Recorder {
    pub fn create(path: &Path, start: &Start, document: &Document) -> anyhow::Result<Self> {
        let file = File::create(path).with_context(|| path.display().to_string())?;
        let mut recorder =
            Self { writer: Writer::new(BufWriter::new(file)), path: path.to_owned() };
        recorder.write(|writer| {
            writer.header(&Header { start: start.clone(), graph: counts(document) })
        })?;
        Ok(recorder)
    }

    pub fn frame(&mut self, frame: &InputFrame) -> anyhow::Result<()> {
        self.write(|writer| writer.frame(frame))
    }

    pub fn command(&mut self, command: &Command) -> anyhow::Result<()> {
        self.write(|writer| writer.note(&Note { command }))
    }

    pub fn flush(&mut self) -> anyhow::Result<()> {
        self.write(Writer::flush)
    }

    fn write(
        &mut self,
        work: impl FnOnce(&mut Writer<BufWriter<File>>) -> std::io::Result<()>,
    ) -> anyhow::Result<()> {
        work(&mut self.writer).with_context(|| self.path.display().to_string())
    }
}

/// A line of a recording that has an effect.
#[derive(Debug)]
pub enum Step {
    Frame(InputFrame),
    Command(Command),
}

/// A recording that is being played.
pub struct Replay {
    reader: Reader,
    /// How it started, if the editor recorded it. One that was made otherwise has only frames.
    pub start: Option<Start>,
    /// The step that is due next, or `None` at the end.
    next: Option<Step>,
}

impl Replay {
    /// Opens a recording that is to be played on `document`.
    pub fn open(path: &Path, document: &Document) -> anyhow::Result<Self> {
        let mut replay = Self { reader: Reader::open(path)?, start: None, next: None };
        let mut found = None;
        replay.next = replay.read(|header| found = Some(header))?;
        if let Some(header) = found.filter(|header| header.get("start").is_some()) {
            let header: Header = serde_json::from_value(header)
                .with_context(|| format!("{}, line 1", path.display()))?;
            let ([vertices, edges], [has_vertices, has_edges]) = (header.graph, counts(document));
            if header.graph != counts(document) {
                tracing::warn!(
                    "{} was recorded on a graph of {vertices} vertices and {edges} edges, \
                     and this one has {has_vertices} and {has_edges}",
                    path.display()
                );
            }
            replay.start = Some(header.start);
        }
        Ok(replay)
    }

    pub fn peek(&self) -> Option<&Step> {
        self.next.as_ref()
    }

    pub fn take(&mut self) -> anyhow::Result<Option<Step>> {
        let following = self.read(drop)?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    fn read(
        &mut self,
        mut on_header: impl FnMut(serde_json::Value),
    ) -> anyhow::Result<Option<Step>> {
        while let Some(entry) = self.reader.next().transpose()? {
            match entry {
                Entry::Header(header) => on_header(header),
                Entry::Frame(frame) => return Ok(Some(Step::Frame(frame))),
                Entry::Note(note) if note.get("command").is_some() => {
                    let Note { command } =
                        serde_json::from_value(note).map_err(|error| self.reader.error(error))?;
                    return Ok(Some(Step::Command(command)));
                }
                // Others may keep their own lines in a recording.
                Entry::Note(_) => {}
            }
        }
        Ok(None)
    }
}
