//! Work beside the frame loop.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::anyhow;

/// Where slow work runs.
pub trait Executor: Send + Sync {
    /// Starts `work`, and does not wait for it.
    fn spawn(&self, work: Box<dyn FnOnce() + Send>);

    /// Runs what has been put off, as someone is about to wait for it.
    fn run_pending(&self) {}
}

/// Gives each piece of work a thread.
pub struct Threads;

impl Executor for Threads {
    fn spawn(&self, work: Box<dyn FnOnce() + Send>) {
        skein_view::background::spawn(work);
    }
}

/// Work that has been started, and will have an outcome.
pub struct Task<T> {
    outcome: Receiver<anyhow::Result<T>>,
    executor: Arc<dyn Executor>,
}

impl<T: Send + 'static> Task<T> {
    /// Starts `work`.
    pub fn spawn(
        executor: &Arc<dyn Executor>,
        work: impl FnOnce() -> anyhow::Result<T> + Send + 'static,
    ) -> Self {
        let (sender, outcome) = mpsc::channel();
        executor.spawn(Box::new(move || _ = sender.send(work())));
        Self { outcome, executor: executor.clone() }
    }

    /// The outcome, if the work has ended. The task is of no use after that.
    pub fn poll(&self) -> Option<anyhow::Result<T>> {
        match self.outcome.try_recv() {
            Ok(outcome) => Some(outcome),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(crashed())),
        }
    }

    /// Waits for the outcome.
    pub fn wait(&self) -> anyhow::Result<T> {
        self.executor.run_pending();
        self.outcome.recv().unwrap_or_else(|_| Err(crashed()))
    }
}

fn crashed() -> anyhow::Error {
    anyhow!("the work failed, by a fault of Skein's own")
}

type Job<S> = Box<dyn FnOnce(&mut S) + Send>;

/// Runs jobs one after another on a state, such as an open file. It has a thread only while it has
/// jobs.
pub(crate) struct SerialQueue<S> {
    shared: Arc<Mutex<Shared<S>>>,
    executor: Arc<dyn Executor>,
    /// The task that last took the state.
    runner: Option<Task<()>>,
}

struct Shared<S> {
    /// `None` while a task has it.
    state: Option<S>,
    jobs: VecDeque<Job<S>>,
}

impl<S: Send + 'static> SerialQueue<S> {
    pub fn new(executor: &Arc<dyn Executor>, state: S) -> Self {
        let shared = Arc::new(Mutex::new(Shared { state: Some(state), jobs: VecDeque::new() }));
        Self { shared, executor: executor.clone(), runner: None }
    }

    pub fn push(&mut self, job: impl FnOnce(&mut S) + Send + 'static) {
        let mut shared = lock(&self.shared);
        shared.jobs.push_back(Box::new(job));
        let Some(mut state) = shared.state.take() else { return };
        drop(shared);
        let queue = self.shared.clone();
        self.runner = Some(Task::spawn(&self.executor, move || {
            loop {
                let mut shared = lock(&queue);
                let Some(job) = shared.jobs.pop_front() else {
                    shared.state = Some(state);
                    return Ok(());
                };
                drop(shared);
                job(&mut state);
            }
        }));
    }

    /// The task that ends when every job so far is done, unless they are known to be.
    pub fn take_runner(&mut self) -> Option<Task<()>> {
        self.runner.take()
    }

    /// Waits until every job is done.
    pub fn wait(&mut self) -> anyhow::Result<()> {
        self.take_runner().map_or(Ok(()), |runner| runner.wait())
    }
}

fn lock<S>(shared: &Mutex<Shared<S>>) -> MutexGuard<'_, Shared<S>> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
