//! A plug-in's files, as they were last seen.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use skein_plugins::ChangeKind;
use skein_scene::Revision;

use crate::ids::TabId;
use crate::opened::FileStamp;
use crate::services::Task;

pub(super) type Stamps = BTreeMap<PathBuf, Option<FileStamp>>;

/// The files of the plug-in that a person ran last.
pub struct Watch {
    pub(super) tab: TabId,
    /// As they were when it ran, and at the last look.
    pub(super) ran: Stamps,
    pub(super) seen: Stamps,
    pub(super) look: Option<Task<Stamps>>,
    pub(super) next_look: f64,
    /// The changes that the person has allowed. A later version that wants no more is not asked about.
    pub(super) allowed: BTreeSet<ChangeKind>,
    /// The document as that run left it.
    pub(super) landed: Option<Revision>,
}
