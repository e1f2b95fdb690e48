//! Input frames, rigs, recordings and trackers.
//!
//! A [`Rig`] names the devices. Each speaks a protocol ([`flock`], [`wanda`], [`vrpn`],
//! [`dtrack`]) that owns no port and reads no clock: it is told what arrived and when, and answers
//! with actions. [`Devices`] gives each a thread for its I/O, and joins their readings into
//! [`InputFrame`]s. Nothing here knows of graphs or of the GPU.

mod bare_hand;
pub mod calibrate;
mod controller;
mod correction;
pub mod dtrack;
#[cfg(unix)]
pub mod emulate;
mod error;
pub mod filter;
pub mod flock;
mod frame;
pub mod import;
mod linear;
mod live;
pub mod probe;
pub mod projection;
mod protocol;
pub mod recording;
pub mod rig;
mod text;
mod tree;
pub mod vrpn;
pub mod wanda;

pub use bare_hand::{BareHand, HandJoints, Poke};
pub use controller::Controller;
pub use error::FileError;
pub use frame::{BodyPart, Hand, InputFrame, Role};
pub use live::{AlertKind, DeviceAlert, Devices, InputSample, ReportCounts};
pub use protocol::{ButtonState, DeviceError};
pub use rig::Rig;
