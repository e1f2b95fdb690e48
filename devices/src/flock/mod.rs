//! Ascension's Flock of Birds, a magnetic tracker on a serial line.

mod baud_scan;
mod command;
mod driver;
mod emulator;
mod record;
mod script;
mod settings;
mod status;
#[cfg(test)]
mod tests;

pub(crate) use baud_scan::BaudScan;
pub use baud_scan::FlockInfo;
pub(crate) use driver::{BirdSides, FlockDriver};
pub use emulator::FlockEmulator;
pub use record::{BirdRecord, Decoder, RecordLayout};
pub use settings::{
    BAUD_RATES, FlockSettings, Hemisphere, MAX_ADDRESS, PositionRange, RecordFormat,
};
pub use status::{BirdStatus, Unit};
