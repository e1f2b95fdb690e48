//! A plug-in that runs beside the frame loop.

use std::time::Duration;

use skein_interact::Command;
use skein_plugins::{
    Error, LogLevel, PluginHost, PluginQuestion, PluginRun, RunRequest, StepMode, surviving,
};
use skein_scene::{Document, DrawingPoint, Edit, VertexId};

use super::glide::Glide;
use crate::session::Session;

pub const PLAYING: StepMode = StepMode::Playing(Duration::from_millis(400));

/// How far a plug-in has come.
#[derive(Clone, Debug)]
pub struct Progress {
    /// Its name, with its last caption.
    pub caption: String,
    /// From 0 to 1.
    pub share: f64,
}

pub struct Job {
    pub run: PluginRun,
    pub request: RunRequest,
    pub question: Option<PluginQuestion>,
    name: String,
    is_opening: bool,
    caption: String,
    progress: Progress,
    /// The newest preview, where stopping keeps it: of the first layout, or of a live one.
    preview: Option<Edit>,
    /// Whether the plug-in has asked for a view, after which the drawing is not fitted again.
    has_camera: bool,
    /// What a live layout has been told of the hand, and of the document.
    held: Vec<(VertexId, DrawingPoint)>,
    revision: u64,
}

impl Job {
    pub fn is_opening(&self) -> bool {
        self.is_opening
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// A caption always follows the name, so that a stranger's words are seen to be theirs.
    fn describe(&mut self) {
        let doing = match &self.caption {
            _ if self.question.is_some() => "waiting for an answer",
            caption if !caption.is_empty() => caption,
            _ if self.request.live => "live",
            _ => "running",
        };
        let paused = if self.run.pace() == StepMode::Paused { " (paused)" } else { "" };
        self.progress.caption = format!("{}: {doing}{paused}", self.name);
    }
}

impl Session {
    /// Starts the default layout. If `is_opening`, its result is no undo step and no unsaved work.
    pub fn lay_out(&mut self, is_opening: bool) {
        if self.plugins.job.is_none() {
            self.plugins.prepare = None;
            self.start(RunRequest { keep_placed: is_opening, ..RunRequest::default() }, is_opening);
        }
    }

    /// Starts a plug-in, unless one is running. `prepare` changes only the snapshot that it sees.
    pub fn run_plugin(&mut self, request: RunRequest, prepare: Option<Edit>) {
        if self.plugins.job.is_none() {
            self.plugins.prepare = prepare;
            self.start(request, false);
        }
    }

    /// How the running plug-in takes its steps.
    pub fn pace(&self) -> Option<StepMode> {
        self.plugins.job.as_ref().map(|job| job.run.pace())
    }

    pub fn set_pace(&self, pace: StepMode) {
        self.plugins.job.iter().for_each(|job| job.run.set_pace(pace));
    }

    pub fn single_step(&self) {
        self.plugins.job.iter().for_each(|job| job.run.single_step());
    }

    pub(in crate::session) fn play_or_pause(&self) {
        self.set_pace(if self.pace() == Some(StepMode::Paused) {
            PLAYING
        } else {
            StepMode::Paused
        });
    }

    fn prepared_snapshot(&mut self) -> Document {
        let mut snapshot = self.workspace_mut().snapshot();
        // One that the document has outgrown is refused whole, and the plug-in sees all.
        let _outdated = self.plugins.prepare.clone().map(|edit| snapshot.apply(edit));
        snapshot
    }

    /// Runs the last plug-in again, as its file is now.
    pub(in crate::session) fn run_again(&mut self) {
        match self.plugins.last.clone() {
            Some(request) => self.start(request, false),
            None => self.open_plugins(),
        }
    }

