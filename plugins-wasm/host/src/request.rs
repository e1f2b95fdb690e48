//! The settings of one run.

use std::collections::BTreeSet;

use skein_scene::{Document, DrawingPoint, EdgeId, VertexId};

use crate::{ChangeKind, PluginKind, RunLimits, StepMode};

/// The layout that runs unless another is named.
pub const DEFAULT_LAYOUT: &str = "auto";

/// The plug-in to run, and the settings of the run.
#[derive(Clone, Debug)]
pub struct RunRequest {
    /// A plug-in's name, or the path of its file.
    pub plugin: String,
    /// The kind that it must be of, if any.
    pub kind: Option<PluginKind>,
    /// The kind of Python source that has no manifest, if no `kind` is asked for.
    pub presumed_kind: PluginKind,
    /// Values for parameters and answers to questions, as a person types them.
    pub settings: Vec<(String, String)>,
    /// Answers to questions, which the manifest need not declare.
    pub answers: Vec<(String, String)>,
    /// The same seed gives the same result.
    pub seed: u64,
    /// The limits on time and memory.
    pub limits: RunLimits,
    /// Consent, for this run, to all the changes that the plug-in declares.
    pub allow: bool,
    /// Like `allow`, but only if the plug-in's file has this hash.
    pub allow_hash: Option<String>,
    /// Like `allow`, but only if the plug-in declares no change beyond these.
    pub allow_changes: BTreeSet<ChangeKind>,
    /// The eye and its target, if a person is looking.
    pub camera: Option<[DrawingPoint; 2]>,
    /// The vertices that the plug-in reads as selected.
    pub selected_vertices: Vec<VertexId>,
    /// The edges that the plug-in reads as selected.
    pub selected_edges: Vec<EdgeId>,
    /// The step mode at the start.
    pub pace: StepMode,
    /// Whether a layout that can stay live does so, until [`finish`](crate::PluginRun::finish).
    pub live: bool,
    /// Whether a layout holds every vertex that has a position, as if it were pinned.
    pub keep_placed: bool,
    /// Whether an analysis writes over an attribute that it did not write itself.
    pub force: bool,
    /// Whether an analysis sees all times, and not only those of the lens's window.
    pub all_times: bool,
    /// The whole document, if the run sees only a part of it.
    pub narrowed_from: Option<Document>,
}

impl Default for RunRequest {
    fn default() -> Self {
        Self {
            plugin: DEFAULT_LAYOUT.into(),
            kind: None,
            presumed_kind: PluginKind::Layout,
            settings: Vec::new(),
            answers: Vec::new(),
            seed: 1,
            limits: RunLimits::default(),
            allow: false,
            allow_hash: None,
            allow_changes: BTreeSet::new(),
            camera: None,
            selected_vertices: Vec::new(),
            selected_edges: Vec::new(),
            pace: StepMode::Straight,
            live: false,
            keep_placed: false,
            force: false,
            all_times: false,
            narrowed_from: None,
        }
    }
}
