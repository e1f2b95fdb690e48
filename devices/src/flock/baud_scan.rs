//! Looks for a Flock at one speed after another, and asks it what it is.

use super::command::StatusQuery;
use super::script::{CommandScript, ScriptStatus, ScriptStep};
use super::status::{self, BirdStatus, Unit};
use crate::protocol::{Protocol, ProtocolOutput};

/// A Flock's answers to the status queries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FlockInfo {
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

pub(crate) struct BaudScan {
    script: CommandScript,
    /// The speeds still to try, the present one last.
    rates: Vec<u32>,
    pub info: Option<FlockInfo>,
}

impl BaudScan {
    /// Tries these `rates` in order, after a reset if the line has an RTS wire to do that with.
    pub fn new(rates: &[u32], resets: bool) -> Self {
        let rates = rates.iter().rev().copied().collect();
        let mut baud_scan = Self { script: CommandScript::default(), rates, info: None };
        if resets {
            baud_scan.script.steps.extend(ScriptStep::reset());
        }
        baud_scan.greet();
        baud_scan
    }

    pub fn is_finished(&self) -> bool {
        self.script.steps.is_empty()
    }

    fn greet(&mut self) {
        if let Some(&baud) = self.rates.last() {
            self.script.steps.push_back(ScriptStep::Do(ProtocolOutput::SetBaud(baud)));
            self.script.steps.extend(ScriptStep::greet(0.2));
        }
    }

    fn store_reply(&mut self, query: StatusQuery, reply: Option<Vec<u8>>) {
        let Some(found) = &mut self.info else {
            let (Some(baud), Some(version)) = (self.rates.pop(), reply) else {
                return self.greet();
            };
            let firmware = format!("{}.{}", version[0], version[1]);
            let (model, status, units, error) = Default::default();
            self.info = Some(FlockInfo { baud, firmware, model, status, units, error });
            // The error comes first, since a lone bird may object to the last question.
            let queries = [
                StatusQuery::Model,
                StatusQuery::BirdStatus,
                StatusQuery::Error,
                StatusQuery::FlockStatus,
            ];
            return self.script.steps.extend(queries.map(ScriptStep::Ask));
        };
        let Some(reply) = reply else { return };
        match query {
            StatusQuery::Model => {
                let letters = reply.into_iter().filter(u8::is_ascii_graphic);
                found.model = Some(letters.map(char::from).collect());
            }
            StatusQuery::BirdStatus => {
                found.status = Some(BirdStatus(u16::from_le_bytes([reply[0], reply[1]])));
            }
            StatusQuery::FlockStatus => found.units = Unit::present(&reply),
            _ => found.error = status::error(&reply),
        }
    }
}

impl Protocol for BaudScan {
    fn advance(&mut self, bytes: &[u8], now: f64) -> Vec<ProtocolOutput> {
        let mut actions = Vec::new();
        self.script.receive(bytes);
        while let ScriptStatus::Answer(query, reply) = self.script.run(now, &mut actions) {
            self.store_reply(query, reply);
        }
        actions
    }
}
