//! When each step of a recording is due.

use skein_editor::{Replay, ReplayStep};
use skein_space::Pose;

/// A recording that is being played.
pub struct Playback {
    pub(super) replay: Replay,
    /// If not, it gives one frame for each update.
    pub(super) in_real_time: bool,
    /// How far the recording's clock is ahead of the program's, once it plays.
    lead: Option<f64>,
    /// The time of the last frame, and where the main viewer's head was last seen.
    pub(super) time: f64,
    pub(super) head: Option<Pose>,
}

impl Playback {
    /// Plays at the recording's own pace if `in_real_time`, and else as fast as frames are drawn.
    pub fn new(replay: Replay, in_real_time: bool) -> Self {
        Self { replay, in_real_time, lead: None, time: 0.0, head: None }
    }

    /// Whether the recording has only hands, which then work the panel too. The editor's own
    /// recordings hold what the panel did.
    pub(super) fn is_bare(&self) -> bool {
        self.replay.start().is_none()
    }

    /// The step that is due at `now`, in an update that `has_played_frame` or has not.
    pub(super) fn due(&mut self, now: f64, has_played_frame: bool) -> Option<ReplayStep> {
        self.replay.peek().filter(|step| match step {
            ReplayStep::Frame(_, frame) if self.in_real_time => {
                frame.t <= now + *self.lead.get_or_insert(frame.t - now)
            }
            ReplayStep::Frame(..) => !has_played_frame,
            ReplayStep::Command => true,
        })
    }
}
