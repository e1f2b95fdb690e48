//! An error in a file, with its place.

use std::fmt;
use std::path::{Path, PathBuf};

/// A rig, a recording or a table of points that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FileError {
    /// The file.
    pub path: PathBuf,
    /// Counted from 1, or `None` if the fault is the whole file's.
    pub line: Option<usize>,
    /// The cause, in words for the user.
    pub cause: String,
}

impl FileError {
    pub(crate) fn new(path: &Path, line: Option<usize>, cause: impl fmt::Display) -> Self {
        Self { path: path.to_owned(), line, cause: cause.to_string() }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { path, line, cause } = self;
        match line {
            Some(line) => write!(formatter, "{}, line {line}: {cause}", path.display()),
            None => write!(formatter, "{}: {cause}", path.display()),
        }
    }
}
