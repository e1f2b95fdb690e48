//! Measures where a tracker is in the room, and where the eyes and the tip are on their sensors.

mod fit;
mod guide;
mod points;
mod solution;
#[cfg(test)]
mod tests;

pub use fit::{Fit, Pair};
pub use guide::{Guide, Stage};
pub use points::read_table;
pub use solution::Calibration;
