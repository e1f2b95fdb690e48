//! Moving the time window: playing, scrubbing with a stick, and stepping.
//!
//! While the window moves it is this person's preview, under any drag of theirs. Where it comes to
//! rest is one undo step.

use skein_scene::time::{Timeline, Window};
use skein_view::{Drawing, JobState};

use crate::action::Time;
use crate::event::Refusal;
use crate::interaction::{Interaction, Motion, Playing};

/// A stick that is pushed right over crosses all time in this many seconds.
const SCRUB: f64 = 4.0;
/// Things fade in and out over this many seconds.
const FADING: f64 = 0.3;
/// The share of all time that one step moves an instant by.
const STEP: f64 = 0.01;

impl Interaction {
    /// Whether the time window moves on by itself, and so needs frames.
    pub fn is_playing(&self) -> bool {
        matches!(self.playing, Some(Playing { motion: Motion::Play(_), .. }))
    }

    pub(crate) fn move_time(&mut self, drawing: &mut Drawing, time: Time) -> Result<(), Refusal> {
        let timeline = drawing.document().timeline();
        let Some(timeline) = timeline else {
            let is_lifted = time == Time::Show(None);
            return if is_lifted {
                self.rest_at(drawing, None)
            } else {
                Err("The graph has no times".into())
            };
        };
        let shown = drawing.document().lens().window;
        match time {
            Time::Play(_) if self.is_playing() => self.come_to_rest(drawing)?,
            Time::Play(seconds) if seconds > 0.0 => {
                let window = moving(shown, &timeline);
                let is_at_end = timeline.progress(window) > 0.999;
                let window = if is_at_end { timeline.slid(window, 0.0) } else { window };
                self.show_moving(drawing, window, Motion::Play(seconds));
            }
            Time::Play(_) => return Err("A play must last some time".into()),
            Time::Step(by) => {
                let window = moving(shown, &timeline);
                let width =
                    (window.to - window.from) / (timeline.length() - (window.to - window.from));
                let step = if width > 0.0 { width } else { STEP };
                let share =
                    timeline.progress(window) + step * f64::from(by * i32::from(shown.is_some()));
                self.rest_at(drawing, Some(timeline.slid(window, share)))?;
            }
            Time::Hold(window) => self.show_moving(drawing, window, Motion::Held),
            Time::Show(window) => self.rest_at(drawing, window)?,
        }
        Ok(())
    }

    /// Moves the window on by one frame. The hand that does not point scrubs with its stick.
    pub(crate) fn play_on(&mut self, drawing: &mut Drawing) {
        let helper = self
            .roles
            .helper
            .filter(|_| self.steering.is_none() && drawing.job() != JobState::Blocking);
        let stick = helper.map(|role| self.hands.get(role).now.stick).unwrap_or_default();
        let (motion, speed) = match self.playing.map(|it| it.motion) {
            _ if stick.x.abs() > stick.y.abs() => (Motion::Stick, stick.x * stick.x.abs() / SCRUB),
            Some(Motion::Play(seconds)) => (Motion::Play(seconds), 1.0 / seconds),
            Some(Motion::Stick) => (Motion::Stick, 0.0),
            Some(Motion::Held) | None => return,
        };
        let timeline = drawing.document().timeline();
        let mut has_ended = speed == 0.0 || timeline.is_none();
        if let Some(timeline) = timeline.filter(|_| !has_ended) {
            let window = moving(drawing.document().lens().window, &timeline);
            let share = timeline.progress(window) + speed * self.hands.step;
            // A fade that changed with the stick would move its borders over all that lies near.
            let pace = if motion == Motion::Stick { 1.0 / Time::SECONDS } else { speed };
            let fade = timeline.length() * (pace * FADING).min(1.0);
            self.show_moving(drawing, Window { fade, ..timeline.slid(window, share) }, motion);
            has_ended = share >= 1.0 && motion != Motion::Stick;
        }
        if has_ended {
            let outcome = self.come_to_rest(drawing);
            self.report(outcome);
        }
    }

    /// Leaves a window that is on its way where it is.
    pub(crate) fn come_to_rest(&mut self, drawing: &mut Drawing) -> Result<(), Refusal> {
        self.playing.map_or(Ok(()), |playing| self.rest_at(drawing, Some(playing.window)))
    }

    fn rest_at(&mut self, drawing: &mut Drawing, window: Option<Window>) -> Result<(), Refusal> {
        let edit =
            drawing.store().committed().window_edit(window.map(|it| Window { fade: 0.0, ..it }));
        // The commit comes first, so that the window is never seen to go back.
        let outcome = if edit.is_empty() { Ok(()) } else { self.commit(drawing, "time", edit) };
        self.playing = None;
        self.show_previews(drawing);
        outcome
    }

    fn show_moving(&mut self, drawing: &mut Drawing, window: Window, motion: Motion) {
        self.playing = Some(Playing { window, motion });
        self.show_previews(drawing);
    }
}

/// The window to go on from. One that covers all time has nowhere to go.
fn moving(shown: Option<Window>, timeline: &Timeline) -> Window {
    let has_room = |window: &Window| timeline.slid(*window, 0.0) != timeline.slid(*window, 1.0);
    shown.filter(has_room).unwrap_or_else(|| timeline.opening_window())
}
