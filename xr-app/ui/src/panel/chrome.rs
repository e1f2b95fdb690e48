//! What is round every page: the open documents, the pages' names, and the state of things.

use egui::{Align, Button, Layout, ProgressBar, Rect, ScrollArea, StrokeKind, Ui, UiBuilder, vec2};
use skein_editor::{Command, PanelPage, PluginCommand, UnsavedWork};
use skein_interact::{Action, Explore};
use skein_plugins::StepMode;
use skein_scene::words;

use super::page_context::PageContext;
use super::pages::Pages;
use super::placement::WIDTH;
use super::widgets::{self, ROW};
use crate::theme;

const PADDING: f32 = 12.0;

const PAGES: [(PanelPage, &str); 13] = [
    (PanelPage::Find, "Find"),
    (PanelPage::Style, "Style"),
    (PanelPage::Filter, "Filter"),
    (PanelPage::Time, "Time"),
    (PanelPage::Groups, "Groups"),
    (PanelPage::Views, "Views"),
    (PanelPage::Inspect, "Inspect"),
    (PanelPage::Table, "Table"),
    (PanelPage::Run, "Run"),
    (PanelPage::Stage, "Stage"),
    (PanelPage::Figure, "Figure"),
    (PanelPage::People, "People"),
    (PanelPage::Files, "Files"),
];

/// Fills the `free` part of the panel's `area`, which is all that the keyboard leaves.
pub fn show(ui: &mut Ui, [area, free]: [Rect; 2], pages: &mut Pages, cx: &mut PageContext<'_>) {
    let colors = theme::of(ui.ctx());
    ui.painter().rect(area, 10.0, colors.panel, (1.0, colors.border), StrokeKind::Inside);
    let rows = if cx.view.progress().is_some() { 2.6 } else { 1.0 };
    let inner = free.shrink(PADDING);
    let (body, foot) = inner.split_top_bottom_at_y(inner.bottom() - rows * ROW);
    ui.painter().hline(area.x_range(), foot.top() - 7.0, (1.0, colors.border));

    ui.scope_builder(
        UiBuilder::new().id_salt("body").max_rect(body.with_max_y(body.bottom() - 12.0)),
        |ui| {
            documents(ui, cx);
            let mut page = pages.shown();
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                // They stay under the pointer when a page widens the panel.
                ui.set_max_width(WIDTH - 2.0 * PADDING);
                let outline = cx.view.scene().map(|_| &[(PanelPage::Outline, "Outline")][..]);
                for row in [&PAGES[..5], &PAGES[5..9], &PAGES[9..]].into_iter().chain(outline) {
                    if widgets::segments(ui, &mut page, row) {
                        cx.send(Command::ShowPage(page));
                    }
                }
            });
            ui.add_space(2.0);
            ui.push_id(pages.shown() as u8, |ui| pages.show(ui, cx));
        },
    );
    ui.scope_builder(UiBuilder::new().id_salt("foot").max_rect(foot), |ui| {
        match cx.view.progress() {
            Some(progress) => {
                let bar =
                    ProgressBar::new(progress.share as f32).desired_height(5.0).fill(colors.accent);
                ui.add(egui::Label::new(&progress.caption).truncate());
                ui.add(bar);
                transport(ui, cx);
            }
            None => status(ui, cx),
        }
    });
}

fn documents(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let tabs: Vec<_> = cx.view.tabs().collect();
    let row = |ui: &mut Ui| {
        for tab in &tabs {
            let is_shown = tab.id == cx.view.tab();
            let title = format!(
                "{}{}",
                words::short(tab.title, 30),
                if tab.is_unsaved { " •" } else { "" }
            );
            if ui.add(Button::new(title).frame_when_inactive(is_shown)).clicked() {
                cx.send(Command::ShowTab(tab.id));
            }
            if is_shown
                && tabs.len() > 1
                && ui.add(Button::new("×").frame_when_inactive(false)).clicked()
            {
                cx.send(Command::Close(UnsavedWork::Ask));
            }
        }
    };
    let tabs = |ui: &mut Ui| {
        drop(ScrollArea::horizontal().id_salt("tabs").show(ui, |ui| ui.horizontal(row)))
    };
    if widgets::ending_in(ui, "Hide", tabs) {
        cx.send(Command::TogglePanel);
    }
}

fn transport(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let is_paused = cx.view.pace() == Some(StepMode::Paused);
    let buttons = [
        (if is_paused { "Play" } else { "Pause" }, true, PluginCommand::PlayOrPause),
        ("Step", true, PluginCommand::SingleStep),
        ("Finish", true, PluginCommand::SetPace(StepMode::Straight)),
        ("Stop", true, PluginCommand::Stop),
    ];
    widgets::commands(ui, cx, &buttons);
}

fn status(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let colors = theme::of(ui.ctx());
    let (history, document) = (cx.view.interaction().history(), cx.document);
    let row = |ui: &mut Ui| {
        for (name, step, action) in [
            ("Redo", history.redo_label(), Action::Redo),
            ("Undo", history.undo_label(), Action::Undo),
        ] {
            let button = ui.add_enabled(step.is_some(), Button::new(name));
            if button.on_hover_text(format!("{name} {}", step.unwrap_or_default())).clicked() {
                cx.send(action);
            }
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if cx.view.interaction().is_travelling() {
                widgets::note(ui, "On the way");
            } else if document.lens().spotlight.is_some() {
                if ui.add(Button::new("Light everything").fill(colors.chosen)).clicked() {
                    cx.send(Action::Explore(Explore::Unlight));
                }
            } else if let selected @ 1.. = cx.workspace.selection.vertices.len() {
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
