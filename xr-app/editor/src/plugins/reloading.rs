//! Running a plug-in again when its author has changed its file.

use skein_interact::Action;
use skein_plugins::RunRequest;

use super::job::LastRun;
use super::watch::{Stamps, Watch};
use crate::command::Error;
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::services::Task;

const LOOK_EVERY_SECONDS: f64 = 0.2;

impl Editor {
    /// Watches the files of a run that is starting, if it was named by its file.
    pub(super) fn watch(&mut self, viewer: ViewerId, tab: TabId, request: &RunRequest) {
        let listed = self.catalogue.find(&request.plugin).map(|offer| offer.files.clone());
        let is_file =
            self.catalogue.is_given(&request.plugin) || skein_plugins::is_path(&request.plugin);
        let files = listed.or(is_file.then(|| vec![request.plugin.clone().into()]));
        let stamps = files
            .into_iter()
            .flatten()
            .map(|file| (file.clone(), self.services.files.stamp(&file)));
        let (ran, allowed) = (Stamps::from_iter(stamps), request.allow_changes.clone());
        self.viewers[viewer].watch = (!ran.is_empty() && !self.is_replay).then(|| Watch {
            tab,
            seen: ran.clone(),
            ran,
            look: None,
            next_look: 0.0,
            allowed,
            landed: None,
        });
    }

    /// Says whether a run has been started.
    pub(crate) fn poll_watches(&mut self, now: f64) -> bool {
        let mut has_started = false;
        for viewer in (0..self.viewers.local.len() as u32).map(ViewerId) {
            if self.has_changed(viewer, now) && self.can_run_again(viewer) {
                let tab = self.viewers[viewer].shown;
                self.run_changed(viewer, tab)
                    .unwrap_or_else(|error| self.report(viewer, tab, &error));
                has_started = true;
            }
        }
        has_started
    }

    /// Whether the files differ from those that ran, and have been whole and still between two looks.
    fn has_changed(&mut self, viewer: ViewerId, now: f64) -> bool {
        let person = &mut self.viewers[viewer];
        let (Some(watch), Some(last)) = (&mut person.watch, &person.last_run) else { return false };
        if watch.look.is_none() && now >= watch.next_look {
            // A new version may import other files.
            let listed = self.catalogue.find(&last.request.plugin).map(|offer| offer.files.clone());
            let paths = listed.unwrap_or_else(|| watch.ran.keys().cloned().collect());
            watch.look = Some(self.services.spawn(|files| {
                Ok(paths.into_iter().map(|it| (it.clone(), files.stamp(&it))).collect())
            }));
        }
        let Some(stamps) = watch.look.as_ref().and_then(Task::poll) else { return false };
        let stamps = stamps.unwrap_or_default();
        (watch.look, watch.next_look) = (None, now + LOOK_EVERY_SECONDS);
        let changed = stamps
            .iter()
            .filter(|&(path, &stamp)| *watch.ran.entry(path.clone()).or_insert(stamp) != stamp);
        let is_new = changed.filter(|(_, stamp)| stamp.is_some()).count() > 0;
        std::mem::replace(&mut watch.seen, stamps) == watch.seen && is_new
    }

    fn can_run_again(&self, viewer: ViewerId) -> bool {
        let person = &self.viewers[viewer];
        let (model, is_shown) = (
            &self.models[person.shown],
            person.watch.as_ref().is_some_and(|it| it.tab == person.shown),
        );
        let is_own = model.job.as_ref().is_none_or(|job| job.viewer == viewer && !job.is_opening());
        is_shown && is_own && !model.is_closed && person.interaction().is_idle()
    }

    /// The new run takes the place of the last, unless something has been done since.
    fn run_changed(&mut self, viewer: ViewerId, tab: TabId) -> Result<(), Error> {
        self.stop_job(tab)?;
        let person = &mut self.viewers[viewer];
        let (Some(watch), Some(LastRun { request, scope, .. })) =
            (person.watch.take(), person.last_run.clone())
        else {
            return Ok(());
        };
        if watch.landed == Some(self.models[tab].revision()) {
            self.act(viewer, tab, Action::Undo)?;
        }
        self.say(viewer, format!("{} has changed", request.plugin));
        self.catalogue.refresh(&self.services);
        self.start_run(viewer, tab, RunRequest { allow_changes: watch.allowed, ..request }, scope)
    }
}
