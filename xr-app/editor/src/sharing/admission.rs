//! Guests who come and go.

use skein_interact::Action;
use skein_share::limits::MAX_GUESTS;
use skein_share::{
    Access, Introduction, Link, LinkEvent, LinkFault, LinkId, Member, PersonId, SEATS, ToGuest,
    ToHost, clean_name,
};

use super::company::Company;
use super::host::Host;
use super::visitor::{Briefing, Visitor};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};

/// The viewers of the people at one guest's machine.
pub fn seats(tab: TabId, person: PersonId) -> [ViewerId; SEATS] {
    [0, 1].map(|seat| ViewerId::of_guest(tab, person, seat))
}

impl Editor {
    pub(super) fn take_link_event(
        &mut self,
        tab: TabId,
        host: &mut Host,
        company: &mut Company,
        link: LinkId,
        event: LinkEvent<ToGuest, ToHost>,
    ) {
        let is_on_link = |it: &Visitor| it.briefing.as_ref().is_some_and(|it| it.id == link);
        let person = host.guests.iter().find(|(_, it)| is_on_link(it)).map(|(&person, _)| person);
        match (event, host.strangers.remove(&link), person) {
            (LinkEvent::Opened(sender, access), ..) => {
                _ = host.strangers.insert(link, (sender, access))
            }
            (LinkEvent::Message(ToHost::Join(who)), Some((sender, access)), _) => {
                self.admit(tab, host, company, (link, sender, access), who);
            }
            (LinkEvent::Message(message), _, Some(person)) => {
                if let Err(fault) = self.take_request(tab, host, company, person, message) {
                    self.drop_guest(tab, host, company, person, &fault);
                }
            }
            (LinkEvent::Closed(Some(fault)), _, Some(person)) => {
                self.drop_guest(tab, host, company, person, &fault);
            }
            (LinkEvent::Closed(None), _, Some(person)) => {
                self.announce(tab, &format!("{} has left", name(company, person)));
                self.see_off(tab, host, company, person, None);
            }
            (LinkEvent::Closed(Some(fault)), _, None) => {
                self.announce(tab, &format!("A guest is refused: {fault}"));
            }
            // The link of someone who has been seen off.
            (LinkEvent::Message(_) | LinkEvent::Closed(None), _, None) => {}
        }
    }

    fn admit(
        &mut self,
        tab: TabId,
        host: &mut Host,
        company: &mut Company,
        (id, link, access): (LinkId, Link<ToGuest>, Access),
        who: Introduction,
    ) {
        let known =
            host.guests.iter().find(|(_, it)| it.token == who.token).map(|(&person, _)| person);
        let unused = (1..=MAX_GUESTS as PersonId).find(|person| !host.guests.contains_key(person));
        let away = host.guests.iter().filter(|(_, it)| it.briefing.is_none());
        let longest_away = away.min_by(|a, b| a.1.left_at.total_cmp(&b.1.left_at)).map(|it| *it.0);
        let person = match known.or(unused).or(longest_away) {
            _ if host.barred.contains(&who.token) => Err("The host has removed you"),
            person => person.ok_or("The drawing has as many guests as it can take"),
        };
        let person = match person {
            Ok(person) => person,
            Err(reason) => return host.post.push((link, ToGuest::Goodbye(reason.into()))),
        };
        self.see_off(tab, host, company, person, None);
        if known.is_none() {
            seats(tab, person).into_iter().for_each(|viewer| self.add_guest_viewer(viewer, tab));
        }
        // Of someone who has been forgotten, nothing that was on its way may count twice.
        let answered = known.map_or(who.sent, |person| host.guests[&person].answered);
        let landed = known.map(|person| host.guests[&person].landed.clone()).unwrap_or_default();
        let briefing = Briefing::new(id, link.clone(), who.commits.filter(|_| known.is_some()));
        let visitor = Visitor {
            token: who.token,
            access,
            answered,
            landed,
            briefing: Some(briefing),
            left_at: 0.0,
        };
        host.guests.insert(person, visitor);
        host.post.push((link, ToGuest::Welcome(person, self.models[tab].title.clone())));

        let name =
            Some(clean_name(&who.name)).filter(|it| !it.is_empty()).unwrap_or("Guest".into());
        let doing = if access == Access::Look { ", to look" } else { "" };
        self.announce(tab, &format!("{name} has joined{doing}"));
        company
            .set_members([company.members(), vec![Member { id: person, name, access }]].concat());
    }

    fn drop_guest(
        &mut self,
        tab: TabId,
        host: &mut Host,
        company: &mut Company,
        person: PersonId,
        fault: &LinkFault,
    ) {
        self.announce(tab, &format!("{} is dropped: {fault}", name(company, person)));
        self.bar(tab, host, company, person, &format!("The host has dropped you: {fault}"));
    }

    /// Sees a guest off for good.
    pub(super) fn bar(
        &mut self,
        tab: TabId,
        host: &mut Host,
        company: &mut Company,
        person: PersonId,
        reason: &str,
    ) {
        self.see_off(tab, host, company, person, Some(reason));
        host.barred.extend(host.guests.remove(&person).map(|visitor| visitor.token));
    }

    /// Closes a guest's link, and lets go of what they hold. Their undo history waits for them.
    pub(super) fn see_off(
        &mut self,
        tab: TabId,
        host: &mut Host,
        company: &mut Company,
        person: PersonId,
        goodbye: Option<&str>,
    ) {
        let Some(visitor) = host.guests.get_mut(&person) else { return };
        visitor.left_at = (self.services.clock)();
        if let Some((briefing, reason)) = visitor.briefing.take().zip(goodbye) {
            host.post.push((briefing.link, ToGuest::Goodbye(reason.into())));
        }
        company.people.retain(|it| it.member.id != person);
        for viewer in seats(tab, person) {
            _ = self.act(viewer, tab, Action::Abandon);
        }
    }
}

pub fn name(company: &Company, person: PersonId) -> String {
    company.person(person).map_or("Someone".into(), |it| it.member.name.clone())
}
