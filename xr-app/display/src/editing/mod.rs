//! The editor at the displays: its viewers' panels, and a recording that may drive it.

mod playback;
mod seat;
mod session;

pub use self::playback::Playback;
pub use self::session::EditorSession;
