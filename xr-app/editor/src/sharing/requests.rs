//! What a host does for a guest. This is all that a guest can make it do.

use skein_interact::{Action, Selection};
use skein_plugins::{RunRequest, StepMode};
use skein_scene::{Renumbering, Step};
use skein_share::{Access, LinkFault, PersonId, RemoteRun, Steps, ToGuest, ToHost, clean_name};

use super::admission::seats;
use super::company::Company;
use super::host::Host;
use crate::command::{Error, Scope};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::plugins::STEPWISE;

impl Editor {
    /// It fails for a message that no guest's own Skein would send.
    pub(super) fn take_request(
        &mut self,
        tab: TabId,
        host: &mut Host,
        company: &mut Company,
        person: PersonId,
        message: ToHost,
    ) -> Result<(), LinkFault> {
        let (viewers, may_edit) = (seats(tab, person), host.guests[&person].access == Access::Edit);
        let Some(seen) = company.person_mut(person) else { return Ok(()) };
        match message {
            ToHost::Presence(presence) => seen.presence = Some(presence),
            ToHost::Selection(vertices) => seen.selection = vertices.into(),
            ToHost::Join(_) => return Err(LinkFault::Malformed("it joins twice".into())),
            _ if !may_edit => return Err(LinkFault::Malformed("its key is only to look".into())),
            ToHost::Steps(steps) => self.take_steps(tab, host, person, steps)?,
            ToHost::Preview(seat, edit) => {
                let (viewer, store) =
                    (viewers[usize::from(seat)], self.models[tab].drawing.store());
                // The guest will see the other hand's preview, and let go.
                let edit = edit.filter(|it| !store.is_held_by_another(viewer.author(), &it.value));
                let edit = edit.map(|it| std::sync::Arc::unwrap_or_clone(it.value));
                _ = self.act(viewer, tab, edit.map_or(Action::Abandon, Action::Try));
            }
            ToHost::Run(run) => {
                let viewer = viewers[usize::from(run.seat)];
                self.run_for_guest(viewer, tab, run)
                    .unwrap_or_else(|it| self.report(viewer, tab, &it));
            }
            ToHost::Stop => {
                let job = self.models[tab].job.as_ref().map(|job| viewers.contains(&job.viewer));
                let outcome = match job {
                    Some(false) => Err("Only the host, or whoever started it, can stop it".into()),
                    _ => self.stop_job(tab),
                };
                outcome.unwrap_or_else(|error| self.report(viewers[0], tab, &error));
            }
            ToHost::Gather => self.gather(tab, host, company, person),
        }
        Ok(())
    }

    /// Brings all but one person to that one's view.
    pub(super) fn gather(
        &mut self,
        tab: TabId,
        host: &mut Host,
        company: &mut Company,
        person: PersonId,
    ) {
        let others = host.guests.iter().filter(|&(&other, _)| other != person);
        for briefing in others.filter_map(|(_, visitor)| visitor.briefing.as_ref()) {
            let place = company.person(person).and_then(|it| it.presence);
            let messages = place
                .map(|it| ToGuest::Presence(person, it))
                .into_iter()
                .chain([ToGuest::Gather(person)]);
            host.post.extend(messages.map(|message| (briefing.link.clone(), message)));
        }
        if person != company.me {
            self.be_gathered(tab, company, person);
        }
    }

    fn take_steps(
        &mut self,
        tab: TabId,
        host: &mut Host,
        person: PersonId,
        steps: Steps,
    ) -> Result<(), LinkFault> {
        let (Steps { slots, steps }, store) = (steps, self.models[tab].drawing.store());
        if (0..2).any(|kind| slots[kind] > store.committed().slots()[kind]) {
            return Err(LinkFault::Malformed("its drawing has more than the host's".into()));
        }
        host.follow(store, None);
        let (mut keys, mut landed) = (Renumbering::after(slots), Vec::new());
        for (number, seat, step) in steps {
            let Some(visitor) = host.guests.get_mut(&person).filter(|it| number > it.answered)
            else {
                continue;
            };
            visitor.answered = number;
            let (token, viewer) = (visitor.token, seats(tab, person)[usize::from(seat)]);
            let action = match step.value {
                Step::Undo => Action::Undo,
                Step::Redo => Action::Redo,
                Step::Edit(label, edit) => Action::Commit {
                    label: clean_name(&label),
                    edit: keys.translate(&edit, self.models[tab].drawing.store().committed()),
                },
            };
            let slots = self.models[tab].drawing.store().committed().slots();
            match self.act(viewer, tab, action) {
                Ok(()) => landed.push((number, slots)),
                Err(error) => self.hands(viewer, tab).0.complain(error.to_string()),
            }
            host.follow(self.models[tab].drawing.store(), Some((token, number)));
        }
        if let Some(visitor) = host.guests.get_mut(&person).filter(|_| !landed.is_empty()) {
            visitor.landed = landed;
        }
        Ok(())
    }

    /// The name is looked for among the installed plug-ins, and never taken for a path.
    fn run_for_guest(&mut self, viewer: ViewerId, tab: TabId, run: RemoteRun) -> Result<(), Error> {
        let RemoteRun {
            plugin, settings, seed, scope, is_stepwise, is_live, vertices, edges, ..
        } = run;
        if !self.catalogue.has_installed(&plugin) {
            let refusal = format!("The host has not installed {:?}", clean_name(&plugin));
            return Err(refusal.as_str().into());
        }
        let (scope, _) = *Scope::ALL.get(usize::from(scope)).ok_or("There is no such scope")?;
        let document = self.models[tab].drawing.store().committed();
        let selection = Selection {
            vertices: vertices.into_iter().filter(|&id| document.has_vertex(id)).collect(),
            edges: edges.into_iter().filter(|&id| document.has_edge(id)).collect(),
            ..Selection::default()
        };
        self.act(viewer, tab, Action::Select(selection))?;
        let pace = if is_stepwise { STEPWISE } else { StepMode::Straight };
        let request =
            RunRequest { plugin, settings, seed, pace, live: is_live, ..RunRequest::default() };
        self.start_run(viewer, tab, request, scope)
    }
}
