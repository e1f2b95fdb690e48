//! Commands, pauses and questions, played in order against the clock.

use std::collections::VecDeque;

use super::command::{EXAMINE, POINT, StatusQuery};
use crate::protocol::ProtocolOutput;

/// How long a reply may take, in seconds. The longest takes 0.06 s at the lowest speed.
const REPLY_TIMEOUT: f64 = 0.25;

pub(super) enum ScriptStep {
    Do(ProtocolOutput),
    /// Lets this many seconds pass, and discards what arrives meanwhile.
    Wait(f64),
    Ask(StatusQuery),
}

impl ScriptStep {
    pub fn send(bytes: impl Into<Vec<u8>>) -> Self {
        Self::Do(ProtocolOutput::Send(bytes.into()))
    }

    /// A bird is held in reset while RTS is on, and then needs time to start.
    pub fn reset() -> [Self; 4] {
        let rts = |on| Self::Do(ProtocolOutput::SetRts(on));
        [rts(true), Self::Wait(1.0), rts(false), Self::Wait(2.0)]
    }

    /// Ends any stream, lets the line drain for this long, and sees whether a bird is there.
    pub fn greet(drain: f64) -> [Self; 3] {
        [Self::send([POINT]), Self::Wait(drain), Self::Ask(StatusQuery::Firmware)]
    }
}

/// The reason that a script has come to a halt.
pub(super) enum ScriptStatus {
    Waiting,
    /// The reply, or `None` if none came that could be one.
    Answer(StatusQuery, Option<Vec<u8>>),
    Finished,
}

#[derive(Default)]
pub(super) struct CommandScript {
    pub steps: VecDeque<ScriptStep>,
    /// When the step at the front began, if it has.
    began: Option<f64>,
    received: Vec<u8>,
}

impl CommandScript {
    pub fn receive(&mut self, bytes: &[u8]) {
        self.received.extend(bytes);
    }

    /// Puts these steps before those that are left.
    pub fn insert_front(&mut self, steps: impl IntoIterator<Item = ScriptStep>) {
        self.steps = steps.into_iter().chain(self.steps.drain(..)).collect();
    }

    /// Takes every step that is due, up to the next answer.
    pub fn run(&mut self, now: f64, actions: &mut Vec<ProtocolOutput>) -> ScriptStatus {
        while let Some(step) = self.steps.front() {
            if self.began.is_none() {
                self.received.clear();
                if let ScriptStep::Ask(query) = step {
                    actions.push(ProtocolOutput::Send(vec![EXAMINE, *query as u8]));
                }
            }
            let waited = now - *self.began.get_or_insert(now);
            let mut answer = None;
            match step {
                ScriptStep::Do(action) => actions.push(action.clone()),
                ScriptStep::Wait(seconds) if waited < *seconds => return ScriptStatus::Waiting,
                ScriptStep::Wait(_) => {}
                ScriptStep::Ask(query)
                    if self.received.len() < query.reply_length() && waited < REPLY_TIMEOUT =>
                {
                    return ScriptStatus::Waiting;
                }
                ScriptStep::Ask(query) => {
                    answer = Some(ScriptStatus::Answer(*query, self.reply(*query)))
                }
            }
            self.steps.pop_front();
            self.began = None;
            if let Some(answer) = answer {
                return answer;
            }
        }
        ScriptStatus::Finished
    }

    /// Noise at a wrong speed, or a stream that goes on, must not pass for a bird's answer.
    fn reply(&self, query: StatusQuery) -> Option<Vec<u8>> {
        let is_plausible = match query {
            StatusQuery::Firmware => matches!(self.received[..], [1..=9, _]),
            // With expanded addressing this reply is longer.
            StatusQuery::FlockStatus => self.received.len() >= query.reply_length(),
            _ => self.received.len() == query.reply_length(),
        };
        is_plausible.then(|| self.received.clone())
    }
}
