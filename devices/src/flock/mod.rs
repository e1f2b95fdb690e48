//! Ascension's Flock of Birds, a magnetic tracker on a serial line.

mod settings;

pub use settings::{BAUD_RATES, Format, Hemisphere, MAX_ADDRESS, Range, Settings};
