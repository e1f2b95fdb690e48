//! Starting a run, and steering it from outside.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{mem, thread};

use skein_scene::{Document, DrawingPoint, EdgeId, Edit, VertexId};

use crate::exchange::{Exchange, State};
use crate::sandbox::Sandbox;
use crate::{Error, Failure, Host, Kind, Limits, Pace, Update, Wake, compile};

/// The layout that runs unless another is named.
pub const DEFAULT_LAYOUT: &str = "stress";
/// How often a blocking run reports, short of its end.
const REPORT_EVERY: Duration = Duration::from_millis(50);

/// What to run, and how.
#[derive(Clone, Debug)]
pub struct Request {
    /// A plug-in's name, or the path of its file.
    pub plugin: String,
    /// The kind that it must be of, if any.
    pub kind: Option<Kind>,
    /// Values for parameters and answers to questions, as a person types them.
    pub settings: Vec<(String, String)>,
    /// The same seed gives the same result.
    pub seed: u64,
    /// What the run may take.
    pub limits: Limits,
    /// Consent, for this run, to all the changes that the plug-in declares.
    pub allow: bool,
    /// The same, but only if its file has this hash.
    pub allow_hash: Option<String>,
    /// What the plug-in reads as the selection.
    pub selected_vertices: Vec<VertexId>,
    /// What the plug-in reads as the selection.
    pub selected_edges: Vec<EdgeId>,
    /// How it takes its steps at first.
    pub pace: Pace,
    /// Whether a layout that can stay live does so, until [`Run::finish`].
    pub live: bool,
    /// Whether a layout holds every vertex that has a position, as if it were pinned.
    pub keep_placed: bool,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            plugin: DEFAULT_LAYOUT.into(),
            kind: None,
            settings: Vec::new(),
            seed: 1,
            limits: Limits::default(),
            allow: false,
            allow_hash: None,
            selected_vertices: Vec::new(),
            selected_edges: Vec::new(),
            pace: Pace::Straight,
            live: false,
            keep_placed: false,
        }
    }
}

/// A plug-in at work on its own thread. No method waits for it. Dropping this cancels it.
pub struct Run(Arc<Exchange>);

impl Host {
    /// Starts a run on a snapshot of the document. Finding and compiling the plug-in are part of
    /// the run, so their errors are its outcome.
    pub fn start(&self, request: Request, snapshot: Document, wake: Option<Wake>) -> Run {
        self.spawn(request, Arc::new(snapshot), wake, true)
    }

    /// Runs a plug-in to its end with nobody watching: it takes no steps, shows no previews, and
    /// its questions take their defaults. Returns the edit that undoes it.
    pub fn run(
        &self,
        request: &Request,
        document: &mut Document,
        mut observe: impl FnMut(&Update),
    ) -> Result<Edit, Error> {
        let fail = |failure| Error::Run { name: request.plugin.clone(), failure };
        // Lent rather than copied, as it may be large.
        let lent = Arc::new(mem::take(document));
        let run = self.spawn(request.clone(), lent.clone(), None, false);
        let outcome = loop {
            let due = Instant::now() + REPORT_EVERY;
            let update = run.0.wait(|state| {
                let is_due = state.update.outcome.is_some() || Instant::now() >= due;
                is_due.then(|| state.take_update()).ok_or(Some(due))
            });
            match update.inspect(&mut observe) {
                Ok(Update { outcome: None, .. }) => {}
                Ok(Update { outcome: Some(outcome), .. }) => break outcome,
                Err(failure) => break Err(fail(failure)),
            }
        };
        *document = Arc::unwrap_or_clone(lent);
        document.apply(outcome?).map_err(|refusal| fail(Failure::Failed(refusal.to_string())))
    }

