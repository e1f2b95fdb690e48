//! The end of the Run page: the plug-ins in the user's indexes.

use egui::Ui;
use skein_editor::PluginCommand;
use skein_plugins::{IndexEntry, Listing};

use crate::panel::page_context::PageContext;
use crate::panel::widgets;

/// Words narrow a longer list.
const MAX_LISTED: usize = 30;

/// What has been typed.
#[derive(Default)]
pub struct MorePlugins {
    words: String,
    address: String,
}

impl MorePlugins {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        let exchange = cx.view.exchange();
        let is_free = !exchange.is_busy();
        widgets::heading(ui, "More plug-ins");
        let label = if is_free { "Look in your indexes" } else { "Waiting for your indexes…" };
        widgets::commands(ui, cx, &[(label, is_free, PluginCommand::Search { opens_menu: false })]);
        exchange.faults.iter().for_each(|fault| widgets::warning(ui, fault));
        if let Some(listings) = &exchange.listings {
            widgets::field(ui, "Search", |ui| ui.add(widgets::entry(&mut self.words)));
            let found = Vec::from_iter(listings.iter().filter(|it| it.matches(&self.words)));
            for (index, listing) in found.iter().enumerate().take(MAX_LISTED) {
                ui.push_id(index, |ui| widgets::card(ui, |ui| card(ui, cx, listing, is_free)));
            }
            match found.len() {
                0 => widgets::note(ui, "None is found."),
                1..=MAX_LISTED => {}
                all => widgets::note(ui, format!("And {} more.", all - MAX_LISTED)),
            }
        }
        widgets::field(ui, "New index", |ui| ui.add(widgets::entry(&mut self.address)));
        widgets::note(
            ui,
            "An index is a list of plug-ins, in a folder, at a URL or in a git repository.",
        );
        let add = PluginCommand::AddIndex(self.address.clone());
        widgets::commands(
            ui,
            cx,
            &[("Add the index", is_free && !self.address.trim().is_empty(), add)],
        );
    }
}

fn card(ui: &mut Ui, cx: &mut PageContext<'_>, listing: &Listing, is_free: bool) {
    let IndexEntry { name, version, kind, summary, authors, .. } = &listing.entry;
    ui.label(format!("{name} {version} ({kind})"));
    widgets::note(ui, summary);
    let by =
        if authors.is_empty() { "From".into() } else { format!("By {}, from", authors.join(", ")) };
    widgets::note(ui, format!("{by} {}", listing.index));
    let install = PluginCommand::Install { listing: listing.clone().into(), has_consent: false };
    widgets::commands(
        ui,
        cx,
        &[(listing.deed().unwrap_or("Installed"), is_free && listing.deed().is_some(), install)],
    );
}
