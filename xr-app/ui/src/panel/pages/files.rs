//! Opening, saving and exporting. There is no system dialogue, since a headset could not show one.

use std::path::{Path, PathBuf};

use egui::Ui;
use skein_editor::services::{FileSystem, FolderEntry};
use skein_editor::{Command, Scope, file_title};
use skein_formats::{Format, has_extension};
use skein_scene::words;

use super::import;
use crate::panel::page_context::PageContext;
use crate::panel::widgets;

/// A folder's listing ends after this many entries.
const MAX_LISTED: usize = 300;

#[derive(Default)]
pub struct FilesPage {
    /// The folder that is shown, once it has been chosen.
    folder: Option<PathBuf>,
    /// Its graphs and folders, once they have been read.
    listing: Option<Vec<FolderEntry>>,
    /// The name to write to, once it has been typed.
    name: Option<String>,
    scope: Scope,
    /// The file that the person has been warned is there already.
    warned_of: Option<PathBuf>,
}

impl FilesPage {
    /// Has the folder read again.
    pub fn invalidate(&mut self) {
        self.listing = None;
    }

    pub fn change_document(&mut self) {
        (self.name, self.warned_of) = (None, None);
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        if let Some(table) = cx.view.import() {
            return import::show(ui, cx, table);
        }
        let beside = || std::path::absolute(cx.view.path()?).ok()?.parent().map(Path::to_owned);
        let at_first = || beside().or(std::env::current_dir().ok()).unwrap_or_default();
        let folder = self.folder.get_or_insert_with(at_first).clone();
        widgets::commands(
            ui,
            cx,
            &[("New drawing", true, Command::New), ("Save", true, Command::Save)],
        );
        self.writer(ui, cx, &folder);

        let recent = &cx.view.preferences().recent;
        if !recent.is_empty() {
            widgets::heading(ui, "Recent");
        }
        ui.spacing_mut().item_spacing.y = 1.0;
        for path in recent.iter().map(Path::new) {
            let folder = path.parent().map(file_title).unwrap_or_default();
            if widgets::item(ui, None, &file_title(path), &folder, false).clicked() {
                cx.send(Command::Open(path.into()));
            }
        }
        self.browser(ui, cx, &folder);
    }

    fn writer(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>, folder: &Path) {
        widgets::heading(ui, "Save as, or export");
        let stem = cx.view.title().split('.').next().unwrap_or_default();
        let name = self.name.get_or_insert_with(|| format!("{stem}.skein"));
        ui.add(widgets::entry(name));
        widgets::segments(ui, &mut self.scope, &Scope::ALL);
        let (path, scope) = (folder.join(name.trim()), self.scope);
        let format = Format::of_path(&path).filter(|format| format.is_writable());
        if format.is_none() && !["png", "html"].iter().any(|it| has_extension(&path, it)) {
            return widgets::note(
                ui,
                "End the name in .skein, .graphml, .gexf, .csv, .png, .svg, .pdf, .html, .glb or another format's extension.",
            );
        }
        let is_save = format.is_some_and(|format| format.holds_everything()) && scope == Scope::All;
        let replace = self.warned_of.as_ref() == Some(&path);
        let label = match (replace, is_save) {
            (true, _) => "Replace it",
            (false, true) => "Save as",
            (false, false) => "Export",
        };
        let has_subject = scope != Scope::Selected || !cx.workspace.selection.vertices.is_empty();
        if widgets::main_button(ui, label, has_subject && cx.view.progress().is_none()) {
            self.warned_of =
                (!replace && cx.view.files().stamp(&path).is_some()).then(|| path.clone());
            match self.warned_of {
                Some(_) => {}
                None if is_save => cx.send(Command::SaveAs { path, replace }),
                None => cx.send(Command::Export { path, scope, replace }),
            }
        } else if replace {
            widgets::warning(ui, "There is a file of that name already.");
        } else if is_save {
            widgets::note(
                ui,
                "To export, end the name in .png, .svg, .pdf, .html, .graphml, .csv or the like.",
            );
        }
    }

    fn browser(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>, folder: &Path) {
        widgets::heading(ui, "Open");
        ui.add_space(4.0);
        let mut chosen = widgets::text(ui, &folder.to_string_lossy()).map(PathBuf::from);
        ui.add_space(4.0);
        if let Some(parent) = folder.parent()
            && widgets::item(ui, None, "..", "up", false).clicked()
        {
            chosen = Some(parent.into());
        }
        let listing = self.listing.get_or_insert_with(|| list(cx.view.files(), folder));
        for FolderEntry { name, is_folder } in listing.iter().take(MAX_LISTED) {
            if widgets::item(ui, None, name, if *is_folder { "folder" } else { "" }, false)
                .clicked()
            {
                chosen = Some(folder.join(name));
            }
        }
        if let more @ 1.. = listing.len().saturating_sub(MAX_LISTED) {
            widgets::note(
                ui,
                format!("and {} more: type a file's path above", words::grouped(more)),
            );
        }
        match chosen {
            Some(path) if cx.view.files().is_folder(&path) => {
                (self.folder, self.listing) = (Some(path), None)
            }
            Some(path) => cx.send(Command::Open(path)),
            None => {}
        }
    }
}

/// The graphs in a folder, and then its folders.
fn list(files: &dyn FileSystem, folder: &Path) -> Vec<FolderEntry> {
    let is_graph =
        |path: &Path| skein_formats::is_graph_file(path) || skein_formats::scenes::is_scene(path);
    let mut entries = files.list(folder);
    entries.retain(|it| !it.name.starts_with('.') && (it.is_folder || is_graph(it.name.as_ref())));
    entries.sort_by_key(|entry| (entry.is_folder, entry.name.to_lowercase()));
    entries
}
