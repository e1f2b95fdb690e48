//! Ascension's Flock of Birds, a magnetic tracker on a serial line.

mod command;
mod dialogue;
mod driver;
mod emulator;
mod record;
mod settings;
mod status;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use driver::Driver;
pub use emulator::Emulator;
pub use record::{Decoder, Layout, Record};
pub use settings::{BAUD_RATES, Format, Hemisphere, MAX_ADDRESS, Range, Settings};
pub use status::{BirdStatus, Unit};
pub use survey::Findings;
pub(crate) use survey::Survey;
