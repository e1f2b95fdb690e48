//! The large parts of messages.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skein_scene::{Document, Edit, Step};

/// A large part of a message, which is written after the rest as it is encoded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "T: Blank")]
pub struct Trailing<T> {
    /// The part.
    #[serde(skip, default = "Blank::blank")]
    pub value: T,
}

/// What stands in for a [`Trailing`] part until that is read.
pub trait Blank {
    /// The stand-in.
    fn blank() -> Self;
}

impl Blank for Document {
    fn blank() -> Self {
        Self::default()
    }
}

impl Blank for Arc<Edit> {
    fn blank() -> Self {
        Edit::Batch(Vec::new()).into()
    }
}

impl Blank for Step {
    fn blank() -> Self {
        Self::Undo
    }
}

impl<T> From<T> for Trailing<T> {
    fn from(value: T) -> Self {
        Self { value }
    }
}
