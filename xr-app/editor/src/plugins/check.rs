//! The exact check for crossings, beside the frame loop.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::anyhow;
use skein_view::background;
use skein_view::geometry::Check;

use crate::command::Error;
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};
use crate::model::RunningCheck;
use crate::services::Task;

/// How many faults of each kind are lit.
const MAX_LIT: usize = 500;

impl Editor {
    /// Checks the drawing, or stops the check that is under way, or puts out what the last check lit.
    pub(crate) fn toggle_check(&mut self, viewer: ViewerId, tab: TabId) -> Result<(), Error> {
        let model = &mut self.models[tab];
        if model.checking.is_some() {
            self.stop_check(tab);
        } else if model.checked().is_some() {
            model.checked = None;
        } else if model.job.is_some() {
            return Err("Wait for the plug-in, or cancel it".into());
        } else {
            let snapshot = model.drawing.store().committed().clone();
            let unplaced =
                |_| anyhow!("A drawing can be checked only once every vertex has a position");
            let stop = Arc::new(AtomicBool::new(false));
            let task = Task::spawn(&self.services.executor, {
                let stop = stop.clone();
                let check = move || Check::until(&stop, &snapshot, MAX_LIT).map_err(unplaced);
                || background::on_own_threads(check)
            });
            model.checking = Some(RunningCheck { viewer, revision: model.revision(), task, stop });
            self.say(viewer, "Checking. Ask for the check again to stop it");
        }
        Ok(())
    }

    pub(crate) fn stop_check(&mut self, tab: TabId) {
        if let Some(check) = self.models[tab].checking.take() {
            self.hands(check.viewer, tab).0.say("Stopped the check");
        }
    }

    pub(crate) fn poll_check(&mut self, tab: TabId) {
        let model = &mut self.models[tab];
        let Some(RunningCheck { viewer, revision, task, .. }) = &model.checking else { return };
        let (viewer, revision, Some(outcome)) = (*viewer, *revision, task.poll()) else { return };
        model.checking = None;
        match outcome {
            Ok(check) => {
                let said = summary(&check);
                model.checked = Some((revision, check.into()));
                self.hands(viewer, tab).0.say(said);
            }
            Err(cause) => self.report(viewer, tab, &cause.into()),
        }
    }
}

fn summary(check: &Check) -> String {
    let faults = format!(
        "Crossings: {}. Edges through vertices: {}. Coincident vertices: {}.",
        check.crossings.count, check.edges_through_vertices.count, check.coincident_vertices.count
    );
    match check.grid_box.filter(|_| check.on_grid) {
        Some(grid) => {
            let [x, y, z] = grid.sides();
            format!("{faults} On a grid of {x} × {y} × {z} = {}.", grid.volume())
        }
        None => format!("{faults} Not on the grid."),
    }
}
