//! Why a table is not changed.

use skein_scene::{EditError, Value, ValueError, words};

/// Why a request was refused. Each message names the column, and the first row that is at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The request cannot be carried out.
    #[error("{0}")]
    Refused(String),
    /// A join would replace values, and has not been allowed to.
    #[error("{0}")]
    WouldReplace(String),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl From<ValueError> for Error {
    fn from(cause: ValueError) -> Self {
        Self::Refused(cause.to_string())
    }
}

impl From<EditError> for Error {
    fn from(cause: EditError) -> Self {
        Self::Refused(cause.to_string())
    }
}

/// Returns an [`Error::Refused`] with this message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::Error::Refused(format!($($message)*)))
    };
}
pub(crate) use refuse;

/// A user's text in a message: short, quoted, and without control characters.
pub(crate) fn quote(text: &str) -> String {
    format!("{:?}", words::short(text, 60))
}

/// A value in a message. Only text is quoted, so that `5` and `"5"` can be told apart.
pub(crate) fn show(value: &Value) -> String {
    match value {
        Value::Text(text) | Value::Json(text) => quote(text),
        plain => plain.to_string(),
    }
}

/// The first few of `count` names, with commas between.
pub(crate) fn first_few(names: impl Iterator<Item = String>, count: usize) -> String {
    const MAX_LISTED: usize = 8;
    let listed = Vec::from_iter(names.take(MAX_LISTED)).join(", ");
    if count > MAX_LISTED { listed + ", …" } else { listed }
}
