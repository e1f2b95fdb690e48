//! Starting to share a drawing, keeping it shared, and going on alone.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{anyhow, bail};
use skein_interact::Action;
use skein_share::{Access, Introduction, Invitation, Member, Network, clean_name, random_token};

use super::company::{Company, Standing};
use super::guest::{Guest, Parting};
use super::host::{Host, HostRequest};
use super::{Part, Sharing};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};

/// A guest who leaves waits in so many naps for the host to answer their last edits.
const LAST_NAPS: (u32, Duration) = (2000, Duration::from_millis(5));

impl Editor {
    /// Lets others into the first document, and gives the invitations once they can be used.
    pub fn host_now(&mut self, request: HostRequest) -> anyhow::Result<[Invitation; 2]> {
        self.start_hosting(TabId::FIRST, request)?;
        let Some(Sharing { company, part: Part::Host(host) }) =
            &mut self.models[TabId::FIRST].sharing
        else {
            bail!("it is not hosted");
        };
        host.poll_door(company, true)?;
        let Standing::Hosting(invitations) = &company.standing else { bail!("it is not hosted") };
        Ok(invitations.clone())
    }

    /// Makes the first document a copy of a host's, and waits until that has come. If the host is later
    /// lost, it is called again for `patience` seconds.
    pub fn join_now(&mut self, invitation: Invitation, patience: f64) -> anyhow::Result<()> {
        self.start_joining(TabId::FIRST, invitation, patience)?;
        loop {
            self.poll_sharing(TabId::FIRST);
            let model = &mut self.models[TabId::FIRST];
            match (&model.sharing, model.opening_failure.take()) {
                (_, Some(failure)) => bail!(failure),
                (Some(it), _) if it.company.standing == Standing::Joining => {
                    std::thread::park_timeout(LAST_NAPS.1)
                }
                _ => return Ok(()),
            }
        }
    }

    /// Whether another machine may send something at any time.
    pub fn is_in_company(&self) -> bool {
        self.models.0.values().any(|model| model.sharing.is_some())
    }

    /// Says whether the others have done anything.
    pub(crate) fn poll_sharing(&mut self, tab: TabId) -> bool {
        let Some(mut sharing) = self.models[tab].sharing.take() else { return false };
        let Sharing { company, part } = &mut sharing;
        self.see_self(tab, company);
        let outcome = match part {
            Part::Host(host) => {
                self.serve(tab, host, company).map_err(|it| Parting(format!("Not hosted: {it:#}")))
            }
            Part::Guest(guest) => self.attend(tab, guest, company),
        };
        self.keep_following(tab, company);
        let has_drawing = sharing.guest().is_none_or(Guest::has_drawing);
        self.models[tab].sharing = Some(sharing);
        outcome.unwrap_or_else(|Parting(reason)| {
            self.stop_sharing(tab);
            for viewer in self.viewers_of(tab) {
                self.hands(viewer, tab).0.complain(&reason);
            }
            match has_drawing {
                true => tracing::warn!("{reason}"),
                false => {
                    self.models[tab].opening_failure = Some(reason).filter(|_| tab == TabId::FIRST)
                }
            }
            true
        })
    }

    /// A guest keeps the drawing as unsaved work of their own.
    pub(crate) fn stop_sharing(&mut self, tab: TabId) {
        let Some(Sharing { mut company, part }) = self.models[tab].sharing.take() else { return };
        let guest = match part {
            Part::Host(host) => return self.stop_hosting(tab, *host, &mut company),
            Part::Guest(guest) => guest,
        };
        let model = &mut self.models[tab];
        let is_saved = !guest.has_drawing() || model.saved_revision == Some(model.revision());
        model.drawing.edit(|store| store.stop_replicating(Guest::is_remote));
        model.drawing.end_job();
        model.saved_revision = is_saved.then(|| model.revision());
        model.journal.take_over(model.drawing.store(), is_saved);
        for viewer in self.viewers_of(tab) {
            _ = self.act(viewer, tab, Action::ForgetHistory);
        }
    }

    /// Before the end: gives a host a moment to take a guest's last edits.
    pub(crate) fn await_answers(&mut self, tab: TabId) {
        for _ in 0..LAST_NAPS.0 {
            self.poll_sharing(tab);
            if self.models[tab].drawing.store().proposals().is_empty() {
                return;
            }
            std::thread::park_timeout(LAST_NAPS.1);
        }
        tracing::warn!("{}: the host has not confirmed the last edits", self.models[tab].title);
    }

    pub(super) fn see_self(&self, tab: TabId, company: &mut Company) {
        if let Some(view) = self.viewers[ViewerId::MAIN].tabs.get(&tab) {
            company.see_self(&view.interaction, &self.models[tab].drawing);
        }
    }

    pub(super) fn network(&self) -> anyhow::Result<Arc<dyn Network>> {
        self.services
            .network
            .clone()
            .ok_or(anyhow!("this Skein was built without the feature `cluster`"))
    }

    pub(super) fn start_hosting(&mut self, tab: TabId, request: HostRequest) -> anyhow::Result<()> {
        let (network, model) = (self.network()?, &mut self.models[tab]);
        anyhow::ensure!(model.sharing.is_none(), "This drawing is shared already");
        let (mut host, mut company) =
            (Host::new(request, model.drawing.store()), Company::new(Standing::Opening));
        host.open(&self.services, network)?;
        company.set_members(vec![Member {
            id: 0,
            name: clean_name(&self.name),
            access: Access::Edit,
        }]);
        model.sharing = Some(Sharing { company, part: Part::Host(host.into()) });
        self.catalogue.refresh(&self.services);
        Ok(())
    }

    pub(super) fn check_joinable(&self) -> anyhow::Result<Arc<dyn Network>> {
        anyhow::ensure!(
            self.recorder.is_none(),
            "a guest cannot record, since the host orders the edits"
        );
        self.network()
    }

    pub(super) fn start_joining(
        &mut self,
        tab: TabId,
        invitation: Invitation,
        patience: f64,
    ) -> anyhow::Result<()> {
        let (network, model) = (self.check_joinable()?, &mut self.models[tab]);
        let token = random_token().map_err(|cause| anyhow!("no token could be made: {cause}"))?;
        let who = Introduction { name: clean_name(&self.name), token, commits: None, sent: 0 };
        model.drawing.edit(|store| store.replicate(invitation.key.access == Access::Edit));
        let guest = Guest::new(network, invitation, who, [(self.services.clock)(), patience]);
        model.sharing = Some(Sharing {
            company: Company::new(Standing::Joining),
            part: Part::Guest(guest.into()),
        });
        Ok(())
    }
}
