//! How much a guest may send. One who sends more is dropped.

/// The most guests at once.
pub const MAX_GUESTS: usize = 31;
/// The longest message.
pub const MAX_MESSAGE_BYTES: usize = 32 << 20;
/// The most vertices, edges and other parts that the edits of one message add, remove or set.
pub const MAX_PARTS: usize = 5_000_000;
/// The longest name or label, in characters.
pub const MAX_NAME: usize = 40;
/// Others see so many of a person's selected vertices, evenly spread.
pub const MAX_SHOWN_SELECTION: usize = 500;

/// Messages and bytes: what may come in each second, and what may come at once.
const RATE: [f64; 2] = [1000.0, (4 << 20) as f64];
const BURST: [f64; 2] = [8000.0, 3.0 * MAX_MESSAGE_BYTES as f64];

/// A bucket of tokens for one link.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// The share of the limits that it gives.
    share: f64,
    spent: [f64; 2],
    /// In seconds.
    since: f64,
}

impl Allowance {
    /// What a host lets through.
    pub const FULL: Self = Self { share: 1.0, spent: [0.0; 2], since: 0.0 };
    /// What a guest keeps to. That leaves room for all that a stalled network delivers at once.
    pub const CAREFUL: Self = Self { share: 0.5, ..Self::FULL };

    /// Takes a message of so many bytes from it, if there is room for that at `now`.
    pub fn take(&mut self, bytes: usize, now: f64) -> bool {
        let seconds = (now - std::mem::replace(&mut self.since, now)).max(0.0);
        self.spent =
            [0, 1].map(|kind| (self.spent[kind] - seconds * self.share * RATE[kind]).max(0.0));
        let after = [self.spent[0] + 1.0, self.spent[1] + bytes as f64];
        let has_room = (0..2).all(|kind| after[kind] <= self.share * BURST[kind]);
        if has_room {
            self.spent = after;
        }
        has_room
    }
}
