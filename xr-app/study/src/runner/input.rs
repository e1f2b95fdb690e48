//! How frames, commands and the time reach a card or a trial.

use skein_devices::{Hand, InputFrame, Role};
use skein_interact::{Action, technique};

use super::{Runner, RunnerState};
use crate::task::ButtonPresses;

/// A stick steps through a card's buttons when it leans further than this.
const STICK_THRESHOLD: f64 = 0.6;

impl Runner {
    /// Takes an input frame, unfiltered.
    pub fn frame(&mut self, frame: &InputFrame) {
        self.raw = *frame;
        if let RunnerState::Trial(attempt) = &mut self.state {
            // A tracker's frames queue up while the stimulus is drawn, and come after it is presented.
            if frame.t < self.onset {
                attempt.raw = vec![*frame];
                self.buttons.ignore(frame);
                return self.pass_time(frame.t);
            }
            attempt.raw.push(*frame);
        }
        self.pipeline.push(*frame);
        self.pass_time(frame.t);
    }

    /// Says what time it is on the frames' clock, for when none comes.
    pub fn pass_time(&mut self, now: f64) {
        self.now = self.now.max(now);
        while let Some(frame) = self.pipeline.pop(self.now) {
            self.take_frame(frame);
        }
        let timeout = self.step().settings.timeout;
        let RunnerState::Trial(attempt) = &mut self.state else { return };
        let Some(start) = attempt.start else { return };
        let is_right =
            attempt.task.observe(&mut attempt.editor, ButtonPresses::default(), self.now);
        if is_right.is_some() || !attempt.is_lead_in && self.now - start >= timeout {
            self.conclude(is_right, self.now);
        }
    }

    /// Takes what the mouse, a key or the display says. Whatever would change the task is ignored.
    pub fn act(&mut self, action: Action) {
        let eye = self.viewer().position;
        match (&mut self.state, action) {
            (state, Action::ChangeSource(source)) => {
                self.source = source.clone();
                self.card_editor.act(Action::ChangeSource(source.clone()));
                if let RunnerState::Trial(attempt) = state {
                    attempt.editor.act(Action::ChangeSource(source));
                }
            }
            (_, Action::MoveHome(home)) => {
                self.home = home;
                self.card_editor.act(Action::MoveHome(home));
            }
            (RunnerState::Card(card), Action::Step(by)) => card.step(by),
            (RunnerState::Card(_), Action::Choose) => self.choose(),
            (RunnerState::Trial(attempt), _) if attempt.start.is_none() => {}
            (RunnerState::Trial(attempt), Action::Place(wished)) => {
                if let Some(allowed) = attempt.task.place(wished, eye) {
                    attempt.editor.act(Action::Place(allowed));
                }
            }
            (RunnerState::Trial(attempt), action @ (Action::Step(_) | Action::Lock(_))) => {
                attempt.editor.act(action);
            }
            _ => {}
        }
    }

    fn take_frame(&mut self, mut frame: InputFrame) {
        let presses = Role::BOTH.map(|role| self.buttons.take(role, frame.hand_mut(role)));
        let pointer = self.pointer(&frame);
        let presses = presses[pointer as usize];
        if let RunnerState::Trial(attempt) = &mut self.state {
            let outcome = attempt.frame(frame, presses, &mut self.ticks);
            if let Some(cause) = attempt.editor.failure.take() {
                self.failure = Some(cause.clone());
                self.pause(cause.lines().next().unwrap_or_default());
            } else if let Some(is_right) = outcome {
                self.conclude(Some(is_right), frame.t);
            }
            return;
        }
        let [dominant, other] =
            [frame.dominant, frame.other].map(|it| Hand { pose: it.pose, ..Hand::default() });
        self.card_editor.frame(InputFrame { dominant, other, ..frame });
        self.card_editor.lines.clear();
        let RunnerState::Card(card) = &mut self.state else { return };
        card.aim(presses.pose, &self.home);
        let stick = frame.hand(pointer).stick;
        let along = if card.ends.is_some() || card.columns > 1 { stick.x } else { -stick.y };
        let stick_direction =
            i32::from(along > STICK_THRESHOLD) - i32::from(along < -STICK_THRESHOLD);
        if std::mem::replace(&mut self.buttons.stick_direction, stick_direction) != stick_direction
            && stick_direction != 0
        {
            card.step(stick_direction);
        }
        if presses.select {
            self.choose();
        } else if presses.menu {
            self.go_back();
        }
    }

    /// The hand whose presses count, as the input names it. In a trial the technique decides.
    fn pointer(&self, frame: &InputFrame) -> Role {
        if !self.source.profile.has_depth {
            return Role::Dominant;
        }
        let settings = &self.step().settings;
        let [dominant, other] = Role::BOTH.map(|role| *frame.hand(settings.hand(role)));
        let technique = technique::named(&settings.technique)
            .ok()
            .filter(|_| matches!(self.state, RunnerState::Trial(_)));
        let frame = InputFrame { dominant, other, ..*frame };
        let roles = technique.map(|technique| (technique.roles)(&frame, Role::Dominant));
        settings.hand(roles.map_or(Role::Dominant, |roles| roles.pointer))
    }
}
