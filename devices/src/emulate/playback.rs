//! Which frame of a recording the emulated person is acting out. It reads no clock.

use crate::InputFrame;

/// The most seconds that one step counts for. After a stall the recording goes on where it was: in
/// a rush to catch up, a button on one port would overtake the pose on the other.
const MAX_STEP: f64 = 0.01;

/// A recording's frames, against the time for which a host has been listening.
pub struct Playback {
    frames: Vec<InputFrame>,
    repeats: bool,
    index: usize,
    time: f64,
    last_call: f64,
}

impl Playback {
    /// Starts before the first frame. Unless it `repeats`, it holds the last.
    pub fn new(frames: Vec<InputFrame>, repeats: bool) -> Self {
        Self { frames, repeats, index: 0, time: 0.0, last_call: 0.0 }
    }

    /// The seconds that have been played.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The frame to act out at `now`, if there are any. It stays at the start until the birds stream.
    pub fn advance(&mut self, now: f64, is_streaming: bool) -> Option<InputFrame> {
        self.time += (now - std::mem::replace(&mut self.last_call, now)).min(MAX_STEP);
        if !is_streaming || self.repeats && self.index + 1 == self.frames.len() {
            (self.time, self.index) = (0.0, 0);
        }
        // One frame at a time, so that a short click is never skipped.
        let next = self.frames.get(self.index + 1);
        self.index += usize::from(next.is_some_and(|next| next.t - self.frames[0].t < self.time));
        self.frames.get(self.index).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The times of the frames that are acted out, each with the number of calls that it lasts.
    fn play(repeats: bool, calls: impl Iterator<Item = (f64, bool)>) -> Vec<(f64, usize)> {
        let frames = [5.0, 5.095, 5.096, 5.195].map(|t| InputFrame { t, ..InputFrame::default() });
        let mut playback = Playback::new(frames.into(), repeats);
        let times =
            Vec::from_iter(calls.map(|(now, is_on)| playback.advance(now, is_on).unwrap().t));
        times.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
    }

    #[test]
    fn it_waits_for_the_stream_skips_no_frame_and_does_not_rush_after_a_stall() {
        for stall in [0.0, 60.0] {
            let now = |call: u32| f64::from(call) / 100.0 + if call > 25 { stall } else { 0.0 };
            let calls = (1..=50).map(|call| (now(call), call > 20));
            assert_eq!(play(false, calls), [(5.0, 29), (5.095, 1), (5.096, 9), (5.195, 11)]);
        }
    }

    #[test]
    fn a_loop_starts_again_after_its_last_frame() {
        let played = play(true, (1..=25).map(|call| (f64::from(call) / 100.0, true)));
        assert_eq!(played[3..], [(5.195, 1), (5.0, 5)]);
    }
}
