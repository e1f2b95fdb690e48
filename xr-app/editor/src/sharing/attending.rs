//! A guest's turn: taking in what the host has sent, and telling it what is new.

use skein_interact::{Action, Selection};
use skein_scene::Arrival;
use skein_share::{Access, JobStatus, SEATS, ToGuest, ToHost, clean_name};
use skein_view::JobState;

use super::company::{Company, Standing};
use super::guest::{Delivery, Guest, Parting, line};
use super::pace::Shown;
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::plugins::Progress;

/// A drag of many vertices is sent so seldom that it takes no more than these bytes a second.
const PREVIEW_RATE: f64 = 1e6;

/// The same for a selection that keeps changing, in vertices a second.
const SELECTION_RATE: f64 = 2000.0;

/// A link with more messages than this still to write gets no previews and no presence.
const MAX_BACKLOG: usize = 8;

impl Editor {
    /// Takes in what the host has sent, and tells it what is new here. It says whether anything came.
    pub(super) fn attend(
        &mut self,
        tab: TabId,
        guest: &mut Guest,
        company: &mut Company,
    ) -> Result<bool, Parting> {
        let (mut delivery, now) = (Delivery::default(), (self.services.clock)());
        let before = company.standing.clone();
        let collected = guest.collect(company, &mut delivery, now);
        let Delivery { arrivals, mut previews, rest } = delivery;
        let is_told_why = rest.iter().any(|it| matches!(it, ToGuest::Notice(_, _, true)));
        let drawing = &mut self.models[tab].drawing;
        if guest.telling.is_none() {
            let shown =
                drawing.store().previews().map(|it| it.0).filter(|&it| Guest::is_remote(it));
            (previews, guest.job) = (shown.map(|author| (author, None)).collect(), None);
        }
        let intake = drawing.edit(|store| {
            let intake = (!arrivals.is_empty()).then(|| store.take_in(arrivals));
            for (author, edit) in previews {
                // One that does not fit the drawing shows nothing.
                _ = edit
                    .map(|edit| store.preview(author, edit))
                    .ok_or_else(|| store.end_preview(author));
            }
            intake.transpose()
        });
        let intake =
            intake.map_err(|cause| guest.parting(&format!("its edit does not fit: {cause}")))?;
        rest.into_iter().for_each(|message| self.heed(tab, guest, company, message));
        self.models[tab].drawing.start_job(match &guest.job {
            Some((job, _)) if job.is_live => JobState::Live,
            Some(_) => JobState::Blocking,
            None => JobState::Idle,
        });
        for viewer in self.viewers_of(tab) {
            if intake.is_some_and(|intake| intake.is_renumbered) {
                _ = self.act(viewer, tab, Action::Select(Selection::default()));
            }
            if intake.is_some_and(|intake| intake.refused > 0) && !is_told_why {
                self.complain_in(viewer, tab, "The host has refused an edit of yours".into());
            }
        }
        self.follow(tab);
        match (before, &company.standing) {
            (before, now) if before == *now => {}
            (_, Standing::CutOff(Some(_))) => self
                .announce(tab, "The host has other keys now: save, and ask for a new invitation"),
            (_, Standing::CutOff(None)) => {
                self.announce(tab, "The host is lost, and is called again")
            }
            (Standing::CutOff(_), Standing::Joined(_)) => self.announce(tab, "The host is back"),
            _ => {}
        }
        let has_news = collected?;
        self.tell_host(tab, guest, company, now);
        Ok(has_news)
    }

    fn heed(&mut self, tab: TabId, guest: &mut Guest, company: &mut Company, message: ToGuest) {
        let viewers = self.viewers_of(tab);
        let seated = |seat: u8| Some(ViewerId(seat.into())).filter(|it| viewers.contains(it));
        match message {
            ToGuest::Welcome(me, title) => {
                (company.me, self.models[tab].title) = (me, clean_name(&title))
            }
            // A guest who is back gets them again, and must not have their view fitted for that.
            ToGuest::Defaults(sizes) if guest.defaults.replace(sizes) != Some(sizes) => {
                self.models[tab].drawing.set_defaults(sizes);
            }
            ToGuest::Job(job) => {
                let progress =
                    |job: &JobStatus| Progress { caption: line(&job.caption), share: job.share };
                guest.job = job.map(|job| (job.clone(), progress(&job)));
            }
            ToGuest::History(seat, summary) if let Some(viewer) = seated(seat) => {
                self.hands(viewer, tab).0.mirror_history(summary);
            }
            ToGuest::Notice(seat, text, is_error) if let Some(viewer) = seated(seat) => {
                match is_error {
                    true => self.complain_in(viewer, tab, line(&text)),
                    false => self.hands(viewer, tab).0.say(line(&text)),
                }
            }
            ToGuest::Gather(person) => self.be_gathered(tab, company, person),
            _ => {}
        }
    }

    fn tell_host(&mut self, tab: TabId, guest: &mut Guest, company: &Company, now: f64) {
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
