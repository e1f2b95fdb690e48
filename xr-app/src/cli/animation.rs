//! A plug-in's run, step by step, for a film.

use std::sync::mpsc;

use anyhow::anyhow;
use skein_plugins::{PluginHost, RunRequest, StepMode};
use skein_scene::{Document, Edit};

/// After this many steps the plug-in runs on to its end unwatched.
const MOST_STEPS: usize = 2000;

/// The edit of `document` that shows each step, and last the one that is the result.
pub fn steps(request: RunRequest, document: &Document) -> anyhow::Result<Vec<Edit>> {
    let (wake, woken) = mpsc::channel();
    let wake = Box::new(move || wake.send(()).unwrap_or_default());
    let run = PluginHost::for_user().start(
        RunRequest { pace: StepMode::Paused, ..request },
        document.clone(),
        Some(wake),
    );
    let mut steps = Vec::new();
    loop {
        woken.recv()?;
        let update = run.poll();
        if let Some(outcome) = update.outcome {
            steps.push(outcome?);
            return Ok(steps);
        }
        if let Some(question) = update.question {
            run.answer(&question.parameter.default.to_string()).map_err(|cause| anyhow!(cause))?;
        }
        if let Some(preview) = update.preview {
            steps.push(preview);
            if steps.len() < MOST_STEPS {
                run.single_step()
            } else {
                run.set_pace(StepMode::Straight)
            }
        }
    }
}
