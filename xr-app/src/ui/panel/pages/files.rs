//! Opening, saving and exporting. There is no system dialogue, since a headset could not show one.

use std::path::{Path, PathBuf};

use egui::Ui;
use skein_formats::Format;
use skein_interact::{Action, Request};
use skein_scene::{Document, explore};

use super::import::{Import, Reading};
use super::run::Scope;
use crate::session::{Opened, file_title};
use crate::ui::panel::errand::Errand;
use crate::ui::panel::export::{self, Export};
use crate::ui::panel::sheet::{Effect, Sheet};
use crate::ui::panel::widgets;
use crate::ui::words;

/// A folder's listing ends after this many entries.
const MOST_LISTED: usize = 300;

pub struct Files {
    /// A replay writes over no file.
    is_replay: bool,
    /// The folder that is shown, once it has been chosen.
    folder: Option<PathBuf>,
    /// Its folders and graphs, each with whether it is a folder, once they have been read.
    listing: Option<Vec<(bool, String)>>,
    /// What to write, once it has been typed.
    name: Option<String>,
    /// Which document that folder and name were for.
    document: (usize, u32),
    scope: Scope,
    /// The file that the person has been warned is there already.
    doomed: Option<PathBuf>,
    reading: Vec<Errand<Reading>>,
    writing: Vec<Errand<Vec<String>>>,
    import: Option<Import>,
}

impl Files {
    pub fn new(is_replay: bool) -> Self {
        let (folder, listing, name, document, doomed, reading, writing, import) =
            Default::default();
        Self {
            is_replay,
            folder,
            listing,
            name,
            document,
            scope: Scope::All,
            doomed,
            reading,
            writing,
            import,
        }
    }

    pub fn is_working(&self) -> bool {
        !self.reading.is_empty()
            || !self.writing.is_empty()
            || self.import.as_ref().is_some_and(Import::is_working)
    }

    pub fn look_again(&mut self) {
        self.listing = None;
    }

    pub fn open(&mut self, path: PathBuf) {
        self.reading.push(Errand::start(move || Reading::of(path, Default::default(), None)));
    }

    /// Takes in what has been read and written, and says whether a table now awaits the person.
    pub fn poll(&mut self, sheet: &mut Sheet<'_>) -> bool {
        self.import.iter_mut().for_each(Import::poll);
        for outcome in self.writing.iter_mut().filter_map(Errand::poll) {
            sheet.effects.push(match outcome {
                Ok(lines) if lines.len() == 1 => Effect::Say(lines.concat()),
                Ok(lines) => Effect::Complain(lines.join("\n")),
                Err(error) => Effect::Complain(format!("Not exported: {error}")),
            });
            self.listing = None;
        }
        let mut has_table = false;
        for outcome in self.reading.iter_mut().filter_map(Errand::poll) {
            match outcome {
                Ok(reading) if reading.needs_preview() => {
                    (self.import, has_table) = (Some(Import::new(reading)), true);
                    sheet.effects.push(Effect::Appear);
                }
                Ok(reading) => reading.open(sheet),
                Err(error) => sheet.effects.push(Effect::Complain(error)),
            }
        }
        self.writing.retain(Errand::is_running);
        self.reading.retain(Errand::is_running);
        has_table
    }

    pub fn show(&mut self, ui: &mut Ui, sheet: &mut Sheet<'_>) {
        if self.import.is_some() {
            self.import.take_if(|import| import.show(ui, sheet));
            return;
        }
        if std::mem::replace(&mut self.document, sheet.stamp().0) != sheet.stamp().0 {
            self.name = None;
        }
        let beside =
            || std::path::absolute(sheet.session.path()?).ok()?.parent().map(Path::to_owned);
        let folder = self
            .folder
            .get_or_insert_with(|| beside().or(std::env::current_dir().ok()).unwrap_or_default())
            .clone();
        match widgets::buttons(ui, &[("New drawing", true), ("Save", true)]) {
            Some(0) => {
                sheet
                    .effects
                    .push(Effect::Open(Opened::unnamed("New drawing", Document::default()).into()));
            }
            Some(_) => sheet.act(Action::Request(Request::Save)),
            None => {}
        }
        self.writer(ui, sheet, &folder);

        if !sheet.preferences.recent.is_empty() {
            widgets::heading(ui, "Recent");
        }
        ui.spacing_mut().item_spacing.y = 1.0;
        for path in sheet.preferences.recent.iter().map(Path::new) {
            let folder = path.parent().map(file_title).unwrap_or_default();
            if widgets::item(ui, None, &file_title(path), &folder, false).clicked() {
                self.open(path.into());
            }
        }
        self.browser(ui, &folder);
    }

