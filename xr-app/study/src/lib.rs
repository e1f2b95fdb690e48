//! Studies of interaction techniques, from a study file to a report.
//!
//! A [`Study`] gives each [`Participant`] a schedule. A [`Runner`] takes them through it: it is
//! given input frames and the time, drives the editor's own techniques, and hands out [`ResultRecord`]s.
//! A [`ParticipantFolder`] keeps those, and a [`StudyReport`] analyses them. Only the study's reader, the folder
//! and the report touch files, and nothing here knows of a GPU, a device or a clock.

pub mod card;
pub mod design;
mod paging;
mod random;
mod report;
mod results;
mod runner;
mod simulate;
mod statistics;
pub mod task;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use design::{Participant, Study};
pub use report::{ReportOptions, StudyReport};
pub use results::{Forgotten, ParticipantFolder, ResultRecord, StudyProgress};
pub use runner::{OperatorDecision, Runner, Stimulus};
pub use simulate::SimulatedParticipant;
pub use skein_devices::FileError;

/// The newest version of the study file, and of a participant's folder.
const VERSION: u32 = 1;

fn file_error(path: &Path, line: Option<usize>, cause: impl ToString) -> FileError {
    FileError { path: path.to_owned(), line, cause: cause.to_string() }
}

/// Refuses a file of a later version than this program's.
fn check_version(path: &Path, version: u64) -> Result<(), FileError> {
    if version <= u64::from(VERSION) {
        return Ok(());
    }
    let cause = format!(
        "this has version {version}, and this Skein reads up to version {VERSION}: \
         it needs a newer Skein"
    );
    Err(file_error(path, None, cause))
}

/// A text file as editors and spreadsheets save it.
fn read_text(path: &Path) -> Result<String, FileError> {
    let bytes = std::fs::read(path).map_err(|error| file_error(path, None, error))?;
    Ok(skein_text::decode(&bytes, None).0.replace("\r\n", "\n").replace('\r', "\n"))
}
