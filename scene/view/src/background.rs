//! Work on a snapshot of a drawing, beside the frames.

use std::thread::{self, JoinHandle};

use skein_scene::Document;
use thread_priority::ThreadPriority;

use crate::figure::Figure;

/// A pass over this many vertices and edges takes a few milliseconds, which a frame can spare.
const MAX_ELEMENTS_IN_A_FRAME: usize = 10_000;
/// Somewhat below normal, on a scale from 0 to 99.
const PRIORITY: u8 = 35;

/// Starts a thread that gives way to the frames' own when there are too few cores for both.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    thread::spawn(move || {
        give_way();
        work()
    })
}

/// Runs long parallel work on threads of its own, since all else would queue behind it in the
/// common pool. They give way too.
pub fn on_own_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().start_handler(|_| give_way()).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

fn give_way() {
    let priority = PRIORITY.try_into().map(ThreadPriority::Crossplatform);
    let _refused = priority.map(ThreadPriority::set_for_current);
}

/// Whether a pass over all of a document would hold up a frame.
pub fn is_large(document: &Document) -> bool {
    document.vertex_slots() + document.edge_slots() > MAX_ELEMENTS_IN_A_FRAME
}

/// Something that another thread is making from a drawing. Dropping it waits for that thread.
#[derive(Debug)]
pub struct Task<T>(Option<JoinHandle<T>>);

impl<T: Send + 'static> Task<T> {
    /// Starts `work` on the drawing as it is now.
    pub fn start(
        document: &Document,
        figure: &Figure,
        work: impl FnOnce(&Document, &Figure) -> T + Send + 'static,
    ) -> Self {
        let (document, figure) = (document.clone(), figure.clone());
        Self(Some(spawn(move || work(&document, &figure))))
    }

    /// What was made, once and only when it is ready. A panic of the work is passed on.
    pub fn poll(&mut self) -> Option<T> {
        let outcome = self.0.take_if(|thread| thread.is_finished())?.join();
        Some(outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        if let Some(thread) = self.0.take() {
            let _unwanted = thread.join();
        }
    }
}
