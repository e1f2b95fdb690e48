//! What a guest sends: proposals, previews and presence, within the host's limits.

use std::sync::Arc;

use skein_scene::{Proposal, VertexId};
use skein_share::limits::Allowance;
use skein_share::{Link, Presence, SEATS, Steps, ToHost};

use super::pace::{Paced, Shown};
use crate::ids::ViewerId;

/// What has been sent on one link.
pub struct Telling {
    pub link: Link<ToHost>,
    allowance: Allowance,
    /// Whether the host has said what has become of the proposals on earlier links.
    pub is_briefed: bool,
    /// The last proposal that is on its way.
    pub sent: u64,
    pub presence: Paced<Option<Presence>>,
    pub selection: Paced<Arc<[VertexId]>>,
    pub previews: [Paced<Shown>; SEATS],
}

/// Why a message was not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsent {
    TooLarge,
    TooSoon,
}

impl Telling {
    pub fn new(link: Link<ToHost>) -> Self {
        let (is_briefed, sent, presence, selection, previews) = Default::default();
        Self {
            link,
            allowance: Allowance::CAREFUL,
            is_briefed,
            sent,
            presence,
            selection,
            previews,
        }
    }

    pub fn send(&mut self, message: ToHost, now: f64) -> Result<(), Unsent> {
        let size = message.allowed_size().ok_or(Unsent::TooLarge)?;
        self.allowance.take(size, now).then(|| self.link.send(message)).ok_or(Unsent::TooSoon)
    }

    /// Sends as many proposals as fit one message, unless some are still on their way. It fails if
    /// the first is too large by itself.
    pub fn send_steps(
        &mut self,
        slots: [usize; 2],
        mut proposals: &[Proposal],
        now: f64,
    ) -> Result<(), u64> {
        let step = |it: &Proposal| {
            let seat =
                (0..).take(SEATS).find(|&seat| ViewerId(u32::from(seat)).author() == it.author);
            (it.number, seat.unwrap_or(0), it.step.clone().into())
        };
        while let Some(last) = proposals.last().filter(|_| proposals[0].number > self.sent) {
            let steps = Steps { slots, steps: proposals.iter().map(step).collect() };
            match self.send(ToHost::Steps(steps), now) {
                Ok(()) => self.sent = last.number,
                Err(Unsent::TooSoon) => break,
                Err(Unsent::TooLarge) if proposals.len() == 1 => return Err(last.number),
                Err(Unsent::TooLarge) => proposals = &proposals[..proposals.len() / 2],
            }
        }
        Ok(())
    }
}
