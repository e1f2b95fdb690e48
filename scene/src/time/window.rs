//! The times that are shown.

use serde::{Deserialize, Serialize};

use super::interval::Interval;
use crate::value::is_default;

/// All times from one to another, both included and finite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Window {
    /// The first time.
    pub from: f64,
    /// The last time.
    pub to: f64,
    /// While the window moves: what lives within this much time of it is drawn faintly.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fade: f64,
}

impl Window {
    /// The window between two times, in either order.
    pub fn new(one: f64, other: f64) -> Self {
        let [from, to] = [one.min(other), one.max(other)].map(|it| it.clamp(f64::MIN, f64::MAX));
        Self { from, to, fade: 0.0 }
    }

    /// Its times.
    pub fn interval(self) -> Interval {
        self.widened(0.0)
    }

    /// Its times, with this share of its fade at each side.
    pub fn widened(self, share: f64) -> Interval {
        Interval { start: self.from - self.fade * share, end: self.to + self.fade * share }
    }

    pub(super) fn middle(self) -> f64 {
        self.from.midpoint(self.to)
    }

    pub(crate) fn is_usable(self) -> bool {
        let numbers = [self.from, self.to, self.fade];
        numbers.iter().all(|it| it.is_finite()) && self.from <= self.to && self.fade >= 0.0
    }
}
