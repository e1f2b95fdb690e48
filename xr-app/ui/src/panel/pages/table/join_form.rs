//! The form that joins a table from a file.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::Ui;
use skein_editor::Opened;
use skein_editor::services::{FolderEntry, Task};
use skein_formats::{Format, Hints, Question, ReadOptions, TableKind};
use skein_scene::lens::Elements;
use skein_table::Error;

use super::feedback::{Feedback, Next, committed};
use crate::panel::page_context::PageContext;
use crate::panel::pages::import;
use crate::panel::widgets;

pub struct JoinForm {
    folder: PathBuf,
    /// The folder's tables and folders, once they have been read.
    entries: Option<Vec<FolderEntry>>,
    /// The file that was chosen, and the answers to the reader's questions about it.
    file: PathBuf,
    hints: Hints,
    state: State,
}

enum State {
    Choosing,
    Reading(Task<Opened>),
    Asking(Question),
    /// The table differs from values that are there.
    Conflicting(Box<Opened>),
}

impl JoinForm {
    pub fn new(cx: &PageContext<'_>) -> Self {
        let beside = || std::path::absolute(cx.view.path()?).ok()?.parent().map(Path::to_owned);
        let folder = beside().or(std::env::current_dir().ok()).unwrap_or_default();
        let (entries, file, hints) = Default::default();
        Self { folder, entries, file, hints, state: State::Choosing }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut PageContext<'_>,
        of: Elements,
        feedback: &mut Feedback,
    ) -> Next {
        let rule = match of {
            Elements::Vertices => "A row's values go to the vertex that has its id.",
            Elements::Edges => "A row's values go to the edges between its source and its target.",
        };
        if widgets::ending_in(ui, "Close", |ui| widgets::note(ui, rule)) {
            return Next::Close;
        }
        match self.browser(ui, cx) {
            Some(path) if cx.view.files().is_folder(&path) => {
                (self.folder, self.entries) = (path, None)
            }
            Some(path) => {
                (self.file, self.hints) = (path, Hints::default());
                self.read(cx, of);
            }
            None => {}
        }
        match std::mem::replace(&mut self.state, State::Choosing) {
            State::Reading(task) => match task.poll() {
                Some(Ok(opened)) => return self.join(cx, of, opened, false, feedback),
                Some(Err(error)) => match error
                    .downcast_ref()
                    .and_then(|it: &skein_formats::Error| it.question.clone())
                {
                    Some(question) => self.state = State::Asking(*question),
                    None => feedback.refuse(format!("{error:#}")),
                },
                None => {
                    widgets::note(ui, "Reading…");
                    ui.ctx().request_repaint_after(Duration::from_millis(30));
                    self.state = State::Reading(task);
                }
            },
            State::Asking(question) if import::ask(ui, &question, &mut self.hints) => {
                self.read(cx, of)
            }
            State::Conflicting(opened) if widgets::main_button(ui, "Replace them", true) => {
                return self.join(cx, of, *opened, true, feedback);
            }
            state => self.state = state,
        }
        Next::Stay
    }

    /// Gives the file or the folder that was just chosen.
    fn browser(&mut self, ui: &mut Ui, cx: &PageContext<'_>) -> Option<PathBuf> {
        let folder = &self.folder;
        let typed = widgets::field(ui, "Folder", |ui| widgets::text(ui, &folder.to_string_lossy()));
        let entries = self.entries.get_or_insert_with(|| {
            let is_table = |name: &str| {
                matches!(
                    Format::of_path(name.as_ref()),
                    Some(Format::Csv | Format::Tsv | Format::Workbook)
                )
            };
            let mut entries = cx.view.files().list(folder);
            entries.retain(|it| !it.name.starts_with('.') && (it.is_folder || is_table(&it.name)));
            entries.sort_by_key(|entry| (entry.is_folder, entry.name.to_lowercase()));
            entries
        });
        let names =
            entries.iter().map(|it| format!("{}{}", it.name, if it.is_folder { "/" } else { "" }));
        let names = Vec::from_iter(names.chain(folder.parent().map(|_| "../".into())));
        let chosen =
            widgets::field(ui, "Table", |ui| widgets::choice(ui, "Choose a file…", &names));
        let chosen = chosen.and_then(|index| match entries.get(index) {
            Some(entry) => Some(folder.join(&entry.name)),
            None => folder.parent().map(Path::to_owned),
        });
        chosen.or(typed.map(PathBuf::from))
    }

    fn read(&mut self, cx: &PageContext<'_>, of: Elements) {
        let table =
            Some(if of == Elements::Edges { TableKind::Edges } else { TableKind::Vertices });
        let options =
            ReadOptions { hints: Hints { table, ..self.hints.clone() }, ..ReadOptions::default() };
        let (services, file) = (cx.view.services(), self.file.clone());
        let files = services.files.clone();
        self.state = State::Reading(Task::spawn(&services.executor, move || {
            files.read_graph(&file, &options)
        }));
    }

    fn join(
        &mut self,
        cx: &mut PageContext<'_>,
        of: Elements,
        other: Opened,
        may_replace: bool,
        feedback: &mut Feedback,
    ) -> Next {
        let table = committed(cx, of);
        let outcome = table.join(&Vec::from_iter(table.rows()), &other.document, may_replace);
        let is_conflict = matches!(outcome, Err(Error::WouldReplace(_)));
        if feedback.make(cx, outcome) {
            feedback.warn(&other.warnings);
            return Next::Close;
        } else if is_conflict {
            self.state = State::Conflicting(other.into());
        }
        Next::Stay
    }
}
