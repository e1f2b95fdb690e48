//! The kernels' errors.

/// Why a kernel gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// An argument is wrong.
    #[error("{0}")]
    Argument(String),
    /// [`ShouldStop`](crate::ShouldStop) said yes.
    #[error("it was stopped")]
    Stopped,
}

pub(crate) fn require(condition: bool, otherwise: impl FnOnce() -> String) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::Argument(otherwise())) }
}
