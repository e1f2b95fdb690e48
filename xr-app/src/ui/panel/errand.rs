//! Reading and writing files beside the frame loop.

use std::thread::{self, JoinHandle};

/// Work on a thread of its own. An `Err` is a message for the person.
pub struct Errand<T>(Option<JoinHandle<Result<T, String>>>);

impl<T: Send + 'static> Errand<T> {
    pub fn start(work: impl FnOnce() -> anyhow::Result<T> + Send + 'static) -> Self {
        Self(Some(thread::spawn(|| work().map_err(|error| format!("{error:#}")))))
    }
}

impl<T> Errand<T> {
    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// Its outcome, once, when it has ended.
    pub fn poll(&mut self) -> Option<Result<T, String>> {
        self.0.as_ref()?.is_finished().then(|| self.wait())?
    }

    /// Waits for its outcome, unless that has been taken.
    pub fn wait(&mut self) -> Option<Result<T, String>> {
        Some(self.0.take()?.join().unwrap_or_else(|_| Err("the work on the file failed".into())))
    }
}
