//! Measures where a tracker is in the room, and where the eyes and the tip are on their sensors.

mod fit;
mod points;
mod solution;
#[cfg(test)]
mod tests;
mod wizard;

pub use fit::{PointPair, RigidFit};
pub use points::read_table;
pub use solution::Calibration;
pub use wizard::{CalibrationStage, CalibrationWizard};
