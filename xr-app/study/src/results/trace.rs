//! A trial's drawing and input, in the forms that `skein view --replay` takes.

use std::io;

use serde_json::json;
use skein_devices::InputFrame;
use skein_devices::recording::Writer;
use skein_interact::{Command, Settings};
use skein_scene::Document;
use skein_scene::view::Home;
use skein_space::Placement;

/// Something that the editor was told.
pub(crate) enum TraceEntry {
    Frame(InputFrame),
    Command(Command),
}

/// How a trial began, and all that happened in it.
pub(crate) struct Trace {
    pub document: Document,
    pub placement: Placement,
    pub home: Home,
    pub settings: Settings,
    pub lines: Vec<TraceEntry>,
    pub raw: Vec<InputFrame>,
}

impl Trace {
    /// Each file's column, the end of its name, and its bytes.
    pub fn files(&self, simulated: bool) -> io::Result<[(&'static str, &'static str, Vec<u8>); 3]> {
        let [mut drawing, mut recording, mut raw] = Default::default();
        skein_formats::native::write(&self.document, &mut drawing)?;

        let mut writer = Writer::new(&mut recording);
        writer.header(&json!({
            "simulated": simulated,
            "start": {"home": self.home, "placement": self.placement, "settings": self.settings},
            "graph": [self.document.vertex_count(), self.document.edge_count()],
        }))?;
        for line in &self.lines {
            match line {
                TraceEntry::Frame(frame) => writer.frame(frame)?,
                TraceEntry::Command(command) => writer.note(&json!({"command": command}))?,
            }
        }
        let mut writer = Writer::new(&mut raw);
        writer.header(&json!({"simulated": simulated}))?;
        self.raw.iter().try_for_each(|frame| writer.frame(frame))?;
        Ok([
            ("drawing", "skein", drawing),
            ("recording", "jsonl", recording),
            ("raw_recording", "raw.jsonl", raw),
        ])
    }
}
