//! Looks for a Flock at one speed after another, and asks it what it is.

use super::command::Query;
use super::dialogue::{Dialogue, Step, Turn};
use super::status::{self, BirdStatus, Unit};
use crate::protocol::{Action, Protocol};

/// What a Flock says of itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    /// The speed at which it answers.
    pub baud: u32,
    /// Such as `3.67`.
    pub firmware: String,
    /// Such as `6DFOB`.
    pub model: Option<String>,
    /// The master's.
    pub status: Option<BirdStatus>,
    /// Empty for a bird that runs alone.
    pub units: Vec<Unit>,
    /// The newest error, in words.
    pub error: Option<String>,
}

pub(crate) struct Survey {
    dialogue: Dialogue,
    /// The speeds still to try, the present one last.
    rates: Vec<u32>,
    pub findings: Option<Findings>,
}

impl Survey {
    /// Tries these `rates` in order, after a reset if the line has an RTS wire to do that with.
    pub fn new(rates: &[u32], resets: bool) -> Self {
        let rates = rates.iter().rev().copied().collect();
        let mut survey = Self { dialogue: Dialogue::default(), rates, findings: None };
        if resets {
            survey.dialogue.steps.extend(Step::reset());
        }
        survey.greet();
        survey
    }

    pub fn is_finished(&self) -> bool {
        self.dialogue.steps.is_empty()
    }

    fn greet(&mut self) {
        if let Some(&baud) = self.rates.last() {
            self.dialogue.steps.push_back(Step::Do(Action::SetBaud(baud)));
            self.dialogue.steps.extend(Step::greet(0.2));
        }
    }

    fn learn(&mut self, query: Query, reply: Option<Vec<u8>>) {
        let Some(found) = &mut self.findings else {
            let (Some(baud), Some(version)) = (self.rates.pop(), reply) else {
                return self.greet();
            };
            let firmware = format!("{}.{}", version[0], version[1]);
            let (model, status, units, error) = Default::default();
            self.findings = Some(Findings { baud, firmware, model, status, units, error });
            // The error comes first, since a lone bird may object to the last question.
            let queries = [Query::Model, Query::BirdStatus, Query::Error, Query::FlockStatus];
            return self.dialogue.steps.extend(queries.map(Step::Ask));
        };
        let Some(reply) = reply else { return };
        match query {
            Query::Model => {
                let letters = reply.into_iter().filter(u8::is_ascii_graphic);
                found.model = Some(letters.map(char::from).collect());
            }
            Query::BirdStatus => {
                found.status = Some(BirdStatus(u16::from_le_bytes([reply[0], reply[1]])));
            }
            Query::FlockStatus => found.units = Unit::present(&reply),
            _ => found.error = status::error(&reply),
        }
    }
}

impl Protocol for Survey {
    fn advance(&mut self, bytes: &[u8], now: f64) -> Vec<Action> {
        let mut actions = Vec::new();
        self.dialogue.hear(bytes);
        while let Turn::Answer(query, reply) = self.dialogue.run(now, &mut actions) {
            self.learn(query, reply);
        }
        actions
    }
}
