//! A plug-in that runs beside the frame loop.

use std::sync::Arc;
use std::time::Duration;

use skein_plugins::{Plugin, PluginQuestion, RunRequest, StepMode};
use skein_scene::{DrawingPoint, Edit, Revision, VertexId};

use crate::command::Scope;
use crate::ids::ViewerId;
use crate::services::RunningPlugin;

/// The pace of a plug-in that is watched at work.
pub const STEPWISE: StepMode = StepMode::Playing(Duration::from_millis(400));

/// How far a plug-in has come.
#[derive(Clone, Debug)]
pub struct Progress {
    /// The plug-in's name, with its last caption.
    pub caption: String,
    /// From 0 to 1.
    pub share: f64,
}

/// The last run that a person has started.
#[derive(Clone)]
pub struct LastRun {
    pub request: RunRequest,
    pub scope: Scope,
    /// The plug-in as it was shown to the person, if it waits for their consent.
    pub unconsented: Option<Arc<Plugin>>,
}

/// Why a run was started.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// A person asked for it.
    Asked,
    /// A graph was opened that lacks positions.
    OpeningLayout,
    /// A graph was opened that may have communities to be coloured by.
    OpeningColors,
}

pub struct Job {
    pub run: Box<dyn RunningPlugin>,
    /// Who started it. They get its questions, and its work is their undo step.
    pub viewer: ViewerId,
    pub name: String,
    pub purpose: Purpose,
    pub is_live: bool,
    pub question: Option<PluginQuestion>,
    pub caption: String,
    pub progress: Progress,
    /// The newest preview, where stopping keeps it: of the opening layout, or of a live one.
    pub reached: Option<Arc<Edit>>,
    /// What a live layout has been told of the hands, and of the document.
    pub held: Vec<(VertexId, DrawingPoint)>,
    pub revision: Revision,
}

impl Job {
    /// Whether it is a part of opening a file, and so makes no undo step and no unsaved work.
    pub fn is_opening(&self) -> bool {
        self.purpose != Purpose::Asked
    }

    /// A caption always follows the name, so that a stranger's words are seen to be theirs.
    pub fn describe(&mut self) {
        let doing = match &self.caption {
            _ if self.question.is_some() => "waiting for an answer",
            caption if !caption.is_empty() => caption,
            _ if self.is_live => "live",
            _ => "running",
        };
        let paused = if self.run.pace() == StepMode::Paused { " (paused)" } else { "" };
        self.progress.caption = format!("{}: {doing}{paused}", self.name);
    }
}
