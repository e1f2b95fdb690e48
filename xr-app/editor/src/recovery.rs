//! Bringing back the unsaved work of a run that was killed.

use anyhow::{Context, anyhow};
use skein_interact::{Action, Interaction};
use skein_scene::{Author, words};
use skein_view::Drawing;

use crate::command::{Command, Error};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::journal::Journal;

impl Editor {
    /// Tells of an earlier run's unsaved work on the document that a viewer is shown, if there is any.
    /// Where someone `can_answer`, it asks what is to become of that work.
    pub fn offer_recovery(&mut self, viewer: ViewerId, can_answer: bool) -> Result<(), Error> {
        let tab = self.viewers[viewer].shown;
        let model = &self.models[tab];
        let Some(left_behind) = &model.left_behind else { return Ok(()) };
        let edits = words::counted(left_behind.count(), "unsaved edit", "unsaved edits");
        let title = &model.title;
        tracing::warn!("{title}: an earlier run left {edits}. `--recover` brings that work back");
        // A recording could not hold the other document that recovery brings.
        if !can_answer || self.recorder.is_some() || self.is_replay {
            return Ok(());
        }
        let files = &*self.services.files;
        let has_changed = model.path().is_some_and(|path| left_behind.has_changed(files, path));
        let remark = if has_changed { " of an older state of the file" } else { "" };
        let rows = vec![
            ("Recover".into(), vec![Command::Recover]),
            ("Discard for good".into(), vec![Command::DiscardRecovered]),
            ("Decide later".into(), Vec::new()),
        ];
        self.ask(viewer, tab, format!("Recover {edits}{remark}?"), rows)
    }

    /// Replaces the document by the earlier run's, with that run's edits as one undo step.
    pub(crate) fn recover(&mut self, viewer: ViewerId, tab: TabId) -> Result<(), Error> {
        let (files, model) = (&*self.services.files, &mut self.models[tab]);
        let title = model.title.clone();
        if model.has_unsaved_work() || self.recorder.is_some() {
            return Err("Work cannot be recovered over other edits, or during a recording".into());
        }
        let absent = || anyhow!("{title}: no earlier run left unsaved work on it");
        let left_behind = model.left_behind.as_ref().ok_or_else(absent)?;
        let opened = model.path().map(|path| (path, model.drawing.store().committed()));
        let recovered = left_behind.read(files, opened);
        let recovered =
            recovered.with_context(|| format!("{title}: the work cannot be recovered"))?;
        if model.path().is_some_and(|path| left_behind.has_changed(files, path)) {
            tracing::warn!(
                "{title}: the file has changed since that run, and the recovered drawing lacks \
                 those changes. It will be saved beside the file"
            );
        }

        // The file may be replaced only if it is as that run knew it.
        if let Some(file) = &mut model.file {
            file.replaceable = file.replaceable.and(recovered.stamp);
        }
        (model.drawing, model.saved_revision) = (Drawing::new(recovered.base), None);
        (model.job, model.checking, model.checked, model.opening_failure) =
            (None, None, None, None);
        let file = model.path().map(|path| (path, recovered.stamp));
        let journal = Journal::new(&self.services, model.drawing.store(), file);
        self.leftovers.extend(std::mem::replace(&mut model.journal, journal).discard());
        for viewer in self.viewers_of(tab) {
            let (interaction, drawing) = self.hands(viewer, tab);
            let source = interaction.source().clone();
            *interaction =
                Interaction::new(Author::viewer(viewer.0), drawing, &interaction.start());
            interaction.run(drawing, Action::ChangeSource(source))?;
        }
        let (label, edit) = (Some("recovered work".into()), Some(recovered.edit.into()));
        self.act(viewer, tab, Action::FinishJob { label, edit })?;
        let model = &mut self.models[tab];
        if let Some(left_behind) = model.left_behind.take() {
            model.journal.supersede(left_behind);
        }
        self.lay_out_if_unplaced(viewer, tab)
    }

    pub(crate) fn discard_recovered(&mut self, tab: TabId) {
        if let Some(left_behind) = self.models[tab].left_behind.take() {
            self.leftovers.push(self.services.spawn(move |files| {
                left_behind.discard(files);
                Ok(())
            }));
        }
    }
}
