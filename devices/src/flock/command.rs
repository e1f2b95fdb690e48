//! The bytes that a host sends to a Flock.

use super::{Hemisphere, MAX_ADDRESS, RecordFormat};

/// Asks for one record, and ends a stream.
pub const POINT: u8 = 0x42;
pub const STREAM: u8 = 0x40;
pub const STOP_STREAM: u8 = 0x3f;
pub const RUN: u8 = 0x46;
pub const SLEEP: u8 = 0x47;
/// Sets the hemisphere. An axis and a sign follow.
pub const HEMISPHERE: u8 = 0x4c;
/// Selects the transmitter, whose address is in the high four bits of the next byte.
pub const TRANSMITTER: u8 = 0x30;
/// Reads a value. A [`StatusQuery`] follows.
pub const EXAMINE: u8 = 0x4f;
/// Sets a value. One of the three parameters below follows, and then its value.
pub const CHANGE: u8 = 0x50;
pub const SCALE: u8 = 0x03;
pub const GROUP_MODE: u8 = 0x23;
pub const AUTO_CONFIGURE: u8 = 0x32;
/// Plus an address, it sends the next command to that unit.
pub const TO_UNIT: u8 = 0xf0;

/// Something that a bird can be asked. Its reply is plain bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusQuery {
    BirdStatus = 0x00,
    Firmware = 0x01,
    Error = 0x0a,
    Model = 0x0f,
    ErrorAndDetail = 0x10,
    /// From firmware 3.67. A bird that runs alone has 0.
    Address = 0x15,
    FlockStatus = 0x24,
}

impl StatusQuery {
    pub const ALL: [Self; 7] = [
        Self::Address,
        Self::BirdStatus,
        Self::Firmware,
        Self::Error,
        Self::Model,
        Self::ErrorAndDetail,
        Self::FlockStatus,
    ];

    pub fn reply_length(self) -> usize {
        match self {
            Self::Error | Self::Address => 1,
            Self::BirdStatus | Self::Firmware | Self::ErrorAndDetail => 2,
            Self::Model => 10,
            Self::FlockStatus => MAX_ADDRESS.into(),
        }
    }
}

pub fn format(format: RecordFormat) -> u8 {
    match format {
        RecordFormat::Angles => 0x59,
        RecordFormat::Matrix => 0x5a,
        RecordFormat::Quaternion => 0x5d,
    }
}

pub fn hemisphere(hemisphere: Hemisphere) -> [u8; 3] {
    let index = hemisphere as u8;
    [HEMISPHERE, index / 2 * 6, index % 2]
}
