//! A stretch of time.

/// All times from one to another, both included. Either may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the type says it")]
pub struct Interval {
    pub start: f64,
    pub end: f64,
}

impl Interval {
    /// All time.
    pub const ALWAYS: Self = Self { start: f64::NEG_INFINITY, end: f64::INFINITY };

    /// An open bound becomes the next number inward. An instant stays an instant.
    pub fn with_bounds([start, end]: [f64; 2], is_open: [bool; 2]) -> Self {
        let inner = Self {
            start: if is_open[0] && start.is_finite() { start.next_up() } else { start },
            end: if is_open[1] && end.is_finite() { end.next_down() } else { end },
        };
        if inner.start <= inner.end { inner } else { Self { start, end } }
    }

    /// What [`with_bounds`](Self::with_bounds) makes this of, in the roundest numbers.
    pub fn bounds(self) -> ([f64; 2], [bool; 2]) {
        let is_round = |time: f64| (time * 1000.0).round() / 1000.0 == time;
        let bounds = [(self.start, self.start.next_down()), (self.end, self.end.next_up())].map(
            |(time, outer)| match outer.is_finite() && is_round(outer) && !is_round(time) {
                true => (outer + 0.0, true),
                false => (time, false),
            },
        );
        (bounds.map(|bound| bound.0), bounds.map(|bound| bound.1))
    }

    /// Whether the two have a time in common.
    pub fn meets(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}
