//! Measures of a drawing, and questions about where things are in it.

mod bounds;
mod box_tree;
mod check;
mod exact;
mod pick;
mod probe;
mod tree;

pub use bounds::Bounds;
pub use check::{Check, Faults, GridBox};
pub use pick::Picker;
pub use probe::{Element, Hit, Probe};
