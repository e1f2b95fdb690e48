//! What a guest sends: proposals, previews and presence, within the host's limits.

use std::sync::Arc;

use skein_scene::{Arrival, Proposal, VertexId};
use skein_share::limits::Allowance;
use skein_share::{Access, Link, Presence, SEATS, Steps, ToHost};

use super::company::{Company, Standing};
use super::guest::Guest;
use super::pace::{Paced, Shown};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};

/// A drag of many vertices is sent so seldom that it takes no more than these bytes a second.
const PREVIEW_RATE: f64 = 1e6;
/// The same for a selection that keeps changing, in vertices a second.
const SELECTION_RATE: f64 = 2000.0;
/// A link with more messages than this still to write gets no previews and no presence.
const MAX_BACKLOG: usize = 8;

/// What has been sent on one link.
pub struct Telling {
    link: Link<ToHost>,
    allowance: Allowance,
    /// Whether the host has said what has become of the proposals on earlier links.
    pub is_briefed: bool,
    /// The last proposal that is on its way.
    sent: u64,
    presence: Paced<Option<Presence>>,
    selection: Paced<Arc<[VertexId]>>,
    previews: [Paced<Shown>; SEATS],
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
    fn send_steps(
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

impl Editor {
    pub(super) fn tell_host(&mut self, tab: TabId, guest: &mut Guest, company: &Company, now: f64) {
        let Some(telling) = guest.telling.as_mut().filter(|it| it.is_briefed) else { return };
        let store = self.models[tab].drawing.store();
        let steps = telling.send_steps(store.confirmed().slots(), store.proposals(), now);
        guest.who.sent = guest.who.sent.max(telling.sent);

        let is_free = telling.link.backlog() <= MAX_BACKLOG;
        for seat in
            (0..SEATS).filter(|_| is_free && company.standing == Standing::Joined(Access::Edit))
        {
            let shown = Shown::of(store, ViewerId(seat as u32).author());
            // A drag that has been put down stays in the others' sight until its edit has gone out.
            let is_early = shown.0.is_none()
                && store.proposals().last().is_some_and(|it| it.number > telling.sent);
            if !is_early && telling.previews[seat].is_news(&shown, now) {
                telling.previews[seat].delay(shown.bytes() / PREVIEW_RATE);
                _ = telling.send(ToHost::Preview(seat as u8, shown.0.map(Into::into)), now);
            }
        }
        if let Some(me) = company.person(company.me).filter(|_| is_free) {
            if let Some(presence) =
                me.presence.filter(|_| telling.presence.is_news(&me.presence, now))
            {
                _ = telling.send(ToHost::Presence(presence), now);
            }
            if telling.selection.is_news(&me.selection, now) {
                telling.selection.delay(me.selection.len() as f64 / SELECTION_RATE);
                _ = telling.send(ToHost::Selection(me.selection.to_vec()), now);
            }
        }
        if let Err(number) = steps {
            _ = self.models[tab]
                .drawing
                .edit(|store| store.take_in(vec![Arrival::Answered(number)]));
            for viewer in self.viewers_of(tab) {
                self.complain_in(
                    viewer,
                    tab,
                    "That edit is too large for a guest: ask the host to make it".into(),
                );
            }
            self.follow(tab);
        }
    }
}
