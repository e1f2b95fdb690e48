//! What a host keeps of one guest.

use std::collections::BTreeMap;
use std::sync::Arc;

use skein_scene::{Author, HistorySummary, VertexId};
use skein_share::{Access, JobStatus, Link, LinkId, Member, PersonId, Presence, SEATS, ToGuest};

use super::pace::{Paced, Shown};

pub(super) struct Visitor {
    pub token: u64,
    pub access: Access,
    /// The last proposal that has been taken or refused.
    pub answered: u64,
    /// The latest proposals that were taken, each with the slots that the document had then.
    pub landed: Vec<(u64, [usize; 2])>,
    /// `None` while they are away.
    pub briefing: Option<Briefing>,
    pub left_at: f64,
}

/// Where someone is, and what they have selected.
type ToldOfPerson = (Paced<Option<Presence>>, Paced<Arc<[VertexId]>>);

/// What the guest has been told on one link.
pub struct Briefing {
    pub id: LinkId,
    pub link: Link<ToGuest>,
    /// Whether there will be no later one, so that nothing can wait.
    pub is_last: bool,
    /// How many commits the guest has, if they have the drawing.
    pub commits: Option<u64>,
    pub answered: Option<u64>,
    pub measurements: Option<u64>,
    pub job: Paced<Option<JobStatus>>,
    pub roster: Vec<Member>,
    pub people: BTreeMap<PersonId, ToldOfPerson>,
    pub previews: BTreeMap<Author, Paced<Shown>>,
    pub histories: [Option<HistorySummary>; SEATS],
    /// The serial of each seat's last notice, once that has been looked at.
    pub notices: [Option<Option<u64>>; SEATS],
}

impl Briefing {
    pub fn new(id: LinkId, link: Link<ToGuest>, commits: Option<u64>) -> Self {
        let (is_last, answered, measurements, job, roster, people, previews, histories, notices) =
            Default::default();
        Self {
            id,
            link,
            is_last,
            commits,
            answered,
            measurements,
            job,
            roster,
            people,
            previews,
            histories,
            notices,
        }
    }
}
