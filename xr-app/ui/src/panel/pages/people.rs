//! Hosting a drawing, joining one, the people in it, and their notes.

use egui::{RichText, Ui};
use skein_editor::{Company, Person, ShareCommand, Standing};
use skein_interact::{Action, Go};
use skein_scene::{ListEdit, StageEdit, words};
use skein_share::{Access, Invitation};
use skein_space::Shot;

use crate::panel::page_context::PageContext;
use crate::panel::widgets;
use crate::theme;

/// Of more notes than this, the newest are listed.
const MAX_LISTED: usize = 100;

/// What has been typed.
pub struct PeoplePage {
    address: String,
    invitation: String,
    note: String,
}

impl Default for PeoplePage {
    fn default() -> Self {
        Self { address: "0.0.0.0:7450".into(), invitation: String::new(), note: String::new() }
    }
}

impl PeoplePage {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        match cx.view.company() {
            None => self.start(ui, cx),
            Some(company) => together(ui, cx, company),
        }
        self.notes(ui, cx);
    }

    fn start(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        let mut name = cx.view.name().to_owned();
        if widgets::field(ui, "Your name", |ui| ui.add(widgets::entry(&mut name))).changed() {
            cx.send(ShareCommand::Name(name));
        }
        widgets::heading(ui, "Let others in");
        widgets::field(ui, "Listen on", |ui| ui.add(widgets::entry(&mut self.address)));
        widgets::commands(
            ui,
            cx,
            &[("Host this drawing", true, ShareCommand::Host(self.address.trim().into()))],
        );
        widgets::heading(ui, "Join another's");
        widgets::field(ui, "Invitation", |ui| ui.add(widgets::entry(&mut self.invitation)));
        let join = ShareCommand::Join(self.invitation.clone());
        widgets::commands(ui, cx, &[("Join", !self.invitation.trim().is_empty(), join)]);
    }

    fn notes(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        widgets::heading(ui, "Notes");
        widgets::field(ui, "Note", |ui| ui.add(widgets::entry(&mut self.note)));
        let has_vertex = cx.workspace.selection.only_vertex().is_some();
        let label =
            if has_vertex { "Pin it to the vertex" } else { "Pin it to the middle of the view" };
        if widgets::buttons(ui, &[(label, !self.note.trim().is_empty())]).is_some() {
            cx.send(ShareCommand::Note(std::mem::take(&mut self.note)));
        }
        for (index, note) in cx.document.stage().notes.iter().enumerate().rev().take(MAX_LISTED) {
            let row = |ui: &mut Ui| {
                if ui.button("Go there").clicked() {
                    let shot =
                        Shot { target: cx.document.place_of(note), ..cx.view.interaction().shot() };
                    cx.send(Action::Go(Go::To(shot)));
                }
                widgets::note(ui, words::short(&note.by, 24));
            };
            let card = |ui: &mut Ui| {
                let is_removed = widgets::removable(ui, row);
                ui.label(String::from_iter(note.text.chars().take(2000)));
                is_removed
            };
            if ui.push_id(index, |ui| widgets::card(ui, card)).inner {
                cx.edit(
                    "remove note",
                    StageEdit::Note(ListEdit::Remove(index, note.clone())).into(),
                );
            }
        }
    }
}

fn together(ui: &mut Ui, cx: &mut PageContext<'_>, company: &Company) {
    let is_host = matches!(company.standing, Standing::Opening | Standing::Hosting(_));
    match &company.standing {
        Standing::Opening => widgets::note(ui, "Making the keys…"),
        Standing::Hosting([edit, look]) => {
            invitation(ui, "To edit", edit);
            invitation(ui, "Only to look", look);
        }
        Standing::Joining => widgets::note(ui, "Calling the host…"),
        Standing::Joined(Access::Edit) => {}
        Standing::Joined(Access::Look) => widgets::note(ui, "Your invitation only lets you look."),
        Standing::CutOff(cause) => {
            widgets::warning(
                ui,
                "You are cut off. Your edits wait for the host, and you can save.",
            );
            cause.iter().for_each(|cause| widgets::warning(ui, cause));
        }
    }
    widgets::heading(ui, "Here");
    for person in &company.people {
        ui.push_id(person.member.id, |ui| row(ui, cx, company, person, is_host));
    }
    widgets::heading(ui, "Everyone");
    let may_gather =
        matches!(company.standing, Standing::Hosting(_) | Standing::Joined(Access::Edit));
    let mut buttons =
        vec![("Gather all", may_gather && company.people.len() > 1, ShareCommand::Gather)];
    buttons.extend(is_host.then_some(("New keys", may_gather, ShareCommand::ChangeKey)));
    buttons.push((if is_host { "Stop hosting" } else { "Leave" }, true, ShareCommand::Leave));
    widgets::commands(ui, cx, &buttons);
}

fn invitation(ui: &mut Ui, title: &str, invitation: &Invitation) {
    let colors = theme::of(ui.ctx());
    ui.push_id(title, |ui| {
        widgets::card(ui, |ui| {
            if widgets::ending_in(ui, "Copy", |ui| widgets::note(ui, title)) {
                ui.ctx().copy_text(invitation.to_string());
            }
            let lines = format!("{}/\n{}", invitation.address, invitation.key);
            ui.label(RichText::new(lines).monospace().size(14.0).color(colors.text));
        });
    });
}

fn row(ui: &mut Ui, cx: &mut PageContext<'_>, company: &Company, person: &Person, is_host: bool) {
    let (id, is_me) = (person.member.id, person.member.id == company.me);
    let detail = match person.member.access {
        _ if is_me => "you",
        _ if id == 0 => "host",
        Access::Edit => "",
        Access::Look => "looks",
    };
    let is_followed = company.leader() == Some(id);
    widgets::item(ui, Some(person.color()), &person.member.name, detail, is_followed);
    if !is_me {
        let (is_seen, follow) =
            (person.presence.is_some(), ShareCommand::Follow((!is_followed).then_some(id)));
        let mut buttons = vec![
            ("Go to", is_seen, ShareCommand::GoTo(id)),
            (if is_followed { "Unfollow" } else { "Follow" }, is_seen, follow),
        ];
        buttons.extend(is_host.then_some(("Remove", true, ShareCommand::Remove(id))));
        widgets::commands(ui, cx, &buttons);
    }
}
