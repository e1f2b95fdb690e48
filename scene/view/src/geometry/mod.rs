//! Measures of a document's coordinates: its bounds, and the exact check for crossings.

mod bounds;
mod check;
mod globe;
mod hilbert;

pub use self::bounds::Bounds;
pub use self::check::{Check, Faults, GridBox};
pub use self::globe::upright;
pub use self::hilbert::{HILBERT_CELLS, hilbert_index};
