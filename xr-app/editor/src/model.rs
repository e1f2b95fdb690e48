//! One open document: what all its viewers share.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use skein_outline::SceneGraph;
use skein_scene::Revision;
use skein_share::JobStatus;
use skein_space::Placement;
use skein_view::Drawing;
use skein_view::geometry::Check;

use crate::ids::ViewerId;
use crate::journal::{Journal, LeftBehind};
use crate::opened::Opened;
use crate::plugins::{Job, Progress};
use crate::services::{Services, Task};
use crate::sharing::Sharing;
use crate::target::{SaveTarget, Saved};

/// A document with its file, its journal and its running plug-in.
pub struct Model {
    pub drawing: Drawing,
    pub title: String,
    pub scene: Option<SceneGraph>,
    /// Where the main viewer has the drawing at first, unless it is fitted.
    pub placement: Option<Placement>,
    /// The file that the document came from, or was last saved to.
    pub file: Option<SaveTarget>,
    /// The revision that the file holds, if it holds any.
    pub saved_revision: Option<Revision>,
    pub saving: Option<RunningSave>,
    /// A save that was asked for while another was running.
    pub next_save: Option<SaveRequest>,
    pub journal: Journal,
    /// An earlier run's work on this file, until a person has said what to do with it.
    pub left_behind: Option<LeftBehind>,
    pub job: Option<Job>,
    /// Why the opening layout failed, until another plug-in has landed.
    pub opening_failure: Option<String>,
    pub checking: Option<RunningCheck>,
    pub checked: Option<(Revision, Arc<Check>)>,
    pub sharing: Option<Sharing>,
    /// A closed model stays only while it is the last, or is to be written at the end.
    pub is_closed: bool,
}

/// A save that a person has asked for.
pub struct SaveRequest {
    pub viewer: ViewerId,
    /// Another file than the document's own.
    pub to: Option<SaveTarget>,
    /// What is closed once the save has succeeded.
    pub then: Option<Closing>,
}

/// How much is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closing {
    Tab,
    AllTabs,
}

/// A save that is under way.
pub struct RunningSave {
    pub request: SaveRequest,
    /// The file that it was meant for.
    pub target: SaveTarget,
    pub revision: Revision,
    /// How many of the journal's unsaved edits it holds.
    pub edits: usize,
    pub task: Task<Saved>,
}

/// A check for crossings that is under way. Dropping it stops its threads.
pub struct RunningCheck {
    pub viewer: ViewerId,
    pub revision: Revision,
    pub task: Task<Check>,
    pub stop: Arc<AtomicBool>,
}

impl Drop for RunningCheck {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

impl Model {
    pub fn new(services: &Services, opened: Opened, placement: Option<Placement>) -> Self {
        let Opened { document, title, file, is_own_file, scene, .. } = opened;
        let (drawing, path) = (Drawing::new(document), file.as_ref().map(|(path, _)| &**path));
        let root = services.journals.as_deref();
        let left_behind = root.and_then(|root| LeftBehind::find(&*services.files, root, path));
        let stamped = file.as_ref().map(|(path, stamp)| (&**path, Some(*stamp)));
        Self {
            journal: Journal::new(services, drawing.store(), stamped),
            saved_revision: Some(drawing.store().revision()),
            drawing,
            title,
            scene,
            placement,
            file: file.map(|(path, stamp)| SaveTarget {
                path,
                replaceable: is_own_file.then_some(stamp),
            }),
            saving: None,
            next_save: None,
            left_behind,
            job: None,
            opening_failure: None,
            checking: None,
            checked: None,
            sharing: None,
            is_closed: false,
        }
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| &*file.path)
    }

    pub fn revision(&self) -> Revision {
        self.drawing.store().revision()
    }

    pub fn has_unsaved_work(&self) -> bool {
        let guest = self.sharing.as_ref().and_then(Sharing::guest);
        let is_at_host = guest.is_some_and(|guest| guest.is_in_step(self.drawing.store()));
        !is_at_host && self.saved_revision != Some(self.revision())
    }

    /// Whether something will happen without any input.
    pub fn is_working(&self) -> bool {
        self.job.is_some() || self.saving.is_some() || self.checking.is_some()
    }

    /// The plug-in that runs on the host of a guest's document.
    pub fn hosts_job(&self) -> Option<&(JobStatus, Progress)> {
        self.sharing.as_ref()?.guest()?.job.as_ref()
    }

    /// What the last check found, until the drawing changes.
    pub fn checked(&self) -> Option<&Arc<Check>> {
        let (revision, check) = self.checked.as_ref()?;
        (*revision == self.revision() && self.job.is_none()).then_some(check)
    }
}
