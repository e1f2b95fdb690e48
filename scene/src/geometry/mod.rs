//! Measures of a drawing, and questions about where things are in it.

mod bounds;

pub use bounds::Bounds;
