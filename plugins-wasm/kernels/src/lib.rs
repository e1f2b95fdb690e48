//! The sums and searches that the host runs for plug-ins; `wit/plugin.wit` says what each means.
//!
//! Each result is added up by one thread, in an order that the input alone fixes, with sixteen
//! lanes whatever the processor's width and with no fused or approximate operation. So the bits
//! are the same on every machine.

mod distances;
mod error;
mod field;
mod law;
mod matrix;
mod measures;
mod network;
mod parallel;
mod point;
mod search;
#[cfg(test)]
mod tests;

pub use distances::DistanceTable;
pub use error::Error;
pub use field::{FIELD_BYTES_PER_POINT, field};
pub use law::Term;
pub use matrix::Matrix;
pub use measures::{Reach, SimpleGraph, Supervisor};
pub use network::Network;
pub use parallel::ShouldStop;
pub use point::{Force, MassPoint};
