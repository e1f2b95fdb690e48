//! Reading the vertices' pictures beside the frame loop.

use std::path::Path;

use skein_formats::thumbnails;
use skein_interact::Action;

use crate::command::Error;
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};

impl Editor {
    pub(crate) fn load_pictures(&mut self, viewer: ViewerId, tab: TabId, attribute: String) {
        let model = &self.models[tab];
        let folder = model.path().unwrap_or(Path::new("")).with_file_name("");
        let document = model.drawing.store().committed().clone();
        let task = self.services.spawn(move |files| {
            let edit =
                thumbnails::embed(&document, &attribute, |name| files.read(&folder.join(name)));
            edit.map_err(anyhow::Error::msg)
        });
        self.pictures.push((viewer, tab, task));
    }

    pub(crate) fn poll_pictures(&mut self) {
        for (viewer, tab, task) in std::mem::take(&mut self.pictures) {
            let Some(outcome) = task.poll() else {
                self.pictures.push((viewer, tab, task));
                continue;
            };
            if self.open_tabs().any(|open| open == tab) {
                let commit =
                    |edit| self.act(viewer, tab, Action::Commit { label: "pictures".into(), edit });
                if let Err(error) = outcome.map_err(Error::from).and_then(commit) {
                    self.report(viewer, tab, &error);
                }
            }
        }
    }
}
