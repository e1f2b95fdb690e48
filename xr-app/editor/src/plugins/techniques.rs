//! Changing to a technique that is a plug-in, which is compiled beside the frame loop.

use skein_interact::{Action, Settings};
use skein_plugins::RunRequest;

use super::LastRun;
use crate::command::Scope;
use crate::editor::Editor;
use crate::ids::ViewerId;
use crate::services::Task;

impl Editor {
    /// Takes up the technique of this request anew whenever its file changes.
    pub fn watch_technique(&mut self, viewer: ViewerId, request: RunRequest) {
        self.watch(viewer, self.viewers[viewer].shown, &request);
        self.viewers[viewer].last_run =
            Some(LastRun { request, scope: Scope::All, unconsented: None });
    }

    pub(crate) fn load_technique(&mut self, viewer: ViewerId, request: RunRequest) {
        let host = self.services.plugins.clone();
        let load =
            move || host.technique(&request.plugin, &request.settings).map_err(anyhow::Error::msg);
        self.techniques.retain(|(asker, _)| *asker != viewer);
        self.techniques.push((viewer, Task::spawn(&self.services.executor, load)));
    }

    pub(crate) fn poll_techniques(&mut self) {
        for (viewer, task) in std::mem::take(&mut self.techniques) {
            match task.poll() {
                None => self.techniques.push((viewer, task)),
                Some(Ok(technique)) => {
                    self.say(viewer, format!("Tracked hands now work by {}", technique.name));
                    let settings = self.viewers[viewer].interaction().settings().clone();
                    self.send(viewer, Action::Configure(Settings { technique, ..settings }));
                }
                Some(Err(cause)) => self.complain(viewer, format!("{cause:#}")),
            }
        }
    }
}
