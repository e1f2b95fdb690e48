//! Why there is no page.

use std::io;

use skein_scene::{Document, words};

/// The most vertices, edges and bends that a page holds together. A phone's GPU has room for these.
pub const MAX_PIECES: usize = 4_000_000;

/// Why a page was not made or not written.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error("the graph has vertices without a position; run `skein layout` on it first")]
    Unplaced,
    #[error(
        "a page holds at most {} vertices, edges and bends, and this drawing shows {}; filter it first",
        words::grouped(MAX_PIECES),
        words::grouped(*.0)
    )]
    TooLarge(usize),
    #[error("the vertices have no attribute {name:?} to put on their cards; they have {known}")]
    UnknownAttribute { name: String, known: String },
    #[error(transparent)]
    Packing(#[from] io::Error),
    #[error(transparent)]
    Writing(#[from] skein_formats::Error),
}

impl Error {
    pub(crate) fn unknown(name: &str, document: &Document) -> Self {
        let columns = document.vertex_attributes().columns().map(|(name, _)| name);
        let known = Vec::from_iter([skein_scene::lens::ID].into_iter().chain(columns)).join(", ");
        Self::UnknownAttribute { name: name.into(), known: words::short(&known, 400) }
    }
}
