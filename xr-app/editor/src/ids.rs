//! The names of documents and of people.

use serde::{Deserialize, Serialize};
use skein_scene::Author;
use skein_share::PersonId;

const FIRST_GUEST: u32 = 1 << 16;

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

    /// The person in a seat at a guest's machine. Those at this one are numbered from 0.
    pub(crate) fn of_guest(tab: TabId, person: PersonId, seat: u32) -> Self {
        Self(FIRST_GUEST + (tab.0 << 9 | u32::from(person) << 1 | seat))
    }

    pub(crate) fn is_guest(self) -> bool {
        self.0 >= FIRST_GUEST
    }

    pub(crate) fn author(self) -> Author {
        Author::viewer(self.0)
    }

    /// The id that the next person to come will get, if this one came last.
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}