    pub(super) fn start(&mut self, mut request: RunRequest, is_opening: bool) {
        if self.plugins.job.is_some() {
            return;
        }
        // The hands would point at previews, which no recording holds.
        request.live &= self.recorder.is_none() && !self.is_replay;
        let selection = &self.workspace().selection;
        request.selected_vertices = selection.vertices.iter().copied().collect();
        request.selected_edges = selection.edges.iter().copied().collect();
        self.command(if request.live { Command::StartedLive } else { Command::Started });
        self.plugins.last =
            (!is_opening).then(|| RunRequest { allow_hash: None, ..request.clone() });
        let offered = self.plugins.offered.iter().find(|(source, _)| *source == request.plugin);
        let name = offered.map_or(&request.plugin, |(_, manifest)| &manifest.name).clone();
        self.plugins.job = Some(Job {
            run: PluginHost::for_user().start(request.clone(), self.prepared_snapshot(), None),
            request,
            question: None,
            progress: Progress { caption: name.clone(), share: 0.0 },
            name,
            is_opening,
            caption: String::new(),
            preview: None,
            has_camera: false,
            held: Vec::new(),
            revision: self.workspace().editor().revision(),
        });
    }

    /// Stops the run at once. The first layout and a live one keep what they have reached.
    pub(in crate::session) fn stop(&mut self) {
        if let Some(mut job) = self.plugins.job.take() {
            self.say(format!("Stopped {}", job.name));
            let reached = job.preview.take();
            self.land(job, reached);
        }
    }

    /// Commits what a live layout has reached, so that what is saved is what is seen.
    pub(in crate::session) fn end_live(&mut self) {
        if self.plugins.job.as_ref().is_some_and(|job| job.request.live) {
            self.stop();
        }
    }

    pub(super) fn poll_job(&mut self) -> anyhow::Result<()> {
        let Some(mut job) = self.plugins.job.take() else { return Ok(()) };
        if job.request.live {
            self.inform(&mut job);
        }
        let update = job.run.poll();
        job.progress.share = update.progress.unwrap_or(job.progress.share);
        job.caption = update.caption.unwrap_or(job.caption);
        for message in update.messages {
            let text = format!("[{}] {}", job.name, message.text);
            if message.level == LogLevel::Warning { self.complain(text) } else { self.say(text) }
        }
        if let Some(camera) = update.camera {
            self.plugins.glide =
                Some(Glide::new(camera, self.workspace().placement, &self.workspace().home));
            job.has_camera = true;
        }
        if let Some(preview) = update.preview {
            self.show_preview(&mut job, preview);
        }
        let is_asking = update.question.is_some();
        job.question = update.question.or(job.question);
        job.describe();
        match update.outcome {
            None => self.plugins.job = Some(job),
            Some(Ok(edit)) => self.land(job, Some(edit)),
            Some(Err(error)) if job.is_opening => {
                return Err(anyhow::Error::new(error).context(self.title.clone()));
            }
            Some(Err(error)) => {
                let request = job.request.clone();
                self.land(job, None);
                match error {
                    Error::NeedsConsent(plugin) => self.ask_consent(plugin, request),
                    error => self.complain(error.to_string()),
                }
            }
        }
        if is_asking {
            self.show_controls();
        }
        Ok(())
    }

    /// Tells a live layout what the hands have done.
    fn inform(&mut self, job: &mut Job) {
        let (held, revision) = (self.interaction.dragged(), self.workspace().editor().revision());
        if std::mem::replace(&mut job.revision, revision) != revision {
            job.run.rebase(self.prepared_snapshot());
        }
        if held != job.held {
            job.run.hold(held.clone());
            job.held = held;
        }
    }

    fn show_preview(&mut self, job: &mut Job, mut preview: Edit) {
        let workspace = &mut self.interaction.workspace;
        if job.request.live {
            preview = surviving(preview, workspace.document());
        }
        job.preview = (job.is_opening || job.request.live).then(|| preview.clone());
        let placement = workspace.placement;
        // One that does not fit the document shows nothing. If the result does not, that is said.
        let _outdated = match job.request.live {
            true => workspace.preview_live(preview),
            false => workspace.preview_layout(preview),
        };
        if job.has_camera {
            workspace.placement = placement;
        }
    }

    fn land(&mut self, job: Job, edit: Option<Edit>) {
        let before = self.workspace().placement;
        let edit = edit.filter(|edit| *edit != Edit::Batch(Vec::new()));
        let edit = match job.request.live {
            true => edit.map(|edit| surviving(edit, self.workspace().document())),
            false => edit,
        };
        self.command(Command::Landed { label: (!job.is_opening).then_some(job.name), edit });
        // Previews have moved the drawing in ways that no replay sees.
        self.command(Command::Placement(if job.has_camera {
            before
        } else {
            self.workspace().placement
        }));
    }
}
