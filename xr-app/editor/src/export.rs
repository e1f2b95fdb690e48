//! Exporting beside the frame loop.

use std::path::PathBuf;

use skein_view::explore;

use crate::command::{Error, Scope};
use crate::editor::Editor;
use crate::ids::ViewerId;
use crate::opened::Export;
use crate::services::Task;

impl Editor {
    pub(crate) fn export(
        &mut self,
        viewer: ViewerId,
        path: PathBuf,
        scope: Scope,
        replace: bool,
    ) -> Result<(), Error> {
        self.chosen_target(&path, replace).map_err(|cause| cause.context("Not exported"))?;
        let (view, exporter) = (self.view(viewer), self.services.exporter.clone());
        let workspace = view.workspace();
        let (document, resolved) = (workspace.document(), workspace.figure().resolved());
        let selected = workspace.whole_selection().vertices;
        let is_wanted = |id| match scope {
            Scope::All => true,
            Scope::Shown => resolved.passes(id),
            Scope::Selected => selected.contains(id),
        };
        let export = Export {
            path,
            part: explore::part(document, is_wanted, |id| {
                scope == Scope::All || resolved.passes_edge(id)
            }),
            defaults: workspace.figure().defaults(),
            home: view.interaction().present_home(),
            placement: workspace.placement,
            has_legend: view.preferences().legend && !resolved.legends.is_empty(),
        };
        let task = Task::spawn(&self.services.executor, move || {
            let mut lines = exporter(&export)?;
            // What a page holds is no complaint.
            let is_page = skein_formats::has_extension(&export.path, "html") && !lines.is_empty();
            let held = if is_page { format!("\n{}", lines.remove(0)) } else { String::new() };
            lines.insert(0, format!("Exported {}{held}", export.path.display()));
            Ok(lines)
        });
        self.exports.push((viewer, task));
        Ok(())
    }

    pub(crate) fn poll_exports(&mut self) {
        for (viewer, task) in std::mem::take(&mut self.exports) {
            match task.poll() {
                None => self.exports.push((viewer, task)),
                Some(Ok(lines)) if lines.len() == 1 => self.say(viewer, lines.concat()),
                Some(Ok(lines)) => self.complain(viewer, lines.join("\n")),
                Some(Err(cause)) => self.complain(viewer, format!("Not exported: {cause:#}")),
            }
        }
    }
}
