//! The way to one other machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

/// Tells one link from all others.
pub type LinkId = u64;

/// Takes messages without ever waiting. The link closes when its last clone is dropped.
#[derive(Debug)]
pub struct Link<M> {
    sender: Sender<M>,
    backlog: Arc<AtomicUsize>,
}

/// The end of a [`Link`] that writes its messages out.
#[derive(Debug)]
pub struct Outbox<M> {
    receiver: Receiver<M>,
    backlog: Arc<AtomicUsize>,
}

impl<M> Link<M> {
    /// Both ends.
    pub fn new() -> (Self, Outbox<M>) {
        let ((sender, receiver), backlog) = (mpsc::channel(), Arc::<AtomicUsize>::default());
        (Self { sender, backlog: backlog.clone() }, Outbox { receiver, backlog })
    }

    /// Queues a message. If the link has closed, an event says so.
    pub fn send(&self, message: M) {
        self.backlog.fetch_add(1, Ordering::Relaxed);
        let _closed = self.sender.send(message);
    }

    /// How many messages are not written yet.
    pub fn backlog(&self) -> usize {
        self.backlog.load(Ordering::Relaxed)
    }
}

impl<M> Clone for Link<M> {
    fn clone(&self) -> Self {
        Self { sender: self.sender.clone(), backlog: self.backlog.clone() }
    }
}

impl<M> Outbox<M> {
    /// Gives the next message to `write`, if one comes within the `timeout`.
    pub fn write_next<T>(
        &self,
        timeout: Duration,
        write: impl FnOnce(M) -> T,
    ) -> Result<T, RecvTimeoutError> {
        let outcome = write(self.receiver.recv_timeout(timeout)?);
        self.backlog.fetch_sub(1, Ordering::Relaxed);
        Ok(outcome)
    }
}
