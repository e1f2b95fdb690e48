//! Saving beside the frame loop.

use std::path::Path;

use anyhow::anyhow;

use crate::command::Error;
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::model::{Closing, RunningSave, SaveRequest};
use crate::opened::file_title;
use crate::target::{SaveTarget, Saved};

impl Editor {
    pub(crate) fn save(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        then: Option<Closing>,
    ) -> Result<(), Error> {
        // The person who made the recording saved their own file.
        if self.is_replay {
            return Ok(());
        }
        self.request_save(tab, SaveRequest { viewer, to: None, then })
    }

    pub(crate) fn save_as(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        path: &Path,
        replace: bool,
    ) -> Result<(), Error> {
        let to =
            Some(self.chosen_target(path, replace).map_err(|cause| cause.context("Not saved"))?);
        self.request_save(tab, SaveRequest { viewer, to, then: None })
    }

    /// The target for a name that a person has typed.
    pub(crate) fn chosen_target(&self, path: &Path, replace: bool) -> anyhow::Result<SaveTarget> {
        self.services.files.check_writable(path)?;
        let target = SaveTarget::as_it_is(&*self.services.files, path);
        let is_allowed = target.replaceable.is_none() || replace && !self.is_replay;
        anyhow::ensure!(is_allowed, "{}: there is a file of that name already", path.display());
        Ok(target)
    }

    fn request_save(&mut self, tab: TabId, request: SaveRequest) -> Result<(), Error> {
        // What is saved is what is seen.
        self.end_live_job(tab)?;
        let model = &mut self.models[tab];
        if model.saving.is_some() {
            // A plain save must not take the place of a Save As that still waits.
            let to = request.to.or(model.next_save.take().and_then(|earlier| earlier.to));
            model.next_save = Some(SaveRequest { to, ..request });
            return Ok(());
        }
        let unnamed = || SaveTarget { path: "drawing".into(), replaceable: None };
        let target = request.to.clone().or(model.file.clone()).unwrap_or_else(unnamed);
        let may_write_over = request.to.is_some() || target.replaceable.is_some();
        let (document, original) = (model.drawing.store().committed().clone(), model.file.clone());
        let meant = target.clone();
        let task = self.services.spawn(move |files| {
            let original = original.as_ref().map(|file| &*file.path);
            let over = may_write_over.then(|| meant.write_over(files, &document, original));
            over.transpose()?.flatten().map_or_else(|| meant.write_beside(files, &document), Ok)
        });
        let (revision, edits) = (model.revision(), model.journal.unsaved_edits());
        model.saving = Some(RunningSave { request, target, revision, edits, task });
        Ok(())
    }

    pub(crate) fn poll_save(&mut self, tab: TabId) {
        if let Some(outcome) = self.models[tab].saving.as_ref().and_then(|save| save.task.poll()) {
            self.end_save(tab, outcome);
        }
    }

    /// Waits for the saves that are under way or have been asked for.
    pub(crate) fn finish_saves(&mut self, tab: TabId) {
        while let Some(save) = self.models.0.get(&tab).and_then(|model| model.saving.as_ref()) {
            let outcome = save.task.wait();
            self.end_save(tab, outcome);
        }
    }

    fn end_save(&mut self, tab: TabId, outcome: anyhow::Result<Saved>) {
        let Some(save) = self.models[tab].saving.take() else { return };
        let (viewer, then) = (save.request.viewer, save.request.then);
        match outcome {
            Ok(saved) => self.adopt(tab, &save, saved.target),
            Err(cause) => self.report(viewer, tab, &anyhow!("Not saved: {cause:#}").into()),
        }
        let outcome = match (self.models[tab].next_save.take(), then) {
            (Some(next), _) => {
                self.request_save(tab, SaveRequest { then: next.then.or(then), ..next })
            }
            (None, Some(closing)) if !self.models[tab].has_unsaved_work() => {
                return self.close_now(viewer, tab, closing);
            }
            (None, _) => Ok(()),
        };
        if let Err(error) = outcome {
            self.report(viewer, tab, &error);
        }
    }

    /// Makes the file that a save has written the document's own.
    fn adopt(&mut self, tab: TabId, save: &RunningSave, written: SaveTarget) {
        let (files, model) = (&*self.services.files, &mut self.models[tab]);
        model.journal.mark_saved(files, &written.path, written.replaceable, save.edits);
        (model.saved_revision, model.title) = (Some(save.revision), file_title(&written.path));
        model.file = Some(written.clone());
        let is_written =
            |file: &&mut SaveTarget| files.canonical(&file.path) == files.canonical(&written.path);
        if let Some(output) =
            self.output.as_mut().filter(|output| tab == TabId::FIRST && is_written(output))
        {
            output.replaceable = written.replaceable;
        }
        self.preferences.remember(&written.path);

        let (viewer, said) = (save.request.viewer, format!("Saved {}", written.path.display()));
        let was_meant = save.target.replaceable.is_some() || save.request.to.is_some();
        if was_meant && written.path != save.target.path {
            let spared = file_title(&save.target.path);
            let text = format!("{said}, as {spared} has been changed by another program");
            self.complain_in(viewer, tab, text);
        } else {
            self.hands(viewer, tab).0.say(said);
        }
    }
}
