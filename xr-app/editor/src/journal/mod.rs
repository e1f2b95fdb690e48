//! Unsaved work, kept on disk against a crash.
//!
//! A journal is a folder that only its user can enter:
//!
//! | File | Holds |
//! |---|---|
//! | `base.snapshot` | The document as it was when the journal began. In version 1, `base.skein` |
//! | `edits.jsonl` | A header, then a line for each edit and each save since |
//! | `index.json` | The files that the journal is about, so that opening one reads no other's journal |
//!
//! The running program holds a lock on the edits, so a journal that can be locked was left behind.

mod format;
mod left_behind;
mod writer;

pub use self::left_behind::LeftBehind;
pub use self::writer::Journal;
