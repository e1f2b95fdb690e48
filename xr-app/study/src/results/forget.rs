//! Removing a participant from a folder of results.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::ParticipantFolder;
use super::run_record::RunRecord;
use crate::report::{folders_with, is_report};
use crate::{FileError, file_error};

/// What forgetting a participant did.
#[derive(Debug)]
pub struct Forgotten {
    /// Their folder, and the report beside it if there was one.
    pub removed: Vec<PathBuf>,
    /// Reports in the folders above, which may have their results too.
    pub reports: Vec<PathBuf>,
    /// The other folders whose trials have this id. They may be copies, or someone else's.
    pub others: Result<Vec<PathBuf>, FileError>,
}

impl ParticipantFolder {
    /// Deletes the folder of the participant with this `id`, and the report that has their results.
    pub fn forget(results: &Path, id: &str) -> Result<Forgotten, FileError> {
        let path = Self::path(results, id);
        let refuse = |cause: String| Err(file_error(&path, None, cause));
        match RunRecord::read(&path)? {
            None => {
                return refuse(format!(
                    "no run of {id:?} is here; name the folder that `study run -o` was given"
                ));
            }
            Some(run) if run.participant.id != id => {
                return refuse(format!("it holds the results of {:?}", run.participant.id));
            }
            Some(_) if path.is_symlink() => {
                return refuse(
                    "it is a link; name the folder that holds the results themselves".into(),
                );
            }
            Some(_) => {}
        }
        let lock = File::open(path.join(".lock"));
        if lock.as_ref().is_ok_and(|it| matches!(it.try_lock(), Err(TryLockError::WouldBlock))) {
            return refuse("a run is writing these results now; end it first".into());
        }
        drop(lock);
        fs::remove_dir_all(&path).map_err(|error| file_error(&path, None, error))?;
        let (mut removed, page) = (vec![path], results.join("report.html"));
        if fs::read_to_string(&page).is_ok_and(|text| is_report(&text)) {
            fs::remove_file(&page).map_err(|error| file_error(&page, None, error))?;
            removed.push(page);
        }
        let whole = results.canonicalize().unwrap_or_default();
        let above = whole.ancestors().skip(1).map(|folder| folder.join("report.html"));
        let reports =
            above.filter(|it| fs::read_to_string(it).is_ok_and(|it| is_report(&it))).collect();
        Ok(Forgotten { removed, reports, others: folders_with(results, id) })
    }
}
