//! A plug-in's run, step by step, for a film.

use std::sync::mpsc::{self, Receiver};

use anyhow::{anyhow, ensure};
use skein_plugins::{PluginHost, PluginRun, RunRequest, StepMode};
use skein_scene::{Document, Edit};

/// A run that has been through once. Each step is an edit of the whole drawing, so all of them may
/// not fit in memory: the plug-in, whose steps its input and seed fix, runs again for the film.
pub struct Animation {
    host: PluginHost,
    request: RunRequest,
    start: Document,
    /// One for each step, and one for the result.
    frame_count: usize,
}

impl Animation {
    /// Runs the plug-in, and leaves its result in the `document`.
    pub fn new(
        host: PluginHost,
        request: RunRequest,
        document: &mut Document,
    ) -> anyhow::Result<Self> {
        let start = document.clone();
        let mut run = SteppedRun::start(&host, &request, &start);
        let mut frame_count = 0;
        loop {
            let (edit, is_result) = run.next_frame()?;
            frame_count += 1;
            if is_result {
                document.apply(&edit)?;
                return Ok(Self { host, request, start, frame_count });
            }
        }
    }

    /// The drawing at each step, and last the result.
    pub fn frames(self) -> impl ExactSizeIterator<Item = anyhow::Result<Document>> {
        let mut run = SteppedRun::start(&self.host, &self.request, &self.start);
        (0..self.frame_count).map(move |index| {
            let (edit, is_result) = run.next_frame()?;
            let is_last = index + 1 == self.frame_count;
            ensure!(is_result == is_last, "{} changed while it was filmed", self.request.plugin);
            let mut document = self.start.clone();
            document.apply(&edit)?;
            Ok(document)
        })
    }
}

/// A paused run, whose questions take their defaults.
struct SteppedRun {
    run: PluginRun,
    woken: Receiver<()>,
}

impl SteppedRun {
    fn start(host: &PluginHost, request: &RunRequest, document: &Document) -> Self {
        let (wake, woken) = mpsc::channel();
        let wake = Box::new(move || wake.send(()).unwrap_or_default());
        let request = RunRequest { pace: StepMode::Paused, ..request.clone() };
        Self { run: host.start(request, document.clone(), Some(wake)), woken }
    }

    /// The edit of the snapshot that shows the next step, and whether that is the result.
    fn next_frame(&mut self) -> anyhow::Result<(Edit, bool)> {
        loop {
            self.woken.recv()?;
            let update = self.run.poll();
            if let Some(outcome) = update.outcome {
                return Ok((outcome?, true));
            } else if let Some(question) = update.question {
                let default = question.parameter.default.to_string();
                self.run.answer(&default).map_err(|cause| anyhow!(cause))?;
            } else if let Some(preview) = update.preview {
                self.run.single_step();
                return Ok((preview, false));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use skein_scene::Builder;

    use super::*;

    #[test]
    fn a_long_run_has_a_frame_for_every_step() {
        let mut builder = Builder::default();
        for number in 0..2050 {
            builder.vertex(&number.to_string());
        }
        let host = PluginHost { data: None, cache: None, ..PluginHost::for_user() };
        let request = RunRequest { plugin: "moment-curve".into(), ..RunRequest::default() };
        let animation = Animation::new(host, request, &mut builder.finish()).unwrap();
        let placed = |frame: anyhow::Result<Document>| {
            let frame = frame.unwrap();
            frame.vertices().filter(|&vertex| frame.position(vertex).is_some()).count()
        };
        assert!(animation.frames().map(placed).eq((1..=2050).chain([2050])));
    }
}