    fn spawn(
        &self,
        request: Request,
        snapshot: Arc<Document>,
        wake: Option<Wake>,
        is_attended: bool,
    ) -> Run {
        let exchange = Arc::new(Exchange::new(request.pace, wake));
        let (run, host, name) = (Run(exchange.clone()), self.clone(), request.plugin.clone());
        let crash =
            |name, cause: &str| Err(Error::Run { name, failure: Failure::Crashed(cause.into()) });
        let work = move || {
            let work = || host.work(&request, snapshot, &exchange, is_attended);
            // A fault of the host's must not leave the editor waiting for an outcome.
            let outcome = panic::catch_unwind(AssertUnwindSafe(work))
                .unwrap_or_else(|_| crash(request.plugin.clone(), "the fault is Skein's own"));
            conclude(&exchange, outcome);
        };
        let builder = thread::Builder::new().name("plug-in".into());
        if let Err(error) = builder.stack_size(8 * compile::STACK_BYTES).spawn(work) {
            conclude(&run.0, crash(name, &format!("it could not be given a thread: {error}")));
        }
        run
    }

    fn work(
        &self,
        request: &Request,
        snapshot: Arc<Document>,
        exchange: &Arc<Exchange>,
        is_attended: bool,
    ) -> Result<Edit, Error> {
        let plugin = self.find(&request.plugin, request.kind)?;
        let manifest = plugin.manifest();
        let name = || manifest.name.clone();
        if let Some(wanted) = request.kind.filter(|&wanted| wanted != manifest.kind) {
            let known = self.names(Some(wanted));
            return Err(Error::WrongKind { name: name(), is: manifest.kind, wanted, known });
        }
        let values = manifest.values(&request.settings);
        let values = values.map_err(|cause| Error::Setting { name: name(), cause })?;
        let is_allowed = request.allow || request.allow_hash.as_deref() == Some(plugin.hash());
        if !is_allowed && !self.has_consent(&plugin)? {
            return Err(Error::NeedsConsent(Box::new(plugin)));
        }
        let caption = |text: &str| exchange.publish(|update| update.caption = Some(text.into()));
        let mut was_compiled = false;
        let starting = || {
            was_compiled = true;
            caption("Compiling");
        };
        let component = self.compile(&plugin, request.limits, || exchange.is_cancelled(), starting);
        if was_compiled {
            caption("");
        }
        let sandbox = Sandbox::new(manifest, request, values, snapshot, exchange, is_attended);
        let edit = component.and_then(|component| sandbox.run(&component));
        edit.map_err(|failure| Error::Run { name: name(), failure })
    }
}

/// Publishes the outcome, in place of whatever it outdates.
fn conclude(exchange: &Exchange, outcome: Result<Edit, Error>) {
    exchange.publish(|update| {
        update.outcome = Some(outcome);
        (update.preview.take(), update.question.take())
    });
    exchange.change(|state| state.asked = None);
}

impl Run {
    /// What is new since the last call.
    pub fn poll(&self) -> Update {
        self.0.change(State::take_update)
    }

    /// Stops the run, whatever it is doing or waiting for. Its outcome is then an error that
    /// [is cancelled](Error::is_cancelled), unless it had ended already.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// How it takes its steps.
    pub fn pace(&self) -> Pace {
        self.0.state().pace
    }

    /// Plays, pauses, or runs on to the end.
    pub fn set_pace(&self, pace: Pace) {
        self.0.change(|state| (state.pace, state.single_steps) = (pace, 0));
    }

    /// Goes on to the next step, and pauses there.
    pub fn single_step(&self) {
        self.0.change(|state| {
            (state.pace, state.single_steps) = (Pace::Paused, state.single_steps + 1)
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
        self.0.change(|state| state.happened.held = Some(vertices));
    }

    /// Gives a live layout the document as it is now committed, as its new snapshot.
    pub fn rebase(&self, snapshot: Document) {
        let _older = self.0.change(|state| state.happened.document.replace(snapshot));
    }

    /// Ends a live layout after its round, with what it has reached as the outcome.
    pub fn finish(&self) {
        self.0.change(|state| (state.is_finishing, state.pace) = (true, Pace::Straight));
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl std::fmt::Debug for Run {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Run")
    }
}
