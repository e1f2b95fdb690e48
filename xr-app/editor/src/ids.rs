//! The names of documents and of people.

use serde::{Deserialize, Serialize};

/// An open document. No later one gets the same id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct TabId(pub(crate) u32);

impl TabId {
    /// The document that the editor was started with.
    pub const FIRST: Self = Self(0);
}

/// A person.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ViewerId(pub(crate) u32);

impl ViewerId {
    /// The person whom the editor was started for: at the desk, before the wall or in the headset.
    pub const MAIN: Self = Self(0);

    /// The id that the next person to come will get, if this one came last.
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}
