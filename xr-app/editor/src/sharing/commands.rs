//! What the people in a shared drawing ask for.

use anyhow::anyhow;
use skein_interact::Action;
use skein_plugins::{RunRequest, StepMode};
use skein_scene::{ListEdit, Note, StageEdit};
use skein_share::{Access, RemoteRun, ToHost, clean_name};

use super::admission::name;
use super::company::{Company, Following, Standing};
use super::guest::Guest;
use super::host::HostRequest;
use super::{Part, Sharing};
use crate::command::{Error, Scope, ShareCommand};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::opened::Opened;

impl Editor {
    pub(crate) fn share_command(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        command: ShareCommand,
    ) -> Result<(), Error> {
        match command {
            ShareCommand::Name(name) => self.name = name,
            ShareCommand::Host(address) => {
                self.start_hosting(tab, HostRequest { address, ..HostRequest::default() })?
            }
            ShareCommand::Join(text) => {
                let invitation = text.parse().map_err(|cause| anyhow!("Not joined: {cause}"))?;
                self.check_joinable()?;
                self.add_document(viewer, Opened::unnamed("Joining", Default::default()), None);
                self.start_joining(self.viewers[viewer].shown, invitation, f64::INFINITY)?;
            }
            ShareCommand::Leave => self.stop_sharing(tab),
            ShareCommand::Note(text) => self.pin_note(viewer, tab, text)?,
            command => {
                let mut sharing =
                    self.models[tab].sharing.take().ok_or("Nobody else is in this drawing")?;
                let outcome = self.command_company(viewer, tab, &mut sharing, command);
                self.models[tab].sharing = Some(sharing);
                outcome?;
            }
        }
        Ok(())
    }

    /// Has the host run a plug-in for a guest.
    pub(crate) fn request_run(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        request: RunRequest,
        scope: Scope,
    ) -> Result<(), Error> {
        let selection = self.view_of(viewer, tab).interaction().selection();
        let run = RemoteRun {
            seat: viewer.0.min(1) as u8,
            plugin: request.plugin,
            settings: request.settings,
            seed: request.seed,
            scope: scope as u8,
            is_stepwise: request.pace != StepMode::Straight,
            is_live: request.live,
            vertices: selection.vertices.iter().collect(),
            edges: selection.edges.iter().collect(),
        };
        self.ask_host(tab, ToHost::Run(run))
    }

    pub(crate) fn ask_host(&mut self, tab: TabId, message: ToHost) -> Result<(), Error> {
        let now = (self.services.clock)();
        match &mut self.models[tab].sharing {
            Some(Sharing { company, part: Part::Guest(guest) }) => {
                ask(guest, company, message, now)
            }
            _ => Ok(()),
        }
    }

    fn command_company(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        sharing: &mut Sharing,
        command: ShareCommand,
    ) -> Result<(), Error> {
        let (Sharing { company, part }, now) = (sharing, (self.services.clock)());
        self.see_self(tab, company);
        match (command, part) {
            (ShareCommand::GoTo(person), _) => {
                company.following = None;
                self.go_to(viewer, tab, company, person)?;
            }
            (ShareCommand::Follow(leader), _) => {
                company.following = leader.map(|leader| Following { viewer, leader, given: None });
            }
            (ShareCommand::Gather, Part::Host(host)) => self.gather(tab, host, company, 0),
            (ShareCommand::Gather, Part::Guest(guest)) => {
                let place = company.person(company.me).and_then(|me| me.presence);
                let mut messages = place.map(ToHost::Presence).into_iter().chain([ToHost::Gather]);
                messages.try_for_each(|message| ask(guest, company, message, now))?;
            }
            (_, Part::Guest(_)) => return Err("Only the host can do that".into()),
            (_, _) if company.standing == Standing::Opening => {
                return Err("Wait for the new keys".into());
            }
            (command, Part::Host(host)) => {
                if let ShareCommand::Remove(person) = command {
                    self.announce(
                        tab,
                        &format!("{} is removed, and the keys are changed", name(company, person)),
                    );
                    self.bar(tab, host, company, person, "The host has removed you");
                }
                host.open(&self.services, self.network()?)?;
                for person in Vec::from_iter(host.guests.keys().copied()) {
                    self.see_off(tab, host, company, person, None);
                }
                company.standing = Standing::Opening;
                self.send_post(tab, host);
            }
        }
        Ok(())
    }

    fn pin_note(&mut self, viewer: ViewerId, tab: TabId, text: String) -> Result<(), Error> {
        let view = self.view_of(viewer, tab);
        let (document, interaction) = (view.workspace().document(), view.interaction());
        let vertex = interaction.selection().only_vertex();
        let at = vertex.and_then(|id| document.position(id)).unwrap_or(interaction.shot().target);
        let note = Note {
            text,
            by: clean_name(&self.name),
            vertex: vertex.map(|id| document.name(id).into()),
            at,
        };
        let edit = StageEdit::Note(ListEdit::Insert(document.stage().notes.len(), note)).into();
        self.act(viewer, tab, Action::Commit { label: "note".into(), edit })
    }
}

fn ask(guest: &mut Guest, company: &Company, message: ToHost, now: f64) -> Result<(), Error> {
    let telling = match company.standing {
        Standing::Joined(Access::Look) => return Err("Your invitation only lets you look".into()),
        Standing::Joined(Access::Edit) => guest.telling.as_mut(),
        _ => None,
    };
    let sent = telling.ok_or("The host is out of reach")?.send(message, now);
    sent.map_err(|_| "That is more than the host takes just now".into())
}
