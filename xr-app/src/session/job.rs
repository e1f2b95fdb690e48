//! A plug-in that runs beside the frame loop.

use skein_interact::Command;
use skein_plugins::{Host, Level, Request, Run};
use skein_scene::{Document, Edit};

use super::Session;

/// How far a plug-in has come.
#[derive(Clone, Debug)]
pub struct Progress {
    /// Its name, or its last caption.
    pub caption: String,
    /// From 0 to 1.
    pub share: f64,
}

pub struct Job {
    run: Run,
    name: String,
    is_opening: bool,
    progress: Progress,
    /// The newest preview, which is kept if the person stops the first layout: it is all there is.
    preview: Option<Edit>,
    is_stopped: std::cell::Cell<bool>,
}

impl Job {
    pub fn layout(snapshot: Document, is_opening: bool) -> Self {
        let request = Request { keep_placed: is_opening, ..Request::default() };
        Self {
            name: request.plugin.clone(),
            progress: Progress {
                caption: format!("Laying out with {}", request.plugin),
                share: 0.0,
            },
            run: Host::for_user().start(request, snapshot, None),
            is_opening,
            preview: None,
            is_stopped: false.into(),
        }
    }

    pub fn is_opening(&self) -> bool {
        self.is_opening
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn stop(&self) {
        self.is_stopped.set(true);
        self.run.cancel();
    }
}

impl Session {
    pub(super) fn poll_job(&mut self) -> anyhow::Result<()> {
        let Some(mut job) = self.job.take() else { return Ok(()) };
        let update = job.run.poll();
        job.progress.share = update.progress.unwrap_or(job.progress.share);
        job.progress.caption = update.caption.unwrap_or(job.progress.caption);
        for message in update.messages {
            let text = format!("[{}] {}", job.name, message.text);
            if message.level == Level::Warning { self.complain(text) } else { self.say(text) }
        }
        let Some(outcome) = update.outcome else {
            if let Some(preview) = update.preview {
                job.preview = job.is_opening.then(|| preview.clone());
                self.interaction.workspace.preview_layout(preview)?;
            }
            self.job = Some(job);
            return Ok(());
        };
        let edit = match outcome {
            Ok(edit) => Some(edit),
            Err(_) if job.is_stopped.get() => {
                self.say(format!("Stopped {}", job.name));
                job.preview
            }
            Err(error) if job.is_opening => {
                return Err(anyhow::Error::new(error).context(self.title.clone()));
            }
            Err(error) => {
                self.complain(error.to_string());
                None
            }
        };
        self.command(Command::Landed { label: (!job.is_opening).then_some(job.name), edit });
        // Previews have moved the drawing in ways that no replay sees.
        self.command(Command::Placement(self.workspace().placement));
        Ok(())
    }
}
