//! Measures of a document's coordinates: its bounds, and the exact check for crossings.

mod bounds;
mod box_tree;
mod check;
mod exact;
mod globe;
mod hilbert;

pub use self::bounds::Bounds;
pub use self::check::{Check, Faults, GridBox};
pub use self::globe::upright;
pub use self::hilbert::{HILBERT_CELLS, hilbert_index};
