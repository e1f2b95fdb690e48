//! What the editor knows of the user's indexes of plug-ins.

use skein_plugins::{Error as HostError, Listing};

use crate::command::PluginCommand;
use crate::ids::ViewerId;
use crate::services::Task;

/// What the indexes were last seen to offer.
#[derive(Default)]
pub struct Exchange {
    /// The newest version of each plug-in; `None` until a person has asked.
    pub listings: Option<Vec<Listing>>,
    /// Why an index could not be read.
    pub faults: Vec<String>,
    pub(super) errand: Option<Errand>,
}

/// Work that ends with a fresh reading of the indexes.
pub(super) struct Errand {
    pub(super) viewer: ViewerId,
    pub(super) task: Task<(Vec<Listing>, Vec<HostError>)>,
    /// What the person is told, and what is done for them, when it has succeeded.
    pub(super) remark: Option<String>,
    pub(super) then: Vec<PluginCommand>,
}

impl Exchange {
    /// Whether an index is being read, or a plug-in installed.
    pub fn is_busy(&self) -> bool {
        self.errand.is_some()
    }
}
