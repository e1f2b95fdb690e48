//! A store whose edits another machine puts in order.
//!
//! A guest's own edit is a *proposal*. It is shown at once, as the lowest preview, and stays one until
//! the host has sent it back as a commit or has refused it.

use std::sync::Arc;

use super::proposal::{Proposal, Replica, Step};
use super::{Author, Store};
use crate::document::Document;
use crate::edit::{Edit, EditError, MAX_PROPOSALS, Renumbering};
use crate::log::Log;

/// What a host sends of its document.
#[derive(Debug)]
pub enum Arrival {
    /// All of it.
    Snapshot(Document),
    /// Its next edit, with the number of the proposal that this was, if it was one of this store's.
    Commit(Arc<Edit>, Option<u64>),
    /// The next snapshot holds this proposal, which was applied to a document with these slots.
    Landed(u64, [usize; 2]),
    /// Every proposal up to this one has been taken or refused.
    Answered(u64),
}

/// What has become of the proposals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Intake {
    /// How many edits the host has refused.
    pub refused: usize,
    /// Whether a key that a proposal gave out now names something else.
    pub is_renumbered: bool,
}

impl Store {
    /// Leaves the order of edits to a host from now on.
    pub fn replicate(&mut self, may_edit: bool) {
        self.replica = Some(Replica { proposals: Arc::default(), made: 0, may_edit });
    }

    /// Goes on without the host. The proposals are committed, and others' previews go.
    pub fn stop_replicating(&mut self, is_others: impl Fn(Author) -> bool) {
        let proposed = self.previews().find(|it| it.0 == Author::PROPOSALS).map(|it| it.1.clone());
        let authors = Vec::from_iter(self.previews().map(|it| it.0).filter(|&it| is_others(it)));
        authors.into_iter().chain([Author::PROPOSALS]).for_each(|author| self.end_preview(author));
        self.replica = None;
        // It has just been shown on this very document.
        _ = proposed.map(|edit| self.commit(Author::PROPOSALS, edit));
    }

    /// Whether a host orders the edits.
    pub fn is_replica(&self) -> bool {
        self.replica.is_some()
    }

    /// The steps that the host has not answered, from the oldest on.
    pub fn proposals(&self) -> &[Proposal] {
        self.replica.as_ref().map_or(&[], |replica| &replica.proposals)
    }

    /// Checks a step against the document as the guest sees it, shows it, and keeps it for the host.
    pub fn propose(&mut self, author: Author, step: Step) -> Result<(), EditError> {
        if let Step::Edit(_, edit) = &step {
            self.committed().clone().apply(edit)?;
        }
        let replica =
            self.replica.as_mut().filter(|it| it.may_edit).ok_or(EditError::OnlyLooking)?;
        if replica.proposals.len() == MAX_PROPOSALS {
            return Err(EditError::Unanswered);
        }
        replica.made += 1;
        Arc::make_mut(&mut replica.proposals).push(Proposal { number: replica.made, author, step });
        self.show_proposals(&mut Renumbering::after(self.committed.slots()));
        Ok(())
    }

    /// Takes in what the host has sent, and lays the remaining proposals over that. After an error the
    /// document is no longer the host's, and needs a snapshot.
    pub fn take_in(&mut self, arrivals: Vec<Arrival>) -> Result<Intake, EditError> {
        let (mut keys, mut refused) = (Renumbering::after(self.committed.slots()), 0);
        let (had_new_keys, mut is_anew) =
            (self.committed().slots() != self.committed.slots(), false);
        self.end_preview(Author::PROPOSALS);
        let outcome = arrivals.into_iter().try_for_each(|arrival| {
            match arrival {
                Arrival::Snapshot(document) => {
                    (self.committed, self.log, is_anew) = (document, Log::default(), true);
                    self.previews.clear();
                }
                Arrival::Commit(edit, own) => {
                    refused +=
                        own.map_or(0, |own| self.land(own, self.committed.slots(), &mut keys));
                    self.commit(Author::PLUGIN, edit)?;
                }
                Arrival::Landed(number, slots) => refused += self.land(number, slots, &mut keys),
                Arrival::Answered(number) => refused += count_edits(&self.take_proposals(number)),
            }
            Ok(())
        });
        self.show_proposals(&mut keys);
        let is_renumbered = keys.has_moved() || had_new_keys && (is_anew || refused > 0);
        outcome.map(|()| Intake { refused, is_renumbered })
    }

    /// The host has taken this proposal. It gives the number of edits before that, which were refused.
    fn land(&mut self, number: u64, slots: [usize; 2], keys: &mut Renumbering) -> usize {
        let mut answered = self.take_proposals(number);
        if let Some(Step::Edit(_, edit)) =
            answered.pop_if(|it| it.number == number).map(|it| it.step)
        {
            keys.translate_at(&edit, slots, &self.committed);
        }
        count_edits(&answered)
    }

    fn take_proposals(&mut self, last: u64) -> Vec<Proposal> {
        let count = self.proposals().partition_point(|proposal| proposal.number <= last);
        let replica = self.replica.as_mut().filter(|_| count > 0);
        replica
            .map_or_else(Vec::new, |it| Arc::make_mut(&mut it.proposals).drain(..count).collect())
    }

    /// One that no longer fits is not shown. It stays, since only the host can refuse it.
    fn show_proposals(&mut self, keys: &mut Renumbering) {
        let (mut document, mut shown) = (self.committed.clone(), Vec::new());
        for proposal in self.replica.iter_mut().flat_map(|it| Arc::make_mut(&mut it.proposals)) {
            if let Step::Edit(_, edit) = &mut proposal.step {
                *edit = keys.translate(edit, &document).into();
                shown.extend(document.apply(edit).ok().map(|_| Edit::clone(edit)));
            }
        }
        self.revise();
        if shown.is_empty() {
            self.end_preview(Author::PROPOSALS);
        } else {
            _ = self.preview(Author::PROPOSALS, Edit::Batch(shown).into());
        }
    }
}

fn count_edits(proposals: &[Proposal]) -> usize {
    proposals.iter().filter(|proposal| matches!(proposal.step, Step::Edit(..))).count()
}
