//! Recording all input, and playing it back.
//!
//! Beside its frames a recording holds how the editor started, in its header, and a line with the key
//! `command` for each action and each [`Step`](steps::Step). That is all that the drawings depend on.

mod recorder;
mod replay;
mod steps;

pub(crate) use self::recorder::Recorder;
pub use self::recorder::RecordingOutput;
pub use self::replay::{Replay, ReplayStep};
