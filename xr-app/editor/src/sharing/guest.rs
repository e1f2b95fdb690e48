//! A machine that has joined another's drawing, and what it makes of the host's messages.

use std::collections::BTreeMap;
use std::sync::Arc;

use skein_scene::{Arrival, Author, Edit, Store};
use skein_share::{
    Endpoint, Introduction, Invitation, JobStatus, LinkEvent, LinkFault, Network, ToGuest, ToHost,
    clean_name,
};
use skein_view::figure::DefaultSizes;

use super::company::{Company, Standing};
use super::telling::Telling;
use crate::plugins::Progress;

/// A host that has never answered is given so many seconds.
const FIRST_PATIENCE: f64 = 15.0;
/// The host's authors are numbered from here on, and so lie over this machine's own.
const FIRST_REMOTE: u32 = 1 << 30;

/// The longest line of a host's that is shown, in characters.
const MAX_LINE: usize = 400;

pub struct Guest {
    network: Arc<dyn Network>,
    invitation: Invitation,
    endpoint: Endpoint<ToHost, ToGuest>,
    pub(super) who: Introduction,
    /// `None` while there is no link.
    pub(super) telling: Option<Telling>,
    /// When the host was last lost, or first called, and for how many seconds it is called again.
    lost_at: f64,
    patience: f64,
    pub(super) defaults: Option<DefaultSizes>,
    /// The plug-in that runs on the host.
    pub job: Option<(JobStatus, Progress)>,
}

/// Why a guest goes on alone.
pub struct Parting(pub String);

/// What has come from the host in one round, and is not in the drawing yet.
#[derive(Default)]
pub struct Delivery {
    pub arrivals: Vec<Arrival>,
    pub previews: BTreeMap<Author, Option<Arc<Edit>>>,
    pub rest: Vec<ToGuest>,
}

impl Guest {
    pub(super) fn new(
        network: Arc<dyn Network>,
        invitation: Invitation,
        who: Introduction,
        [lost_at, patience]: [f64; 2],
    ) -> Self {
        let endpoint = network.call(&invitation);
        Self {
            network,
            invitation,
            endpoint,
            who,
            telling: None,
            lost_at,
            patience,
            defaults: None,
            job: None,
        }
    }

    pub fn has_drawing(&self) -> bool {
        self.who.commits.is_some()
    }

    /// Whether the host has, or will have, all that this machine has done.
    pub fn is_in_step(&self, store: &Store) -> bool {
        let is_sent = store.proposals().last().is_none_or(|last| last.number <= self.who.sent);
        !self.has_drawing() || self.telling.is_some() && is_sent
    }

    pub(super) fn is_remote(author: Author) -> bool {
        author == Author::PLUGIN || author.0 >= FIRST_REMOTE
    }

    fn lose_link(&mut self, company: &mut Company, cause: Option<String>, now: f64) {
        if self.telling.take().is_some() {
            self.lost_at = now;
        }
        if self.has_drawing() {
            let known =
                if let Standing::CutOff(known) = &company.standing { known.clone() } else { None };
            company.standing = Standing::CutOff(cause.or(known));
        }
        company.people.clear();
    }

    /// Sorts all that has come, up to the host's last word.
    pub(super) fn collect(
        &mut self,
        company: &mut Company,
        delivery: &mut Delivery,
        now: f64,
    ) -> Result<bool, Parting> {
        let mut has_news = false;
        while let Ok((_, event)) = self.endpoint.events.try_recv() {
            has_news |= self.telling.is_some() || !matches!(event, LinkEvent::Closed(None));
            match event {
                LinkEvent::Opened(link, _) => {
                    link.send(ToHost::Join(self.who.clone()));
                    self.telling = Some(Telling::new(link));
                }
                // The key may be changing just now.
                LinkEvent::Closed(Some(fault @ LinkFault::Key)) if self.has_drawing() => {
                    self.lose_link(company, Some(fault.to_string()), now);
                }
                LinkEvent::Closed(Some(fault)) => return Err(self.parting(&fault.to_string())),
                LinkEvent::Closed(None) => self.lose_link(company, None, now),
                LinkEvent::Message(ToGuest::Goodbye(reason)) => return Err(Parting(line(&reason))),
                LinkEvent::Message(ToGuest::NewKey(key)) => {
                    self.invitation.key = key;
                    self.endpoint = self.network.call(&self.invitation);
                    self.lose_link(company, None, now);
                }
                LinkEvent::Message(message) => self.sort(company, delivery, message),
            }
        }
        let patience = if self.has_drawing() { self.patience } else { FIRST_PATIENCE };
        match self.telling.is_none() && now - self.lost_at > patience {
            true => Err(self.parting(&format!("no host has answered for {patience} s"))),
            false => Ok(has_news),
        }
    }

    fn sort(&mut self, company: &mut Company, delivery: &mut Delivery, message: ToGuest) {
        match message {
            ToGuest::Snapshot(commits, document) => {
                self.who.commits = Some(commits);
                delivery.previews.clear();
                delivery.arrivals.push(Arrival::Snapshot(document.value));
            }
            ToGuest::Commit(edit, own) => {
                self.who.commits = self.who.commits.map(|count| count.saturating_add(1));
                delivery.arrivals.push(Arrival::Commit(edit.value, own));
            }
            ToGuest::Landed(number, slots) => {
                delivery.arrivals.push(Arrival::Landed(number, slots))
            }
            ToGuest::Answered(number) => delivery.arrivals.push(Arrival::Answered(number)),
            ToGuest::Preview(author, edit) => {
                let author =
                    if author == Author::PLUGIN.0 { author } else { author | FIRST_REMOTE };
                delivery.previews.insert(Author(author), edit.map(|edit| edit.value));
            }
            ToGuest::Roster(mut members) => {
                members.iter_mut().for_each(|member| member.name = clean_name(&member.name));
                company.set_members(members);
                // It is the last of what a host tells a guest who has just come.
                if let Some(telling) = &mut self.telling {
                    telling.is_briefed = true;
                    company.standing = Standing::Joined(self.invitation.key.access);
                }
            }
            ToGuest::Presence(person, presence) => {
                company.person_mut(person).into_iter().for_each(|it| it.presence = Some(presence));
            }
            ToGuest::Selection(person, vertices) => {
                company
                    .person_mut(person)
                    .into_iter()
                    .for_each(|it| it.selection = vertices[..].into());
            }
            other => delivery.rest.push(other),
        }
    }

    pub(super) fn parting(&self, cause: &str) -> Parting {
        Parting(format!("{}: {cause}", self.invitation.address))
    }
}

/// A host's words, with nothing in them that could steer a terminal.
pub fn line(text: &str) -> String {
    text.chars()
        .take(MAX_LINE)
        .map(|letter| if letter.is_control() { ' ' } else { letter })
        .collect()
}
