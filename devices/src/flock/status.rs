//! A Flock's status and error codes, in words.

use std::fmt;

/// A bird's status word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BirdStatus(pub(super) u16);

impl BirdStatus {
    pub(super) const MASTER: u16 = 1 << 15;
    pub(super) const INITIALISED: u16 = 1 << 14;
    pub(super) const ERROR: u16 = 1 << 13;
    pub(super) const RUNNING: u16 = 1 << 12;
    pub(super) const ASLEEP: u16 = 1 << 5;
    const STREAMING: u16 = 1;
}

impl fmt::Display for BirdStatus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.0 & Self::MASTER == 0 { "slave" } else { "master" })?;
        let states = [
            (Self::INITIALISED, "initialised"),
            (Self::RUNNING, "running"),
            (Self::ASLEEP, "asleep"),
            (Self::STREAMING, "streaming"),
            (Self::ERROR, "with an error"),
        ];
        let mut held = states.iter().filter(|(bit, _)| self.0 & bit != 0);
        held.try_for_each(|(_, state)| write!(formatter, ", {state}"))
    }
}

/// One address's entry in the master's system status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    /// The address on the bus, from 1.
    pub address: u8,
    bits: u8,
}

impl Unit {
    pub(super) const PRESENT: u8 = 0x80;
    pub(super) const RUNNING: u8 = 0x40;
    pub(super) const SENSOR: u8 = 0x20;
    pub(super) const EXTENDED_RANGE: u8 = 0x10;
    const TRANSMITTERS: u8 = 0x0f;

    /// The units that a reply to the Flock's status names as present.
    pub(super) fn present(reply: &[u8]) -> Vec<Self> {
        let all = (1..=u8::MAX).zip(reply).map(|(address, &bits)| Self { address, bits });
        all.filter(|unit| unit.bits & Self::PRESENT != 0).collect()
    }

    pub(super) fn is_running(self) -> bool {
        self.bits & Self::RUNNING != 0
    }

    /// Whether a sensor is plugged into it.
    pub fn has_sensor(self) -> bool {
        self.bits & Self::SENSOR != 0
    }

    /// Whether it is an extended-range controller, and so no bird.
    pub fn is_extended_range(self) -> bool {
        self.bits & Self::EXTENDED_RANGE != 0
    }

    /// Whether a transmitter is plugged into it.
    pub fn has_transmitter(self) -> bool {
        self.bits & Self::TRANSMITTERS != 0
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match (self.is_extended_range(), self.has_sensor()) {
            (true, _) => "an extended-range controller",
            (false, true) => "a bird with a sensor",
            (false, false) => "a bird without a sensor",
        };
        let transmitter = if self.has_transmitter() { ", with a transmitter" } else { "" };
        write!(formatter, "unit {}: {kind}{transmitter}", self.address)
    }
}

/// The error in a reply of a code and perhaps its detail. `None` if there is none.
pub(super) fn error(reply: &[u8]) -> Option<String> {
    let code = *reply.first().filter(|&&code| code != 0)?;
    let meaning = match (code, reply.get(1)) {
        (4, _) => "the transmitter is unplugged or corrupt".into(),
        (5, _) => "a sensor is unplugged or corrupt".into(),
        (6, _) => "it received a command that it does not know".into(),
        (11, _) => "the serial line is noisy, or has the wrong baud rate".into(),
        (13, Some(detail)) => format!("bird {} does not answer the master", detail & 0x0f),
        (13, None) => "a bird does not answer the master".into(),
        (28, _) => "it is set to keep step with a monitor, and gets no signal from one".into(),
        (29, _) => "there is no transmitter".into(),
        (30, _) => "the extended-range controller has no transmitter plugged in".into(),
        (31, _) => "it could not keep up with its measurement rate, and skipped a cycle".into(),
        (35, _) => {
            "the extended-range controller is too hot: switch it off, and see to its fan".into()
        }
        (32, _) => "a sensor is saturated: move it away from the transmitter".into(),
        _ => String::from("see the Flock's manual"),
    };
    Some(format!("error {code}: {meaning}"))
}
