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
use skein_devices::recording::{Reader, RecordingEntry, Writer};
use skein_interact::{Action, Command, Settings, technique};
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
    header: Option<Header>,
    /// The step that is due next, or `None` at the end.
    next: Option<Step>,
}

impl Replay {
    /// Opens a recording that is to be played on `document`.
    pub fn open(path: &Path, document: &Document) -> anyhow::Result<Self> {
        let mut replay = Self { reader: Reader::open(path)?, header: None, next: None };
        replay.next = replay.read()?;
        if let Some(Header { graph: [vertices, edges], .. }) = replay.header
            && let [has_vertices, has_edges] = counts(document)
            && [vertices, edges] != [has_vertices, has_edges]
        {
            tracing::warn!(
                "{} was recorded on a graph of {vertices} vertices and {edges} edges, \
                 and this one has {has_vertices} and {has_edges}",
                path.display()
            );
        }
        Ok(replay)
    }

    /// How it started, if the editor recorded it. One that was made otherwise has only frames.
    pub fn start(&self) -> Option<&Start> {
        self.header.as_ref().map(|header| &header.start)
    }

    pub fn peek(&self) -> Option<&Step> {
        self.next.as_ref()
    }

    pub fn take(&mut self) -> anyhow::Result<Option<Step>> {
        let following = self.read()?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    fn read(&mut self) -> anyhow::Result<Option<Step>> {
        while let Some(entry) = self.reader.next().transpose()? {
            match entry {
                RecordingEntry::Frame(frame) => return Ok(Some(Step::Frame(frame))),
                RecordingEntry::Header(header) if header["start"].get("home").is_some() => {
                    let header = Header::deserialize(header).map_err(|it| self.reader.error(it))?;
                    self.check_technique(&header.start.settings.technique)?;
                    self.header.get_or_insert(header);
                }
                RecordingEntry::Note(note) if note.get("command").is_some() => {
                    let Note { command } =
                        Note::deserialize(note).map_err(|error| self.reader.error(error))?;
                    return self.checked(command).map(Some);
                }
                // Others may keep their own keys and lines in a recording.
                RecordingEntry::Header(_) | RecordingEntry::Note(_) => {}
            }
        }
        Ok(None)
    }

    fn checked(&self, command: Command) -> anyhow::Result<Step> {
        if let Command::Settings(Settings { technique, .. })
        | Command::Act(Action::Technique(technique)) = &command
        {
            self.check_technique(technique)?;
        }
        Ok(Step::Command(command))
    }

    /// With any other technique, the same frames would make another drawing.
    fn check_technique(&self, name: &str) -> anyhow::Result<()> {
        technique::named(name).map_err(|cause| self.reader.error(cause))?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use serde::de::DeserializeOwned;
    use serde_json::Value;
    use skein_interact::{Axis, Explore, Flying, Go, Page, Pointer, Request};
    use skein_scene::geometry::Element;
    use skein_scene::lens::{Keep, Palette, Spotlight};
    use skein_scene::{Edit, PropShape};

    use super::*;

    const SAMPLE: &str = include_str!("../../../tests/samples/commands-1.jsonl");

    /// Whether `now` has all of `old`. It may have further keys.
    fn keeps(now: &Value, old: &Value) -> bool {
        match (now, old) {
            (Value::Object(now), Value::Object(old)) => {
                old.iter().all(|(key, old)| now.get(key).is_some_and(|now| keeps(now, old)))
            }
            (Value::Array(now), Value::Array(old)) => {
                now.len() == old.len() && now.iter().zip(old).all(|(now, old)| keeps(now, old))
            }
            _ => now == old,
        }
    }

    /// An enum's stored names, which `serde` lists when it meets another.
    fn names<T: DeserializeOwned + std::fmt::Debug>() -> Vec<String> {
        let message = serde_json::from_str::<T>("\"?\"").unwrap_err().to_string();
        let names: Vec<_> = message.split('`').skip(3).step_by(2).map(String::from).collect();
        assert!(names.len() > 1, "{message}");
        names
    }

    #[test]
    fn each_stored_command_keeps_its_form() {
        for line in SAMPLE.lines() {
            let note: Note<Command> = serde_json::from_str(line).expect(line);
            let now = serde_json::to_value(note).unwrap();
            assert!(keeps(&now, &serde_json::from_str(line).unwrap()), "{line} is now {now}");
        }
    }

    #[test]
    fn the_sample_has_every_kind_of_command_and_edit() {
        let commands = [names::<Command>(), names::<Action>(), names::<Request>(), names::<Go>()];
        let parts = [names::<Explore>(), names::<Page>(), names::<Axis>(), names::<Element>()];
        let edits = [names::<Edit>(), names::<PropShape>(), names::<skein_scene::Value>()];
        let lens = [names::<Keep>(), names::<Spotlight>(), names::<Palette>()];
        let settings = [names::<Pointer>(), names::<Flying>()];
        let mut all = [&commands[..], &parts, &edits, &lens, &settings].concat().concat();
        all.retain(|name| !SAMPLE.contains(&format!("{name:?}")));
        assert_eq!(all, ["started_live"], "only that one is never recorded");
    }
}
