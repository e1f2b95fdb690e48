//! What is round every page: the open documents, the pages' names, and the state of things.

use egui::{Align, Button, Layout, ProgressBar, Rect, ScrollArea, StrokeKind, Ui, UiBuilder, vec2};
use skein_interact::{Action, Explore, Request};
use skein_plugins::StepMode;

use super::pages::{Page, Pages};
use super::sheet::{Effect, Sheet};
use super::widgets::{self, ROW};
use crate::ui::{theme, words};

const PADDING: f32 = 12.0;

/// An open document.
pub struct Tab {
    /// What [`Effect::Switch`] calls it.
    pub index: usize,
    pub title: String,
    pub is_current: bool,
    pub is_unsaved: bool,
}

/// Fills the `free` part of the panel's `area`, which is all that the keyboard leaves.
pub fn show(
    ui: &mut Ui,
    [area, free]: [Rect; 2],
    tabs: &[Tab],
    pages: &mut Pages,
    sheet: &mut Sheet<'_>,
) {
    ui.painter().rect(area, 10.0, theme::PANEL, (1.0, theme::BORDER), StrokeKind::Inside);
    let rows = if sheet.session.progress().is_some() { 2.6 } else { 1.0 };
    let inner = free.shrink(PADDING);
    let (body, foot) = inner.split_top_bottom_at_y(inner.bottom() - rows * ROW);
    ui.painter().hline(area.x_range(), foot.top() - 7.0, (1.0, theme::BORDER));

    ui.scope_builder(
        UiBuilder::new().id_salt("body").max_rect(body.with_max_y(body.bottom() - 12.0)),
        |ui| {
            documents(ui, tabs, sheet);
            let mut page = pages.current;
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                // They stay under the pointer when a page widens the panel.
                ui.set_max_width(super::WIDTH - 2.0 * PADDING);
                let outline = sheet.session.scene().map(|_| &[(Page::Outline, "Outline")][..]);
                for row in Page::ALL.chunks(5).chain(outline) {
                    if widgets::segments(ui, &mut page, row) {
                        pages.turn_to(page);
                        sheet.forget_plugins();
                    }
                }
            });
            ui.add_space(2.0);
            ui.push_id(pages.current as u8, |ui| pages.show(ui, sheet));
        },
    );
    ui.scope_builder(UiBuilder::new().id_salt("foot").max_rect(foot), |ui| {
        match sheet.session.progress() {
            Some(progress) => {
                let bar =
                    ProgressBar::new(progress.share as f32).desired_height(5.0).fill(theme::ACCENT);
                ui.add(egui::Label::new(&progress.caption).truncate());
                ui.add(bar);
                transport(ui, sheet);
            }
            None => status(ui, sheet),
        }
    });
}

fn documents(ui: &mut Ui, tabs: &[Tab], sheet: &mut Sheet<'_>) {
    let row = |ui: &mut Ui| {
        for tab in tabs {
            let title = format!(
                "{}{}",
                words::short(&tab.title, 30),
                if tab.is_unsaved { " •" } else { "" }
            );
            if ui.add(Button::new(title).frame_when_inactive(tab.is_current)).clicked() {
                sheet.effects.push(Effect::Switch(tab.index));
            }
            if tab.is_current
                && tabs.len() > 1
                && ui.add(Button::new("×").frame_when_inactive(false)).clicked()
            {
                sheet.effects.push(Effect::Close);
            }
        }
    };
    let tabs = |ui: &mut Ui| {
        drop(ScrollArea::horizontal().id_salt("tabs").show(ui, |ui| ui.horizontal(row)))
    };
    if widgets::ending_in(ui, "Hide", tabs) {
        sheet.act(Action::Panel);
    }
}

fn transport(ui: &mut Ui, sheet: &mut Sheet<'_>) {
    let is_paused = sheet.session.pace() == Some(StepMode::Paused);
    let labels = [if is_paused { "Play" } else { "Pause" }, "Step", "Finish", "Stop"];
    match widgets::buttons(ui, &labels.map(|label| (label, true))) {
        Some(0) if is_paused => sheet.effects.push(Effect::Pace(super::pages::WATCHING)),
        Some(0) => sheet.effects.push(Effect::Pace(StepMode::Paused)),
        Some(1) => sheet.effects.extend([Effect::Pace(StepMode::Paused), Effect::SingleStep]),
        Some(2) => sheet.effects.push(Effect::Pace(StepMode::Straight)),
        Some(_) => sheet.act(Action::Request(Request::Stop)),
        None => {}
    }
}

fn status(ui: &mut Ui, sheet: &mut Sheet<'_>) {
    let (editor, document) = (sheet.workspace.editor(), sheet.document);
    let row = |ui: &mut Ui| {
        for (name, step, action) in [
            ("Redo", editor.redo_label(), Action::Redo),
            ("Undo", editor.undo_label(), Action::Undo),
        ] {
            let button = ui.add_enabled(step.is_some(), Button::new(name));
            if button.on_hover_text(format!("{name} {}", step.unwrap_or_default())).clicked() {
                sheet.act(action);
            }
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if sheet.session.interaction().is_travelling() {
                widgets::note(ui, "On the way");
            } else if document.lens().spotlight.is_some() {
                if ui.add(Button::new("Light everything").fill(theme::CHOSEN)).clicked() {
                    sheet.act(Action::Explore(Explore::Unlight));
                }
            } else if let selected @ 1.. = sheet.workspace.selection.vertices.len() {
                widgets::note(ui, format!("{} selected", words::vertices(selected)));
            }
        });
    };
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), ROW),
        Layout::right_to_left(Align::Center),
        row,
    );
}
