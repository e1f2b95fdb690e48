//! Which vertices and edges get a label, and where it stands: one answer for the editor and for
//! every kind of picture.
//!
//! Labels are placed from the most important down. None lies on another, or on a vertex that has one.

mod labeller;
mod page;
mod priority;
mod ranking;
mod request;
mod room;
#[cfg(test)]
mod tests;

pub use self::labeller::{LABEL_SIZE, Label, Labeller};
pub use self::page::{Area, Page};
pub use self::request::{LabelRequest, LabelRule, labelled};
pub(crate) use self::room::breadth;
