//! The one way in which a document changes.

mod apply;
mod changes;
mod error;
mod kinds;
mod list;
mod making;
mod narrowing;
mod renumbering;
#[cfg(test)]
mod tests;

pub use self::changes::Changes;
pub(crate) use self::error::all_finite;
pub use self::error::{EditError, MAX_PROPOSALS};
pub use self::kinds::{Edit, LensEdit, NewEdge, NewVertex, StageEdit};
pub use self::list::ListEdit;
pub use self::renumbering::Renumbering;
