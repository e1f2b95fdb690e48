//! A trial's drawing and input, in the forms that `skein view --replay` takes.

use std::io;

use serde_json::json;
use skein_devices::InputFrame;
use skein_devices::recording::Writer;
use skein_interact::stored::{RecordingHeader, StoredAction};
use skein_interact::{Action, Start};
use skein_scene::Document;

/// Something that the editor was told.
pub(crate) enum TraceEntry {
    Frame(InputFrame),
    Action(Action),
}

/// How a trial began, and all that happened in it.
pub(crate) struct Trace {
    pub document: Document,
    pub start: Start,
    pub lines: Vec<TraceEntry>,
    pub raw: Vec<InputFrame>,
}

impl Trace {
    /// Each file's column, the end of its name, and its bytes.
    pub fn files(&self, simulated: bool) -> io::Result<[(&'static str, &'static str, Vec<u8>); 3]> {
        let [mut drawing, mut recording, mut raw] = Default::default();
        skein_formats::native::write(&self.document, &mut drawing)?;

        let mut writer = Writer::new(&mut recording);
        let mut header = json!(RecordingHeader::new(&self.start, &self.document));
        header["simulated"] = simulated.into();
        writer.header(&header)?;
        for line in &self.lines {
            match line {
                TraceEntry::Frame(frame) => writer.frame(frame)?,
                TraceEntry::Action(action) => {
                    writer.note(&json!({"command": StoredAction::from(action)}))?
                }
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
