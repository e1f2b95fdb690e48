//! A numbered log that any number of readers follow, each at its own pace.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// The log keeps no more than this many bytes of entries, apart from its newest.
const MAX_BYTES: usize = 32 << 20;
const MAX_ENTRIES: usize = 4096;

/// Entries in the order of their numbers. The oldest are dropped, so a reader that stays away
/// costs no memory. When it comes back it is told to start anew from the present state.
///
/// A clone shares the entries, and takes the same cursors. Only one of the two may be added to.
#[derive(Debug)]
pub struct Log<T> {
    /// No other log of this process has it.
    identity: u64,
    /// Each entry with its size in bytes.
    entries: Arc<VecDeque<(Arc<T>, usize)>>,
    /// The number of the first of `entries`.
    first: u64,
    bytes: usize,
}

/// How far a reader has come in one [`Log`]. The default one has read nothing of any log.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    log: u64,
    /// The number of the next entry to read.
    next: u64,
}

impl Cursor {
    /// Whether both cursors are in the same log, and so follow the same document.
    pub fn shares_log(&self, other: &Self) -> bool {
        self.log == other.log
    }
}

impl<T> Default for Log<T> {
    fn default() -> Self {
        static LOGS: AtomicU64 = AtomicU64::new(1);
        let identity = LOGS.fetch_add(1, Ordering::Relaxed);
        Self { identity, entries: Arc::default(), first: 0, bytes: 0 }
    }
}

impl<T> Clone for Log<T> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), ..*self }
    }
}

impl<T> Log<T> {
    /// The cursor of a reader that has seen everything.
    pub fn end(&self) -> Cursor {
        Cursor { log: self.identity, next: self.first + self.entries.len() as u64 }
    }

    /// Appends an entry that takes about this many bytes.
    pub fn push(&mut self, entry: T, bytes: usize) {
        let entries = Arc::make_mut(&mut self.entries);
        while self.bytes > MAX_BYTES || entries.len() >= MAX_ENTRIES {
            self.bytes -= entries.pop_front().map_or(0, |(_, bytes)| bytes);
            self.first += 1;
        }
        entries.push_back((entry.into(), bytes));
        self.bytes += bytes;
    }

    /// How many entries it has ever had.
    pub fn count(&self) -> u64 {
        self.end().next
    }

    /// The entries after the first so many, unless some of them have been dropped.
    pub fn after(&self, count: u64) -> Option<impl Iterator<Item = &T>> {
        let start = count.checked_sub(self.first).filter(|_| count <= self.count())?;
        Some(self.entries.range(start as usize..).map(|(entry, _)| &**entry))
    }

    /// Counts an entry that it does not keep, so that every reader has to start anew.
    pub fn skip(&mut self) {
        (self.first, self.entries, self.bytes) = (self.count() + 1, Arc::default(), 0);
    }

    /// The entries that the cursor has not passed, and moves it to the end.
    ///
    /// `None` means that the reader must start anew: entries that it had not read have been
    /// dropped, or its cursor was in another log.
    pub fn read(&self, cursor: &mut Cursor) -> Option<impl Iterator<Item = &T> + use<'_, T>> {
        let Cursor { log, next } = std::mem::replace(cursor, self.end());
        self.after(next).filter(|_| log == self.identity)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(log: &Log<u32>, cursor: &mut Cursor) -> Option<Vec<u32>> {
        log.read(cursor).map(|entries| entries.copied().collect())
    }

    #[test]
    fn each_reader_gets_every_entry_once_or_is_told_to_start_anew() {
        let mut log = Log::default();
        let (mut quick, mut slow, mut stranger) =
            (log.end(), log.end(), Log::<u32>::default().end());
        log.push(1, 10);
        assert_eq!(read(&log, &mut quick), Some(vec![1]));
        log.push(2, MAX_BYTES + 1);
        assert_eq!(read(&log, &mut quick), Some(vec![2]));
        assert_eq!(read(&log, &mut slow.clone()), Some(vec![1, 2]));
        assert_eq!(read(&log, &mut stranger), None);

        log.push(3, 10);
        assert_eq!((read(&log, &mut quick), read(&log, &mut slow)), (Some(vec![3]), None));
        assert_eq!(read(&log, &mut slow), Some(vec![]));
        assert_eq!(log.bytes, 10);
    }
}
