//! Closing tabs, and ending the editor.

use anyhow::{anyhow, bail};
use skein_interact::Action;

use crate::command::{Command, Error, UnsavedWork};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::model::Closing;
use crate::target::SaveTarget;

impl Editor {
    pub(crate) fn close(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        unsaved: UnsavedWork,
    ) -> Result<(), Error> {
        self.settle(tab)?;
        match unsaved {
            UnsavedWork::Save => self.save(viewer, tab, Some(Closing::Tab))?,
            UnsavedWork::Ask if self.would_lose_work(tab) => {
                self.ask_to_save(viewer, &[tab], Command::Close)?
            }
            UnsavedWork::Ask | UnsavedWork::Discard => self.remove_tab(tab),
        }
        Ok(())
    }

    /// Saving goes one tab at a time, and stops at one that fails.
    pub(crate) fn quit(&mut self, viewer: ViewerId, unsaved: UnsavedWork) -> Result<(), Error> {
        let tabs = Vec::from_iter(self.open_tabs());
        tabs.iter().try_for_each(|&tab| self.settle(tab))?;
        let at_risk = Vec::from_iter(tabs.iter().copied().filter(|&tab| self.would_lose_work(tab)));
        match (unsaved, at_risk.first()) {
            (UnsavedWork::Ask, Some(_)) => self.ask_to_save(viewer, &at_risk, Command::Quit)?,
            (UnsavedWork::Save, Some(&tab)) => {
                self.show_tab(viewer, tab);
                self.save(viewer, tab, Some(Closing::AllTabs))?;
            }
            _ => tabs.into_iter().for_each(|tab| self.remove_tab(tab)),
        }
        Ok(())
    }

    pub(crate) fn confirm_quit(&mut self, viewer: ViewerId, tab: TabId) -> Result<(), Error> {
        if self.open_tabs().any(|tab| self.would_lose_work(tab)) {
            return self.quit(viewer, UnsavedWork::Ask);
        }
        let rows = vec![
            ("Keep editing".into(), Vec::new()),
            ("Quit".into(), vec![Command::Quit(UnsavedWork::Ask)]),
        ];
        self.ask(viewer, tab, "Quit Skein?".into(), rows)
    }

    /// Closes a tab that has been saved for that purpose.
    pub(crate) fn close_now(&mut self, viewer: ViewerId, tab: TabId, closing: Closing) {
        self.remove_tab(tab);
        if closing == Closing::AllTabs {
            self.queue.push_back((viewer, Command::Quit(UnsavedWork::Save)));
        }
    }

    fn would_lose_work(&self, tab: TabId) -> bool {
        !self.is_replay && !self.is_output(tab) && self.models[tab].has_unsaved_work()
    }

    fn ask_to_save(
        &mut self,
        viewer: ViewerId,
        tabs: &[TabId],
        command: fn(UnsavedWork) -> Command,
    ) -> Result<(), Error> {
        let titles = Vec::from_iter(tabs.iter().map(|&tab| &*self.models[tab].title));
        let rows = vec![
            ("Save and close".into(), vec![command(UnsavedWork::Save)]),
            ("Close without saving".into(), vec![command(UnsavedWork::Discard)]),
            ("Keep editing".into(), Vec::new()),
        ];
        let title = format!("Save {}?", titles.join(" and "));
        self.ask(viewer, self.viewers[viewer].shown, title, rows)
    }

    /// Frees a document and its journal, and shows its viewers the next tab.
    pub(crate) fn remove_tab(&mut self, tab: TabId) {
        self.poll_sharing(tab);
        self.stop_sharing(tab);
        self.viewers.guests.retain(|_, guest| guest.shown != tab);
        let (is_output, next) = (self.is_output(tab), self.tab_after(tab, true));
        for viewer in self.viewers_of(tab) {
            if self.viewers[viewer].shown == tab {
                self.show_tab(viewer, next);
            }
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.close(tab);
        }
        let model = &mut self.models[tab];
        (model.is_closed, model.job, model.checking, model.next_save) = (true, None, None, None);
        model.left_behind = None;
        if let Some(save) = model.saving.take() {
            self.leftovers.push(self.services.spawn(move |_| save.task.wait().map(drop)));
        }
        if !is_output {
            self.leftovers.extend(model.journal.discard());
            if next != tab {
                self.models.0.remove(&tab);
                self.viewers.local.iter_mut().for_each(|viewer| _ = viewer.tabs.remove(&tab));
            }
        }
    }