    fn writer(&mut self, ui: &mut Ui, sheet: &mut Sheet<'_>, folder: &Path) {
        widgets::heading(ui, "Save as, or export");
        let stem = sheet.session.title().split('.').next().unwrap_or_default();
        let name = self.name.get_or_insert_with(|| format!("{stem}.skein"));
        ui.add(widgets::entry(name));
        widgets::segments(ui, &mut self.scope, &Scope::ALL);
        let path = folder.join(name.trim());
        if !export::is_possible(&path) {
            return widgets::note(
                ui,
                "End the name in .skein, .graphml, .gexf, .csv, .png, .svg, .pdf, .glb or another format's extension.",
            );
        }
        let is_native = Format::of_path(&path).is_some_and(|format| format.holds_everything());
        let is_save = is_native && self.scope == Scope::All;
        let is_warned = self.doomed.as_ref() == Some(&path);
        let label = if is_warned {
            "Replace it"
        } else if is_save {
            "Save as"
        } else {
            "Export"
        };
        let has_subject =
            self.scope != Scope::Selected || !sheet.workspace.selection.vertices.is_empty();
        let is_ready =
            has_subject && sheet.session.progress().is_none() && !(is_warned && self.is_replay);
        if widgets::main_button(ui, label, is_ready) {
            self.doomed = (path.exists() && !is_warned).then(|| path.clone());
            match self.doomed {
                Some(_) => {}
                None if is_save => sheet.effects.push(Effect::SaveAs(path)),
                None => self.export(sheet, path),
            }
        } else if is_warned {
            widgets::warning(ui, "There is a file of that name already.");
        } else if is_save {
            widgets::note(
                ui,
                "To export, end the name in .png, .svg, .pdf, .graphml, .csv or the like.",
            );
        }
    }

    fn export(&mut self, sheet: &Sheet<'_>, path: PathBuf) {
        let (document, look, selected) =
            (sheet.document, sheet.figure.look(), sheet.workspace.whole_selection());
        let part = match self.scope {
            Scope::All => document.clone(),
            Scope::Shown => {
                explore::part(document, |id| look.passes(id), |id| look.passes_edge(id))
            }
            Scope::Selected => explore::part(
                document,
                |id| selected.vertices.contains(&id),
                |id| look.passes_edge(id),
            ),
        };
        let export = Export::new(path, part, sheet);
        self.writing.push(Errand::start(move || export.write()));
    }

    fn browser(&mut self, ui: &mut Ui, folder: &Path) {
        widgets::heading(ui, "Open");
        ui.add_space(4.0);
        let mut chosen = widgets::text(ui, &folder.to_string_lossy()).map(PathBuf::from);
        ui.add_space(4.0);
        if let Some(parent) = folder.parent()
            && widgets::item(ui, None, "..", "up", false).clicked()
        {
            chosen = Some(parent.into());
        }
        let listing = self.listing.get_or_insert_with(|| list(folder));
        for (is_folder, name) in listing.iter().take(MOST_LISTED) {
            if widgets::item(ui, None, name, if *is_folder { "folder" } else { "" }, false)
                .clicked()
            {
                chosen = Some(folder.join(name));
            }
        }
        if let more @ 1.. = listing.len().saturating_sub(MOST_LISTED) {
            widgets::note(
                ui,
                format!("and {} more: type a file's path above", words::grouped(more)),
            );
        }
        match chosen {
            Some(path) if path.is_dir() => (self.folder, self.listing) = (Some(path), None),
            Some(path) => self.open(path),
            None => {}
        }
    }
}

/// An export that has begun is finished, even if the program is ending.
impl Drop for Files {
    fn drop(&mut self) {
        for error in self.writing.iter_mut().filter_map(|errand| errand.wait()?.err()) {
            tracing::warn!("not exported: {error}");
        }
    }
}

/// The graphs in a folder and then its folders, each with whether it is one.
pub fn list(folder: &Path) -> Vec<(bool, String)> {
    let entry = |entry: std::fs::DirEntry| {
        let (path, name) = (entry.path(), entry.file_name().into_string().ok()?);
        let is_graph =
            skein_formats::is_graph_file(&path) || skein_formats::scenes::is_scene(&path);
        (!name.starts_with('.') && (is_graph || path.is_dir())).then(|| (path.is_dir(), name))
    };
    let mut entries: Vec<_> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().filter_map(entry).collect();
    entries.sort_by_key(|(is_folder, name)| (*is_folder, name.to_lowercase()));
    entries
}
