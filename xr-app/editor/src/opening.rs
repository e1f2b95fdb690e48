//! Opening files into tabs.

use std::path::PathBuf;

use crate::command::{Error, PanelPage};
use crate::editor::Editor;
use crate::ids::ViewerId;
use crate::import::{Import, ImportChoices, Reading};
use crate::opened::Opened;

impl Editor {
    pub(crate) fn start_reading(&mut self, viewer: ViewerId, path: PathBuf) {
        let task = self.services.spawn(|files| Reading::of(files, path, &ImportChoices::default()));
        self.readings.push((viewer, task));
    }

    pub(crate) fn revise_import(&mut self, viewer: ViewerId, choices: ImportChoices) {
        if let Some(import) = &mut self.viewers[viewer].import {
            let path = import.reading.path.clone();
            import.choices = choices.clone();
            import.rereading = Some(self.services.spawn(move |it| Reading::of(it, path, &choices)));
        }
    }

    pub(crate) fn accept_import(&mut self, viewer: ViewerId) -> Result<(), Error> {
        let import = self.viewers[viewer].import.take_if(|import| !import.is_reading());
        self.open(viewer, import.ok_or("No table is ready to be opened")?.reading.into_opened()?)
    }

    pub(crate) fn poll_readings(&mut self) {
        self.viewers.local.iter_mut().filter_map(|it| it.import.as_mut()).for_each(Import::poll);
        for (viewer, task) in std::mem::take(&mut self.readings) {
            match task.poll() {
                None => self.readings.push((viewer, task)),
                Some(reading) => {
                    if let Err(error) = self.take_reading(viewer, reading) {
                        self.report(viewer, self.viewers[viewer].shown, &error);
                    }
                }
            }
        }
    }

    fn take_reading(
        &mut self,
        viewer: ViewerId,
        reading: anyhow::Result<Reading>,
    ) -> Result<(), Error> {
        let reading = reading?;
        if !reading.needs_choices() {
            return self.open(viewer, reading.into_opened()?);
        }
        let choices = ImportChoices::default();
        self.viewers[viewer].import = Some(Import { reading, choices, rereading: None });
        self.show_page(viewer, PanelPage::Files);
        Ok(())
    }

    /// Shows a document in a new tab. A file that is open already is shown there, so that no two tabs
    /// save to one file.
    pub(crate) fn open(&mut self, viewer: ViewerId, mut opened: Opened) -> Result<(), Error> {
        let files = self.services.files.clone();
        if let Some((path, _)) = &opened.file {
            self.preferences.remember(path);
            let has_it = |tab: &_| {
                self.models[*tab].path().map(|it| files.canonical(it))
                    == Some(files.canonical(path))
            };
            let open_already = self.open_tabs().find(has_it);
            if let Some(tab) = open_already {
                self.show_tab(viewer, tab);
                return Ok(());
            }
        }
        let warnings = std::mem::take(&mut opened.warnings);
        self.add_document(viewer, opened, None);
        if !warnings.is_empty() {
            self.complain(viewer, warnings.join("\n"));
        }
        self.lay_out_if_unplaced(viewer, self.viewers[viewer].shown)?;
        self.offer_recovery(viewer, true)
    }
}
