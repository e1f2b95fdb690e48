//! What takes a pass over a whole drawing to make, and so may be made beside the frames.

use skein_render::Urgency;
use skein_scene::Document;
use skein_view::Drawing;
use skein_view::background::{self, Task};
use skein_view::figure::Figure;

#[derive(Default)]
pub struct Derived<T> {
    /// The newest that is ready.
    pub value: T,
    pub is_stale: bool,
    task: Option<Task<T>>,
    /// Whether what the `task` makes has been overtaken.
    is_abandoned: bool,
}

impl<T: Default + Send + 'static> Derived<T> {
    /// Drops the value, as it is of another drawing.
    pub fn forget(&mut self) {
        (self.value, self.is_stale, self.is_abandoned) = (T::default(), true, true);
    }

    /// Whether a newer value is still to come.
    pub fn is_behind(&self) -> bool {
        self.is_stale || self.task.is_some()
    }

    /// Makes a stale value anew, or goes on with that.
    pub fn refresh(
        &mut self,
        drawing: &Drawing,
        urgency: Urgency,
        derive: fn(&Document, &Figure) -> T,
    ) {
        if let Some(value) = self.task.as_mut().and_then(Task::poll) {
            self.task = None;
            if !self.is_abandoned {
                self.value = value;
            }
        }
        let (document, figure) = (drawing.document(), drawing.figure());
        if !self.is_stale {
            return;
        }
        if urgency == Urgency::Exact || !background::is_large(document) {
            (self.value, self.is_stale, self.is_abandoned) =
                (derive(document, figure), false, true);
        } else if self.task.is_none() {
            self.task = Some(Task::start(document, figure, derive));
            (self.is_stale, self.is_abandoned) = (false, false);
        }
    }
}
