//! Starting a run, and steering it from outside.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use skein_scene::{Document, DrawingPoint, Edit, VertexId};

use crate::channel::{RunChannel, RunState};
use crate::sandbox::Sandbox;
use crate::{
    Error, PluginHost, PluginKind, RunFailure, RunRequest, RunUpdate, StepMode, Wake, compile,
};

/// How often a blocking run reports, short of its end.
const REPORT_EVERY: Duration = Duration::from_millis(50);

/// A plug-in at work on its own thread. No method waits for it. Dropping this cancels it.
pub struct PluginRun(Arc<RunChannel>);

impl PluginHost {
    /// Starts a run on a snapshot of the document. Finding and compiling the plug-in are part of
    /// the run, so their errors are its outcome.
    pub fn start(&self, request: RunRequest, snapshot: Document, wake: Option<Wake>) -> PluginRun {
        self.spawn(request, Arc::new(snapshot), wake, true)
    }

    /// Runs a plug-in to its end with nobody watching: it takes no steps, shows no previews, and
    /// its questions take their defaults. Returns the edit that undoes it.
    pub fn run(
        &self,
        request: &RunRequest,
        document: &mut Document,
        mut observe: impl FnMut(&RunUpdate),
    ) -> Result<Edit, Error> {
        let fail = |failure| Error::Run { name: request.plugin.clone(), failure };
        let run = self.spawn(request.clone(), Arc::new(document.clone()), None, false);
        let outcome = loop {
            let due = Instant::now() + REPORT_EVERY;
            let update = run.0.wait(|state| {
                let is_due = state.update.outcome.is_some() || Instant::now() >= due;
                is_due.then(|| state.take_update()).ok_or(Some(due))
            });
            match update.inspect(&mut observe) {
                Ok(RunUpdate { outcome: None, .. }) => {}
                Ok(RunUpdate { outcome: Some(outcome), .. }) => break outcome,
                Err(failure) => break Err(fail(failure)),
            }
        };
        document.apply(&outcome?).map_err(|refusal| fail(RunFailure::Failed(refusal.to_string())))
    }

    fn spawn(
        &self,
        request: RunRequest,
        snapshot: Arc<Document>,
        wake: Option<Wake>,
        is_interactive: bool,
    ) -> PluginRun {
        let channel = Arc::new(RunChannel::new(request.pace, wake));
        let (run, host, name) = (PluginRun(channel.clone()), self.clone(), request.plugin.clone());
        let crash = |name, cause: &str| {
            Err(Error::Run { name, failure: RunFailure::Crashed(cause.into()) })
        };
        let work = move || {
            let work = || host.work(&request, snapshot, &channel, is_interactive);
            // A fault of the host's must not leave the editor waiting for an outcome.
            let outcome = panic::catch_unwind(AssertUnwindSafe(work))
                .unwrap_or_else(|_| crash(request.plugin.clone(), "the fault is Skein's own"));
            conclude(&channel, outcome);
        };
        let builder = thread::Builder::new().name("plug-in".into());
        if let Err(error) = builder.stack_size(8 * compile::STACK_BYTES).spawn(work) {
            conclude(&run.0, crash(name, &format!("it could not be given a thread: {error}")));
        }
        run
    }

    fn work(
        &self,
        request: &RunRequest,
        snapshot: Arc<Document>,
        channel: &Arc<RunChannel>,
        is_interactive: bool,
    ) -> Result<Edit, Error> {
        let plugin = self.find(
            &request.plugin,
            request.kind.unwrap_or(request.presumed_kind),
            request.kind,
        )?;
        let manifest = plugin.manifest();
        let name = || manifest.name.clone();
        if let Some(wanted) = request.kind.filter(|&wanted| wanted != manifest.kind) {
            let known = self.names(Some(wanted));
            return Err(Error::WrongKind { name: name(), is: manifest.kind, wanted, known });
        }
        if manifest.kind == PluginKind::Technique {
            let cause = format!(
                "it is a technique; try it with `skein view --technique {}`",
                request.plugin
            );
            return Err(Error::Setting { name: name(), cause });
        }
        let values = manifest.values(&request.settings);
        let values = values.map_err(|cause| Error::Setting { name: name(), cause })?;
        let is_allowed = request.allow
            || request.allow_hash.as_deref() == Some(plugin.hash())
            || manifest.changes.is_subset(&request.allow_changes);
        if !is_allowed && !self.has_consent(&plugin)? {
            return Err(Error::NeedsConsent(Box::new(plugin)));
        }
        let caption = |text: &str| channel.publish(|update| update.caption = Some(text.into()));
        let mut was_compiled = false;
        let starting = |doing: &str| {
            was_compiled = true;
            caption(doing);
        };
        let component = self.compile(&plugin, request.limits, || channel.is_cancelled(), starting);
        if was_compiled {
            caption("");
        }
        let sandbox = Sandbox::new(&plugin, request, values, snapshot, channel, is_interactive);
        let edit = component.and_then(|component| sandbox.run(&component));
        edit.map_err(|failure| Error::Run { name: name(), failure })
    }
}

/// Publishes the outcome, in place of whatever it outdates.
fn conclude(channel: &RunChannel, outcome: Result<Edit, Error>) {
    channel.publish(|update| {
        update.outcome = Some(outcome);
        (update.preview.take(), update.question.take())
    });
    channel.change(|state| state.asked = None);
}

impl PluginRun {
    /// The run's news since the last call.
    pub fn poll(&self) -> RunUpdate {
        let has_news = self.0.state().is_fresh;
        if has_news { self.0.change(RunState::take_update) } else { RunUpdate::default() }
    }

    /// Whether all the run's news has been polled, and it will do no more until it is told to: it
    /// is paused, has asked a question, or is a live layout at rest.
    pub fn is_waiting(&self) -> bool {
        let state = self.0.state();
        state.is_blocked && !state.is_fresh
    }

    /// Stops the run, whatever it is doing or waiting for. Its outcome is then an error that
    /// [is cancelled](Error::is_cancelled), unless it had ended already.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// The current step mode.
    pub fn pace(&self) -> StepMode {
        self.0.state().pace
    }

    /// Plays, pauses, or runs on to the end.
    pub fn set_pace(&self, pace: StepMode) {
        self.0.change(|state| (state.pace, state.single_steps) = (pace, 0));
    }

    /// Goes on to the next step, and pauses there.
    pub fn single_step(&self) {
        self.0.change(|state| {
            (state.pace, state.single_steps) = (StepMode::Paused, state.single_steps + 1)
        });
    }

    /// Answers the open question with what the person typed or chose. If that is no answer to it,
    /// this says why, and the question stays open.
    pub fn answer(&self, text: &str) -> Result<(), String> {
        self.0.change(|state| {
            state.answer = Some(state.asked.as_ref().ok_or("there is no question")?.parse(text)?);
            state.asked = None;
            Ok(())
        })
    }

    /// Tells a live layout which vertices are in a hand, and where. An empty list lets go.
    pub fn hold(&self, vertices: Vec<(VertexId, DrawingPoint)>) {
        self.0.change(|state| state.live_input.held = Some(vertices));
    }

    /// Gives a live layout the document as it is now committed, as its new snapshot.
    pub fn rebase(&self, snapshot: Document) {
        let _older = self.0.change(|state| state.live_input.document.replace(snapshot));
    }

    /// Ends a live layout after its round, with what it has reached as the outcome.
    pub fn finish(&self) {
        self.0.change(|state| (state.is_finishing, state.pace) = (true, StepMode::Straight));
    }
}

impl Drop for PluginRun {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl std::fmt::Debug for PluginRun {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("PluginRun")
    }
}
