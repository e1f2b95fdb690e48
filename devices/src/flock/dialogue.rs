//! Commands, pauses and questions, played in order against the clock.

use std::collections::VecDeque;

use super::command::{EXAMINE, POINT, Query};
use crate::protocol::Action;

/// How long a reply may take, in seconds. The longest takes 0.06 s at the lowest speed.
const PATIENCE: f64 = 0.25;

pub(super) enum Step {
    Do(Action),
    /// Lets this many seconds pass, and discards what arrives meanwhile.
    Wait(f64),
    Ask(Query),
}

impl Step {
    pub fn send(bytes: impl Into<Vec<u8>>) -> Self {
        Self::Do(Action::Send(bytes.into()))
    }

    /// A bird is held in reset while RTS is on, and then needs time to start.
    pub fn reset() -> [Self; 4] {
        let rts = |on| Self::Do(Action::SetRts(on));
        [rts(true), Self::Wait(1.0), rts(false), Self::Wait(2.0)]
    }

    /// Ends any stream, lets the line drain for this long, and sees whether a bird is there.
    pub fn greet(drain: f64) -> [Self; 3] {
        [Self::send([POINT]), Self::Wait(drain), Self::Ask(Query::Firmware)]
    }
}

/// Why a dialogue has come to a halt.
pub(super) enum Turn {
    Waiting,
    /// The reply, or `None` if none came that could be one.
    Answer(Query, Option<Vec<u8>>),
    Finished,
}

#[derive(Default)]
pub(super) struct Dialogue {
    pub steps: VecDeque<Step>,
    /// When the step at the front began, if it has.
    began: Option<f64>,
    heard: Vec<u8>,
}

impl Dialogue {
    pub fn hear(&mut self, bytes: &[u8]) {
        self.heard.extend(bytes);
    }

    /// Puts these steps before those that are left.
    pub fn interject(&mut self, steps: impl IntoIterator<Item = Step>) {
        self.steps = steps.into_iter().chain(self.steps.drain(..)).collect();
    }

    /// Takes every step that is due, up to the next answer.
    pub fn run(&mut self, now: f64, actions: &mut Vec<Action>) -> Turn {
        while let Some(step) = self.steps.front() {
            if self.began.is_none() {
                self.heard.clear();
                if let Step::Ask(query) = step {
                    actions.push(Action::Send(vec![EXAMINE, *query as u8]));
                }
            }
            let waited = now - *self.began.get_or_insert(now);
            let mut answer = None;
            match step {
                Step::Do(action) => actions.push(action.clone()),
                Step::Wait(seconds) if waited < *seconds => return Turn::Waiting,
                Step::Wait(_) => {}
                Step::Ask(query)
                    if self.heard.len() < query.reply_length() && waited < PATIENCE =>
                {
                    return Turn::Waiting;
                }
                Step::Ask(query) => answer = Some(Turn::Answer(*query, self.reply(*query))),
            }
            self.steps.pop_front();
            self.began = None;
            if let Some(answer) = answer {
                return answer;
            }
        }
        Turn::Finished
    }

    /// Noise at a wrong speed, or a stream that goes on, must not pass for a bird's answer.
    fn reply(&self, query: Query) -> Option<Vec<u8>> {
        let is_plausible = match query {
            Query::Firmware => matches!(self.heard[..], [1..=9, _]),
            // With expanded addressing this reply is longer.
            Query::FlockStatus => self.heard.len() >= query.reply_length(),
            _ => self.heard.len() == query.reply_length(),
        };
        is_plausible.then(|| self.heard.clone())
    }
}
