//! Wayland's word that a window's last picture has been shown. A hidden window never gets it.
//!
//! A driver that is left to wait for it does so while presenting, with no timeout. So on Wayland Skein
//! presents in mailbox mode, and waits here.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A request is given up after this long, since a picture that failed to be presented gets no answer.
const EXPIRY: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct FrameCallback {
    /// When the request that is still open was made.
    requested: Mutex<Option<Instant>>,
    answered: Condvar,
}

impl FrameCallback {
    pub fn request(&self) {
        *self.requested() = Some(Instant::now());
    }

    /// Takes the compositor's answer, and says whether one was awaited.
    pub fn answer(&self) -> bool {
        let was_awaited = self.requested().take().is_some();
        self.answered.notify_all();
        was_awaited
    }

    /// Whether the window wants another picture within the `timeout`.
    pub fn wait(&self, timeout: Duration) -> bool {
        let waited = self.answered.wait_timeout_while(self.requested(), timeout, |it| it.is_some());
        let (requested, _) = waited.unwrap_or_else(PoisonError::into_inner);
        requested.is_none_or(|at| at.elapsed() >= EXPIRY)
    }

    fn requested(&self) -> MutexGuard<'_, Option<Instant>> {
        self.requested.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
