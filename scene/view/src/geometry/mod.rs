//! Measures of a document's coordinates: its bounds, and the exact check for crossings.

mod bounds;
mod box_tree;
mod check;
mod exact;
mod z_order;

pub use self::bounds::Bounds;
pub use self::check::{Check, Faults, GridBox};
pub use self::z_order::{Z_ORDER_CELLS, z_order};
