//! Closing what may hang, such as an OpenXR instance or a window's swapchain, beside the frame loop.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, TryRecvError};
use std::time::Duration;

/// How long the program waits at its end, when all work has been saved.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(10);

/// A thread that closes something. Dropping this waits for it, but not for ever.
pub struct Closing {
    what: &'static str,
    /// Nothing is sent: the thread's end disconnects it.
    ended: Receiver<()>,
}

impl Closing {
    pub fn start(what: &'static str, close: impl FnOnce() + Send + 'static) -> Self {
        let (alive, ended) = mpsc::channel();
        std::thread::spawn(move || {
            close();
            drop(alive);
        });
        Self { what, ended }
    }

    pub fn is_done(&self) -> bool {
        self.ended.try_recv() == Err(TryRecvError::Disconnected)
    }
}

impl Drop for Closing {
    fn drop(&mut self) {
        if self.ended.recv_timeout(CLOSE_TIMEOUT) == Err(RecvTimeoutError::Timeout) {
            tracing::warn!("{} does not close, and is left as it is", self.what);
        }
    }
}
