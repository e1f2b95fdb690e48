//! What a guest is told next.
//!
//! Nothing is queued for a guest whose link is behind. Once it has caught up they get the commits that
//! they have missed, or a snapshot if those are gone, and only the newest of all else.

use std::sync::Arc;

use skein_scene::Author;
use skein_share::{JobStatus, PersonId, SEATS, ToGuest};
use skein_view::JobState;

use super::admission::seats;
use super::company::Company;
use super::host::Host;
use super::pace::Shown;
use super::visitor::{Briefing, Visitor};
use crate::editor::Editor;
use crate::ids::TabId;
use crate::model::Model;

/// A link with more messages than this still to write is behind.
const MAX_BACKLOG: usize = 64;
/// A large preview is followed by a pause, so that those of one author take no more than these bytes a second.
const PREVIEW_RATE: f64 = 20e6;

impl Briefing {
    fn tell_commits(
        &mut self,
        host: &Host,
        (token, landed): (u64, &[(u64, [usize; 2])]),
        model: &Model,
        out: &mut Vec<ToGuest>,
    ) {
        let (count, drawing) = (host.commits.count(), &model.drawing);
        match self.commits.replace(count).and_then(|had| host.commits.after(had)) {
            Some(commits) => out.extend(commits.map(|commit| {
                let own = commit.origin.filter(|origin| origin.0 == token).map(|origin| origin.1);
                self.answered = own.or(self.answered);
                ToGuest::Commit(commit.edit.clone().into(), own)
            })),
            None => {
                out.extend(landed.iter().map(|&(number, slots)| ToGuest::Landed(number, slots)));
                out.push(ToGuest::Snapshot(count, drawing.store().committed().clone().into()));
                self.previews.clear();
            }
        }
        if self.measurements.replace(drawing.measurements()) != Some(drawing.measurements()) {
            out.push(ToGuest::Defaults(drawing.figure().defaults()));
        }
    }

    fn tell_previews(
        &mut self,
        model: &Model,
        own: [Author; SEATS],
        now: f64,
        out: &mut Vec<ToGuest>,
    ) {
        let store = model.drawing.store();
        for (author, _) in store.previews().filter(|it| !own.contains(&it.0)) {
            self.previews.entry(author).or_default();
        }
        for (&author, paced) in &mut self.previews {
            let shown = Shown::of(store, author);
            // A layout's preview would lie over its result, so an end never waits.
            if shown.0.is_none() && std::mem::take(paced).told().0.is_some() {
                out.push(ToGuest::Preview(author.0, None));
            } else if self.link.backlog() < 2 && paced.is_news(&shown, now) {
                paced.delay(shown.bytes() / PREVIEW_RATE);
                out.push(ToGuest::Preview(author.0, shown.0.map(Into::into)));
            }
        }
    }

    fn tell_job(&mut self, model: &Model, now: f64, out: &mut Vec<ToGuest>) {
        let job = model.job.as_ref().map(|job| JobStatus {
            caption: job.progress.caption.clone(),
            share: job.progress.share.clamp(0.0, 1.0),
            is_live: model.drawing.job() == JobState::Live,
            is_opening: job.is_opening(),
        });
        if self.job.is_news(&job, now) {
            out.push(ToGuest::Job(job));
        }
    }

    fn tell_people(&mut self, company: &Company, me: PersonId, now: f64, out: &mut Vec<ToGuest>) {
        if !company.people.iter().map(|it| &it.member).eq(&self.roster) {
            self.roster = company.members();
            self.people.clear();
            out.push(ToGuest::Roster(self.roster.clone()));
        }
        for person in company.people.iter().filter(|it| it.member.id != me) {
            let id = person.member.id;
            let (presence, selection) = self.people.entry(id).or_default();
            let place = person.presence.filter(|_| presence.is_news(&person.presence, now));
            out.extend(place.map(|place| ToGuest::Presence(id, place)));
            if selection.is_news(&person.selection, now) {
                out.push(ToGuest::Selection(id, person.selection.to_vec()));
            }
        }
    }
}

impl Editor {
    pub(super) fn brief_all(&mut self, tab: TabId, host: &mut Host, company: &Company) {
        let (mut guests, now) = (std::mem::take(&mut host.guests), (self.services.clock)());
        let (model, is_journal_busy) = (&self.models[tab], Arc::strong_count(&host.in_transit) > 1);
        for (&person, Visitor { token, answered, landed, briefing, .. }) in &mut guests {
            let is_ready = |it: &&mut Briefing| {
                it.is_last || !is_journal_busy && it.link.backlog() <= MAX_BACKLOG
            };
            let Some(briefing) = briefing.as_mut().filter(is_ready) else { continue };
            let (viewers, mut out) = (seats(tab, person), Vec::new());
            // Before the snapshot, so that nobody starts on a drawing that is still being laid out.
            briefing.tell_job(model, now, &mut out);
            briefing.tell_commits(host, (*token, landed), model, &mut out);
            for (seat, viewer) in (0..).zip(viewers) {
                let interaction = self.viewers[viewer].interaction();
                let (summary, notice) = (interaction.history().summary(), interaction.notice());
                if briefing.histories[usize::from(seat)].replace(summary.clone()).as_ref()
                    != Some(&summary)
                {
                    out.push(ToGuest::History(seat, summary));
                }
                let serial = notice.map(|notice| notice.serial);
                let is_new = briefing.notices[usize::from(seat)]
                    .replace(serial)
                    .is_some_and(|it| it != serial);
                out.extend(
                    notice
                        .filter(|_| is_new)
                        .map(|it| ToGuest::Notice(seat, it.text.clone(), it.is_error)),
                );
            }
            if briefing.answered.replace(*answered) != Some(*answered) {
                out.push(ToGuest::Answered(*answered));
            }
            briefing.tell_previews(model, viewers.map(|viewer| viewer.author()), now, &mut out);
            briefing.tell_people(company, person, now, &mut out);
            host.post.extend(out.into_iter().map(|message| (briefing.link.clone(), message)));
        }
        host.guests = guests;
    }
}
