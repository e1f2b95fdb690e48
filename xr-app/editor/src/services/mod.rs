//! All that the editor needs of the world outside it.

mod disk;
mod files;
#[cfg(any(test, feature = "testing"))]
pub mod memory;
mod plugins;
mod tasks;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use skein_share::Network;

pub use self::disk::{Disk, read_graph};
pub use self::files::{FileSystem, FolderEntry, LockedFile};
pub use self::plugins::{Offer, PluginRunner, RunningPlugin};
pub(crate) use self::tasks::SerialQueue;
pub use self::tasks::{Executor, Task, Threads};
use crate::opened::Export;

/// Writes an export, and returns a line for each thing that the file cannot hold. For a web page,
/// a line that says what it holds comes first.
pub type Exporter = dyn Fn(&Export) -> anyhow::Result<Vec<String>> + Send + Sync;

/// The clock, the files, the threads and the plug-in host.
#[derive(Clone)]
pub struct Services {
    /// Seconds from any start.
    pub clock: Arc<dyn Fn() -> f64 + Send + Sync>,
    /// Graphs, journals and preferences.
    pub files: Arc<dyn FileSystem>,
    /// Runs what is too slow for the frame loop.
    pub executor: Arc<dyn Executor>,
    /// Finds and runs plug-ins.
    pub plugins: Arc<dyn PluginRunner>,
    /// Pictures need a GPU, which the editor knows nothing of.
    pub exporter: Arc<Exporter>,
    /// Takes the head's present pose for its resting one, and says whether a tracker has the head.
    /// `None` where there are no trackers.
    pub rezero_head: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
    /// Links to other machines, unless Skein was built without them.
    pub network: Option<Arc<dyn Network>>,
    /// The folder of the journals, if the user has one.
    pub journals: Option<PathBuf>,
    /// The file of the preferences, if the user has one.
    pub preferences: Option<PathBuf>,
}

impl Services {
    /// This machine's, with the user's own folders and no tracker or network.
    pub fn for_user(exporter: Arc<Exporter>) -> Self {
        let (folders, start) = (directories::ProjectDirs::from("", "", "skein"), Instant::now());
        let state = folders.as_ref().map(|it| it.state_dir().unwrap_or(it.data_local_dir()));
        Self {
            clock: Arc::new(move || start.elapsed().as_secs_f64()),
            files: Arc::new(Disk),
            executor: Arc::new(Threads),
            plugins: Arc::new(skein_plugins::PluginHost::for_user()),
            exporter,
            rezero_head: None,
            network: None,
            journals: state.map(|state| state.join("journals")),
            preferences: folders.as_ref().map(|it| it.config_dir().join("preferences.json")),
        }
    }

    /// Starts work on files beside the frame loop.
    pub(crate) fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn FileSystem) -> anyhow::Result<T> + Send + 'static,
    ) -> Task<T> {
        let files = self.files.clone();
        Task::spawn(&self.executor, move || work(&*files))
    }
}