    /// Ends the editor, and with `writes_output` writes the first document to its output. Work that is
    /// then still unsaved, and that nobody has given up, stays in its journal.
    pub fn finish(mut self, writes_output: bool) -> anyhow::Result<()> {
        // A recording can make its own work again, but not a guest's.
        let is_host = |model: &crate::model::Model| {
            model.sharing.as_ref().is_some_and(|it| it.guest().is_none())
        };
        let was_host = self.models.0.values().any(is_host);
        let is_repeatable = self.is_replay && !was_host;
        for tab in self.open_tabs().collect::<Vec<_>>() {
            self.settle(tab)?;
            self.await_answers(tab);
            self.finish_saves(tab);
            let model = &mut self.models[tab];
            // What is at the host needs no journal here.
            if !model.has_unsaved_work() {
                model.saved_revision = Some(model.revision());
            }
            self.stop_sharing(tab);
        }
        let written = match self.output.clone().filter(|_| writes_output) {
            Some(output) => self.write_output(&output),
            None => Ok(false),
        };
        let mut outcome = Ok(());
        for (&tab, model) in &mut self.models.0 {
            let is_output = tab == TabId::FIRST && self.output.is_some();
            let is_safe = match is_output {
                true => matches!(written, Ok(true)) || is_repeatable && written.is_ok(),
                false => model.is_closed || is_repeatable,
            };
            if is_safe || !model.has_unsaved_work() {
                self.leftovers.extend(model.journal.discard());
            } else if let Err(cause) = model.journal.keep(model.drawing.store()) {
                outcome = Err(cause.context(format!("{}: unsaved work was not kept", model.title)));
            } else if was_host {
                tracing::warn!(
                    "{}: the edits are not saved; `--recover` brings them back",
                    model.title
                );
            }
        }
        for error in self.leftovers.iter().filter_map(|task| task.wait().err()) {
            tracing::warn!("{error:#}");
        }
        for error in self.exports.iter().filter_map(|(_, task)| task.wait().err()) {
            tracing::warn!("not exported: {error:#}");
        }
        self.preferences.finish();
        if let Some(Err(error)) = self.recorder.take().map(|recorder| recorder.finish()) {
            tracing::warn!("The recording has stopped: {error:#}");
        }
        written.and(outcome).and_then(|()| self.check_opened())
    }

    /// Says whether the output holds all of the document.
    fn write_output(&self, output: &SaveTarget) -> anyhow::Result<bool> {
        self.check_opened()?;
        let (files, model) = (&*self.services.files, &self.models[TabId::FIRST]);
        let document = model.drawing.store().committed();
        let Some(saved) = output.write_over(files, document, None)? else {
            bail!(
                "{}: another program has changed it meanwhile, so it is left as it is. The drawing \
                 is in {}",
                output.path.display(),
                output.write_beside(files, document)?.target.path.display()
            );
        };
        saved.losses.iter().for_each(|loss| tracing::warn!("{loss}"));
        Ok(saved.losses.is_empty())
    }

    /// Fails if the first document needed a layout and never got one, since a script must hear of that.
    fn check_opened(&self) -> anyhow::Result<()> {
        let first =
            self.models.0.get(&TabId::FIRST).filter(|it| !it.is_closed || self.output.is_some());
        match first.and_then(|model| model.opening_failure.as_ref()) {
            Some(failure) => Err(anyhow!("{failure}")),
            None => Ok(()),
        }
    }

    /// Commits what is still in motion: every drag, and what a live layout has reached.
    fn settle(&mut self, tab: TabId) -> Result<(), Error> {
        for viewer in self.viewers_of(tab) {
            self.act(viewer, tab, Action::Finish)?;
        }
        self.end_live_job(tab)
    }

    fn is_output(&self, tab: TabId) -> bool {
        tab == TabId::FIRST && self.output.is_some()
    }
}
