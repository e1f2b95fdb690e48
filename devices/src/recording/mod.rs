//! Recordings: JSON Lines, with an input frame in each line that has `t`.

mod line;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

use serde_json::Value;

pub use reader::{Reader, is_recording};
pub use writer::Writer;

use crate::InputFrame;

/// The newest version of the format, which the header's key `skein` gives.
pub const VERSION: u64 = 1;

/// One line of a recording.
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "nearly every entry is a frame")]
pub enum RecordingEntry {
    /// An object with `skein`, whose version this Skein reads.
    Header(Value),
    /// An object with `t`.
    Frame(InputFrame),
    /// Any other object: whatever else the program needs for an exact replay.
    Note(Value),
}
