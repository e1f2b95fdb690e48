//! Edits and lenses as files and links hold them. These types are fixed, however those in memory
//! change: a stored name or field is only ever added.
//!
//! | Version | Edits name an element by | The lens and the stage |
//! |---|---|---|
//! | 1 | Its slot, which a later element could take over; see [`Version1`] | Are replaced whole |
//! | 2 | Its key | Change a rule or a prop at a time |

mod binary;
mod edit;
mod lens;
#[cfg(test)]
mod tests;
mod version1;

pub use self::binary::{
    Malformed, read_edit, read_edit_within, read_snapshot, write_edit, write_snapshot,
};
pub use self::edit::StoredEdit;
pub use self::lens::StoredLens;
pub use self::version1::Version1;

/// The version of the edits that this Skein writes.
pub const VERSION: u32 = 2;
