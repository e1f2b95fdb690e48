//! The machine that puts a shared drawing's edits in order.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, anyhow};
use skein_scene::{Cursor, Edit, Log, Store};
use skein_share::{
    Access, Endpoint, Invitation, Key, Link, LinkId, Network, PersonId, ToGuest, ToHost,
};

use super::company::{Company, Standing};
use super::visitor::Visitor;
use crate::services::{Services, Task};

pub type HostEndpoint = Endpoint<ToGuest, ToHost>;

/// Where a host listens.
#[derive(Clone, Debug, Default)]
pub struct HostRequest {
    /// An address of this machine, and a port.
    pub address: String,
    /// The files that hold the invitation to edit and the one to look, whenever the keys are made.
    pub files: [Option<PathBuf>; 2],
}

pub struct Host {
    pub(super) request: HostRequest,
    pub(super) door: Door,
    /// Those who have proved a key, and not yet said who they are.
    pub(super) strangers: BTreeMap<LinkId, (Link<ToGuest>, Access)>,
    /// Those who are there, and those who may come back.
    pub(super) guests: BTreeMap<PersonId, Visitor>,
    /// The tokens of those who have been dropped.
    pub(super) barred: BTreeSet<u64>,
    pub(super) commits: Log<Commit>,
    /// How far `commits` has followed the store's log.
    cursor: Cursor,
    /// Messages that go out once the journal has all edits so far.
    pub(super) post: Vec<(Link<ToGuest>, ToGuest)>,
    /// Whatever has been handed to the journal's thread holds a clone.
    pub(super) in_transit: Arc<()>,
}

pub(super) enum Door {
    Opening(Task<OpenDoor>),
    Open(HostEndpoint),
    Shut,
}

pub(super) struct OpenDoor {
    endpoint: HostEndpoint,
    address: String,
    invitations: [Invitation; 2],
}

pub(super) struct Commit {
    pub edit: Arc<Edit>,
    /// The token of the guest who proposed it, and the proposal's number.
    pub origin: Option<(u64, u64)>,
}

impl Host {
    pub(super) fn new(request: HostRequest, store: &Store) -> Self {
        let (strangers, guests, barred, commits, post, in_transit) = Default::default();
        let cursor = store.log().end();
        Self {
            request,
            door: Door::Shut,
            strangers,
            guests,
            barred,
            commits,
            cursor,
            post,
            in_transit,
        }
    }

    /// Starts to listen with new keys. Those who are there get theirs, and come back with it.
    pub(super) fn open(
        &mut self,
        services: &Services,
        network: Arc<dyn Network>,
    ) -> anyhow::Result<()> {
        let key = |access| Key::random(access).map_err(|it| anyhow!("no key could be made: {it}"));
        let keys = [key(Access::Edit)?, key(Access::Look)?];
        self.strangers.clear();
        for visitor in self.guests.values_mut() {
            let news = ToGuest::NewKey(keys[usize::from(visitor.access == Access::Look)]);
            self.post.extend(visitor.briefing.take().map(|briefing| (briefing.link, news)));
        }
        let (old, HostRequest { address, files }) =
            (std::mem::replace(&mut self.door, Door::Shut), self.request.clone());
        self.door = Door::Opening(services.spawn(move |disk| {
            drop(old);
            let (endpoint, [address, called]) = network
                .listen(&address, keys)
                .map_err(|cause| anyhow!("cannot listen on {address}: {cause}"))?;
            let invitations = keys.map(|key| Invitation { address: called.clone(), key });
            for (invitation, file) in invitations.iter().zip(files) {
                let Some(file) = file else { continue };
                disk.write_private(&file, &|out| writeln!(out, "{invitation}"))
                    .with_context(|| file.display().to_string())?;
            }
            Ok(OpenDoor { endpoint, address, invitations })
        }));
        Ok(())
    }

    /// Sees whether the door has opened, or with `waits` waits until it has.
    pub(super) fn poll_door(&mut self, company: &mut Company, waits: bool) -> anyhow::Result<bool> {
        let Door::Opening(task) = &self.door else { return Ok(false) };
        let Some(outcome) = (if waits { Some(task.wait()) } else { task.poll() }) else {
            return Ok(false);
        };
        self.door = Door::Shut;
        let OpenDoor { endpoint, address, invitations } = outcome?;
        (self.door, self.request.address) = (Door::Open(endpoint), address);
        company.standing = Standing::Hosting(invitations);
        Ok(true)
    }

    /// Numbers the edits that have been committed since the last call.
    pub(super) fn follow(&mut self, store: &Store, origin: Option<(u64, u64)>) {
        let Some(entries) = store.log().read(&mut self.cursor) else { return self.commits.skip() };
        for edit in entries.filter_map(|entry| entry.edit.clone()) {
            let bytes = edit.bytes();
            self.commits.push(Commit { edit, origin }, bytes);
        }
    }
}
