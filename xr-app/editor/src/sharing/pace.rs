//! How often something is sent of which only the newest matters.

use std::sync::Arc;

use skein_scene::{Author, Edit, Store};

/// In seconds.
const LEAST_GAP: f64 = 0.04;

/// What was last sent of one thing, and when the next may be.
pub struct Paced<T> {
    told: T,
    due: f64,
}

impl<T: Default> Default for Paced<T> {
    fn default() -> Self {
        Self { told: T::default(), due: f64::NEG_INFINITY }
    }
}

impl<T: PartialEq + Clone> Paced<T> {
    /// Whether `value` is to be sent at `now`. If so, it counts as sent.
    pub fn is_news(&mut self, value: &T, now: f64) -> bool {
        let is_news = now >= self.due && self.told != *value;
        if is_news {
            (self.told, self.due) = (value.clone(), now + LEAST_GAP);
        }
        is_news
    }

    /// Holds the next back for so many seconds more, as this one was large.
    pub fn delay(&mut self, seconds: f64) {
        self.due += seconds;
    }

    /// What was last sent.
    pub fn told(&self) -> &T {
        &self.told
    }
}

/// A preview, which is another whenever it is shown anew.
#[derive(Clone, Default)]
pub struct Shown(pub Option<Arc<Edit>>);

impl Shown {
    pub fn of(store: &Store, author: Author) -> Self {
        Self(store.previews().find(|it| it.0 == author).map(|it| it.1.clone()))
    }

    pub fn bytes(&self) -> f64 {
        self.0.as_ref().map_or(0.0, |edit| edit.bytes() as f64)
    }
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }
}
