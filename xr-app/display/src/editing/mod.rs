//! The editor at the displays: its viewers' panels, and a recording that may drive it.

mod parking;
mod playback;
mod seat;
mod seated;
mod session;
mod stand_in;
mod steps;
#[cfg(test)]
mod tests;
mod worker;

pub use self::playback::Playback;
pub use self::session::EditorSession;
