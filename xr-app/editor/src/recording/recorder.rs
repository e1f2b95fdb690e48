//! Writing a recording, beside the frame loop.

use std::io::{self, BufWriter, Write};
use std::sync::mpsc::{self, Receiver, Sender};

use anyhow::anyhow;
use skein_devices::InputFrame;
use skein_devices::recording::Writer;
use skein_interact::stored::{RecordingHeader, StoredAction};
use skein_interact::{Action, Start};
use skein_scene::Document;
use skein_space::Placement;

use super::steps::{EditorStep, Note, Step};
use crate::ids::{TabId, ViewerId};
use crate::opened::Opened;
use crate::services::{SerialQueue, Services};

/// Where a recording goes.
pub struct RecordingOutput {
    /// What it is written to.
    pub writer: Box<dyn Write + Send>,
    /// What messages call it.
    pub name: String,
}

type Output = Writer<BufWriter<Box<dyn Write + Send>>>;

/// What has not been written yet. It is encoded on the writer's thread.
enum Line {
    Header(Box<RecordingHeader>),
    Frame(Box<InputFrame>),
    Action(Action),
    Step(Step),
    Open(String, Option<Placement>, Document),
}

pub struct Recorder {
    /// What messages call the recording.
    name: String,
    lines: Vec<Line>,
    /// Whose frames and actions the last lines were, and on which tab.
    at: (ViewerId, TabId),
    /// Its output is `None` after a failure.
    queue: SerialQueue<Option<Output>>,
    failures: (Sender<io::Error>, Receiver<io::Error>),
}

impl Recorder {
    pub fn new(
        services: &Services,
        RecordingOutput { writer, name }: RecordingOutput,
        start: &Start,
        document: &Document,
    ) -> Self {
        Self {
            name,
            lines: vec![Line::Header(RecordingHeader::new(start, document).into())],
            at: (ViewerId::MAIN, TabId::FIRST),
            queue: SerialQueue::new(&services.executor, Some(Writer::new(BufWriter::new(writer)))),
            failures: mpsc::channel(),
        }
    }

    pub fn frame(&mut self, at: (ViewerId, TabId), frame: &InputFrame) {
        self.turn_to(at);
        self.lines.push(Line::Frame(Box::new(*frame)));
    }

    pub fn action(&mut self, at: (ViewerId, TabId), action: &Action) {
        self.turn_to(at);
        self.lines.push(Line::Action(action.clone()));
    }

    pub fn open(&mut self, opened: &Opened, placement: Option<Placement>) {
        self.lines.push(Line::Open(opened.title.clone(), placement, opened.document.clone()));
    }

    pub fn show(&mut self, (viewer, tab): (ViewerId, TabId)) {
        self.lines.push(Line::Step(Step::Show(viewer, tab)));
    }

    pub fn close(&mut self, tab: TabId) {
        self.lines.push(Line::Step(Step::Close(tab)));
    }

    pub fn join(&mut self) {
        self.lines.push(Line::Step(Step::Join));
    }

    pub fn guest(&mut self, (viewer, tab): (ViewerId, TabId)) {
        self.lines.push(Line::Step(Step::Guest(viewer, tab)));
    }

    /// Hands the lines so far to the writer. It fails if earlier ones could not be written.
    pub fn flush(&mut self) -> anyhow::Result<()> {
        let (lines, failures) = (std::mem::take(&mut self.lines), self.failures.0.clone());
        if !lines.is_empty() {
            self.queue.push(move |output| {
                if let Some(Err(error)) = output.as_mut().map(|output| write(output, lines)) {
                    *output = None;
                    _ = failures.send(error);
                }
            });
        }
        self.failures.1.try_recv().map_or(Ok(()), |error| Err(anyhow!("{}: {error}", self.name)))
    }

    /// Waits until all is written.
    pub fn finish(mut self) -> anyhow::Result<()> {
        self.flush()?;
        self.queue.wait()?;
        self.flush()
    }

    fn turn_to(&mut self, at: (ViewerId, TabId)) {
        if std::mem::replace(&mut self.at, at) != at {
            self.lines.push(Line::Step(Step::At(at.0, at.1)));
        }
    }
}

fn write(output: &mut Output, lines: Vec<Line>) -> io::Result<()> {
    let step = |editor| Note { command: EditorStep { editor } };
    for line in lines {
        match line {
            Line::Header(header) => output.header(&header)?,
            Line::Frame(frame) => output.frame(&frame)?,
            Line::Action(action) => output.note(&Note { command: StoredAction::from(&action) })?,
            Line::Step(editor) => output.note(&step(editor))?,
            Line::Open(title, placement, document) => {
                let mut bytes = Vec::new();
                skein_formats::native::write(&document, &mut bytes)?;
                let drawing = String::from_utf8(bytes).map_err(io::Error::other)?;
                output.note(&step(Step::Open { title, placement, drawing }))?;
            }
        }
    }
    output.flush()
}
