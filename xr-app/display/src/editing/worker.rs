//! A thread that a value is lent to, for work that may take too long to wait for.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

type Job<T> = Box<dyn FnOnce() -> T + Send>;

/// Does one job at a time. A panic in a job is passed on to whoever waits for it.
pub struct Worker<T> {
    jobs: Sender<Job<T>>,
    outcomes: Receiver<T>,
    thread: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn spawn(name: &str) -> std::io::Result<Self> {
        let ((jobs, due), (done, outcomes)) = (mpsc::channel::<Job<T>>(), mpsc::channel());
        let work = move || due.iter().for_each(|job| _ = done.send(job()));
        let thread = Some(thread::Builder::new().name(name.into()).spawn(work)?);
        Ok(Self { jobs, outcomes, thread })
    }

    pub fn start(&self, job: impl FnOnce() -> T + Send + 'static) {
        // If the thread has gone, the next wait says why.
        _ = self.jobs.send(Box::new(job));
    }

    /// The job's outcome, if it comes within the `timeout`.
    pub fn wait(&mut self, timeout: Duration) -> Option<T> {
        match self.outcomes.recv_timeout(timeout) {
            Ok(outcome) => Some(outcome),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => {
                let panic = self.thread.take().and_then(|thread| thread.join().err());
                std::panic::resume_unwind(panic.unwrap_or(Box::new("a worker has gone")))
            }
        }
    }
}
