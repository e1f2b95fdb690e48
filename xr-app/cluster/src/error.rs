//! The errors between a primary and a node.

use std::fmt::Display;

/// The shortest secret, in characters. Whoever records a handshake can try secrets offline.
pub(crate) const MIN_SECRET_LENGTH: usize = 16;

/// Why two machines do not draw together.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error(
        "the primary cannot listen on {address}: {cause}. `primary` must be an address of this machine that nothing else uses"
    )]
    Listen { address: String, cause: String },
    #[error(
        "its `secret` can be guessed: it needs {} characters or more, and must be no example. `openssl rand -hex 16` prints a good one; put that in the rig on every machine",
        MIN_SECRET_LENGTH
    )]
    WeakSecret,
    #[error("the two do not share a secret: `secret` must be the same in both rigs")]
    Secret,
    #[error("it is Skein {theirs}, and this is Skein {ours}: install one version on all machines")]
    Version { theirs: String, ours: String },
    #[error("its rig {theirs:?} differs from {ours:?} in {part}: copy one rig to all machines")]
    Rig { theirs: String, ours: String, part: String },
    #[error("a message makes no sense: {0}")]
    Malformed(String),
}

impl Error {
    pub(crate) fn malformed(cause: impl Display) -> Self {
        Self::Malformed(cause.to_string())
    }
}

/// The result of reading what another machine has sent.
pub type Result<T> = std::result::Result<T, Error>;

pub(crate) fn require(condition: bool, otherwise: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::malformed(otherwise)) }
}
