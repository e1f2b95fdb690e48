//! Finding plug-ins in the user's indexes, and installing them, beside the frame loop.

use skein_plugins::{Error as HostError, Listing};

use super::exchange::Errand;
use crate::command::{Error, PluginCommand, PluginMenu};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::services::{PluginRunner, Task};

impl Editor {
    pub(super) fn search_indexes(
        &mut self,
        viewer: ViewerId,
        opens_menu: bool,
    ) -> Result<(), Error> {
        let then =
            Vec::from_iter(opens_menu.then_some(PluginCommand::ShowMenu(PluginMenu::Listings)));
        self.start_errand(viewer, None, then, |_| Ok(()))
    }

    pub(super) fn add_index(&mut self, viewer: ViewerId, address: String) -> Result<(), Error> {
        self.start_errand(viewer, Some("Added the index".into()), Vec::new(), move |host| {
            host.add_index(&address)
        })
    }

    pub(super) fn install(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        listing: Box<Listing>,
        has_consent: bool,
    ) -> Result<(), Error> {
        if listing.needs_consent.is_some() && !has_consent {
            return self.ask_before_installing(viewer, tab, listing);
        }
        let remark = format!("Installed {} {}", listing.entry.name, listing.entry.version);
        self.start_errand(viewer, Some(remark), vec![PluginCommand::Refresh], move |host| {
            host.install(&listing, has_consent)
        })
    }

    fn start_errand(
        &mut self,
        viewer: ViewerId,
        remark: Option<String>,
        then: Vec<PluginCommand>,
        work: impl FnOnce(&dyn PluginRunner) -> Result<(), HostError> + Send + 'static,
    ) -> Result<(), Error> {
        if self.exchange.is_busy() {
            return Err("Wait for the indexes".into());
        }
        let host = self.services.plugins.clone();
        let task = Task::spawn(&self.services.executor, move || {
            Ok(work(&*host).and_then(|()| host.listings())?)
        });
        self.exchange.errand = Some(Errand { viewer, task, remark, then });
        Ok(())
    }

    pub(crate) fn poll_exchange(&mut self) {
        let Some(outcome) = self.exchange.errand.as_ref().and_then(|it| it.task.poll()) else {
            return;
        };
        let Some(Errand { viewer, remark, then, .. }) = self.exchange.errand.take() else { return };
        match outcome {
            Ok((listings, faults)) => {
                self.exchange.listings = Some(listings);
                self.exchange.faults = faults.iter().map(ToString::to_string).collect();
                remark.into_iter().for_each(|remark| self.say(viewer, remark));
                self.queue.extend(then.into_iter().map(|command| (viewer, command.into())));
            }
            Err(error) => self.complain(viewer, error.to_string()),
        }
    }
}
