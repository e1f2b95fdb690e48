//! What went wrong, and where.

use std::fmt::{self, Display};

use skein_scene::{EditError, ValueError};

/// A file that could not be read or written.
#[derive(Debug, thiserror::Error)]
pub struct Error {
    /// The file's name.
    pub file: String,
    /// The line and the column, counted from 1, if the fault has a place.
    pub place: Option<(usize, usize)>,
    /// What is wrong, and what to do about it.
    pub cause: String,
}

impl Error {
    pub(crate) fn new(file: impl Display, cause: impl Display) -> Self {
        Self { file: file.to_string(), place: None, cause: cause.to_string() }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, cause, .. } = self;
        match self.place {
            Some((line, 1)) => write!(formatter, "{file}, line {line}: {cause}"),
            Some((line, column)) => {
                write!(formatter, "{file}, line {line}, column {column}: {cause}")
            }
            None => write!(formatter, "{file}: {cause}"),
        }
    }
}

pub(crate) type Parsed<T = ()> = Result<T, Fault>;

/// A reader's error or warning. Readers work on slices of the file's text, so a slice's address
/// is its place, and nobody counts lines until there is something to report.
#[derive(Debug)]
pub(crate) struct Fault {
    address: Option<usize>,
    cause: String,
}

impl Fault {
    /// A fault of the file as a whole.
    pub fn new(cause: impl Display) -> Self {
        Self { address: None, cause: cause.to_string() }
    }

    /// A fault where `place`, a slice of the file's text, begins.
    pub fn at(place: &str, cause: impl Display) -> Self {
        Self::new(cause).or_at(place)
    }

    /// Gives it a place if it has none.
    pub fn or_at(self, place: &str) -> Self {
        Self { address: self.address.or(Some(place.as_ptr().addr())), ..self }
    }

    /// Moves a fault in `copy`, a mended copy of `text`, to the same line of `text`.
    pub fn on_same_line(self, copy: &str, text: &str) -> Self {
        let Error { place, cause, .. } = self.locate("", copy);
        match place.and_then(|(line, _)| text.split('\n').nth(line - 1)) {
            Some(line) => Self::at(line, cause),
            None => Self::new(cause),
        }
    }

    pub fn locate(self, file: &str, text: &str) -> Error {
        let offset = self.address.and_then(|address| address.checked_sub(text.as_ptr().addr()));
        let place = offset.and_then(|offset| text.get(..offset)).map(|before| {
            let line = before.rsplit('\n').next().unwrap_or_default();
            (before.matches('\n').count() + 1, line.chars().count() + 1)
        });
        Error { file: file.to_owned(), place, cause: self.cause }
    }
}

impl From<EditError> for Fault {
    fn from(error: EditError) -> Self {
        Self::new(error)
    }
}

impl From<ValueError> for Fault {
    fn from(error: ValueError) -> Self {
        Self::new(error)
    }
}

/// A file's text in a message: quoted, on one line, and cut short.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Returns a [`Fault`] at a place, with a formatted cause.
macro_rules! fail {
    ($place:expr, $($cause:tt)+) => {
        return Err($crate::error::Fault::at($place, format_args!($($cause)+)))
    };
}
pub(crate) use fail;
