//! The channel between a run's thread and whoever started it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use skein_scene::{Document, DrawingPoint, Edit, Value, VertexId};

use crate::{Error, Parameter, RunFailure};

/// Called, on the run's thread, whenever there is something new to poll for.
pub type Wake = Box<dyn Fn() + Send + Sync>;

/// How a run takes its steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StepMode {
    /// The run goes as fast as it can.
    #[default]
    Straight,
    /// The run shows each step for this long.
    Playing(Duration),
    /// The run waits at its next step, picture or round.
    Paused,
}

/// The importance of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogLevel {
    /// A message of passing interest.
    Note,
    /// Something is not as the person would expect.
    Warning,
    /// A result that the plug-in was run to find out.
    Finding,
}

/// A line of a run's log. Show it with the plug-in's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LogMessage {
    /// The message's importance.
    pub level: LogLevel,
    /// One line of clean text.
    pub text: String,
}

/// The run waits until this is [answered](crate::PluginRun::answer).
#[derive(Clone, Debug, PartialEq)]
pub struct PluginQuestion {
    /// The plug-in that asks, which must be shown.
    pub asker: String,
    /// The answers that the question takes. The `help` is the prompt.
    pub parameter: Parameter,
}

/// A view that a plug-in asks for. A tracked display moves the placement instead of the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraRequest {
    /// Where to look from.
    pub eye: DrawingPoint,
    /// The point to look at, which is not the eye.
    pub target: DrawingPoint,
}

/// A run's news since the last poll.
#[derive(Debug, Default)]
pub struct RunUpdate {
    /// The share of the work that is done.
    pub progress: Option<f64>,
    /// The plug-in's writes so far, as an edit of the snapshot.
    pub preview: Option<Edit>,
    /// The run's current activity. Empty when the last caption no longer holds.
    pub caption: Option<String>,
    /// The log.
    pub messages: Vec<LogMessage>,
    /// The question that the run now waits on.
    pub question: Option<PluginQuestion>,
    /// The view that the plug-in asks for.
    pub camera: Option<CameraRequest>,
    /// How long the host has spent on measures of a graph that was built already.
    pub measuring: Duration,
    /// How the run ended. Nothing follows it.
    pub outcome: Option<Result<Edit, Error>>,
}

/// The person's changes to the document while a live layout runs.
#[derive(Default)]
pub(crate) struct LiveInput {
    pub held: Option<Vec<(VertexId, DrawingPoint)>>,
    pub document: Option<Document>,
}

#[derive(Default)]
pub(crate) struct RunState {
    pub update: RunUpdate,
    /// Whether `update` has been written since it was taken.
    pub is_fresh: bool,
    pub pace: StepMode,
    /// How many steps a paused run may still take.
    pub single_steps: u32,
    /// The parameter of the open question, and then its answer.
    pub asked: Option<Parameter>,
    pub answer: Option<Value>,
    pub live_input: LiveInput,
    /// Whether a live run has been told to end.
    pub is_finishing: bool,
    /// Whether the run has seen this state, and can do nothing until it changes.
    pub is_blocked: bool,
}

#[derive(Default)]
pub(crate) struct RunChannel {
    state: Mutex<RunState>,
    changed: Condvar,
    cancelled: AtomicBool,
    wake: Option<Wake>,
}

impl RunChannel {
    pub fn new(pace: StepMode, wake: Option<Wake>) -> Self {
        Self {
            state: Mutex::new(RunState { pace, ..RunState::default() }),
            wake,
            ..Self::default()
        }
    }

    /// Neither side does anything slow while it holds this.
    pub fn state(&self) -> MutexGuard<'_, RunState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, and lets the other side look at it again.
    pub fn change<T>(&self, change: impl FnOnce(&mut RunState) -> T) -> T {
        let mut state = self.state();
        state.is_blocked = false;
        let outcome = change(&mut state);
        drop(state);
        self.changed.notify_all();
        outcome
    }

    /// Adds to what the next poll will find. What `write` returns is dropped outside the lock.
    pub fn publish<T>(&self, write: impl FnOnce(&mut RunUpdate) -> T) {
        let (_replaced, was_fresh) = {
            let state = &mut *self.state();
            (write(&mut state.update), std::mem::replace(&mut state.is_fresh, true))
        };
        if !was_fresh {
            self.changed.notify_all();
            if let Some(wake) = &self.wake {
                wake();
            }
        }
    }

    pub fn cancel(&self) {
        self.change(|_| self.cancelled.store(true, Ordering::Relaxed));
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Waits until `look` finds something, or the run is cancelled. When it finds nothing, it may
    /// name a time at which to look again.
    pub fn wait<T>(
        &self,
        mut look: impl FnMut(&mut RunState) -> Result<T, Option<Instant>>,
    ) -> Result<T, RunFailure> {
        let mut state = self.state();
        while !self.is_cancelled() {
            state = match look(&mut state) {
                Ok(found) => return Ok(found),
                Err(None) => {
                    state.is_blocked = true;
                    self.changed.wait(state).unwrap_or_else(PoisonError::into_inner)
                }
                Err(Some(time)) => {
                    let left = time.saturating_duration_since(Instant::now());
                    self.changed.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner).0
                }
            };
        }
        Err(RunFailure::Cancelled)
    }
}

impl RunState {
    pub fn take_update(&mut self) -> RunUpdate {
        self.is_fresh = false;
        std::mem::take(&mut self.update)
    }
}
