//! A host's turn: taking in what the guests have sent, and sending what they lack.

use super::company::Company;
use super::host::{Door, Host};
use crate::editor::Editor;
use crate::ids::TabId;

impl Editor {
    /// Takes in what the guests have sent, and tells each what they lack. It says whether any has spoken.
    pub(super) fn serve(
        &mut self,
        tab: TabId,
        host: &mut Host,
        company: &mut Company,
    ) -> anyhow::Result<bool> {
        let has_opened = host.poll_door(company, false)?;
        let events = match &host.door {
            Door::Open(endpoint) => Vec::from_iter(endpoint.events.try_iter()),
            Door::Opening(_) | Door::Shut => Vec::new(),
        };
        let has_news = has_opened || !events.is_empty();
        events
            .into_iter()
            .for_each(|(link, event)| self.take_link_event(tab, host, company, link, event));
        host.follow(self.models[tab].drawing.store(), None);
        self.brief_all(tab, host, company);
        self.send_post(tab, host);
        Ok(has_news)
    }

    /// An edit is confirmed only once the journal has it.
    pub(super) fn send_post(&mut self, tab: TabId, host: &mut Host) {
        let (post, in_transit) = (std::mem::take(&mut host.post), host.in_transit.clone());
        if !post.is_empty() {
            self.models[tab].journal.then(move || {
                post.into_iter().for_each(|(link, message)| link.send(message));
                drop(in_transit);
            });
        }
    }

    /// Says goodbye to all. The task that closes the door is among the leftovers.
    pub(super) fn stop_hosting(&mut self, tab: TabId, mut host: Host, company: &mut Company) {
        host.guests.values_mut().flat_map(|it| &mut it.briefing).for_each(|it| it.is_last = true);
        host.follow(self.models[tab].drawing.store(), None);
        self.brief_all(tab, &mut host, company);
        for person in Vec::from_iter(host.guests.keys().copied()) {
            self.see_off(tab, &mut host, company, person, Some("The host has ended the session"));
        }
        self.send_post(tab, &mut host);
        self.leftovers.push(self.services.spawn(move |_| {
            drop(host);
            Ok(())
        }));
    }

    /// Tells all at this machine who have been shown a tab.
    pub(super) fn announce(&mut self, tab: TabId, text: &str) {
        tracing::info!("{text}");
        for viewer in self.viewers_of(tab) {
            self.hands(viewer, tab).0.say(text);
        }
    }
}
