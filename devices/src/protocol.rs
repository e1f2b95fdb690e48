//! The interface of all protocols: bytes and the time go in, and outputs come out.

use std::net::SocketAddr;

use skein_space::Pose;

use crate::rig::Sensor;
use crate::{BodyPart, Role};

/// The host's side of a device's protocol, from the moment that the connection opens.
pub(crate) trait Protocol {
    /// Takes the `bytes` that have arrived by `now`, in seconds. There are none if only time has
    /// passed, which a caller reports many times a second.
    fn advance(&mut self, bytes: &[u8], now: f64) -> Vec<ProtocolOutput>;

    /// Like `advance`, for a datagram, which anyone on the network may have sent.
    fn advance_from(&mut self, _sender: SocketAddr, bytes: &[u8], now: f64) -> Vec<ProtocolOutput> {
        self.advance(bytes, now)
    }

    /// The bytes to send before the connection closes.
    fn shutdown_bytes(&self) -> &'static [u8] {
        &[]
    }
}

/// A protocol's request to its connection, or a reading from it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ProtocolOutput {
    Send(Vec<u8>),
    SetRts(bool),
    SetBaud(u32),
    /// The device is working, though it may have nothing to say.
    Ready,
    /// One report of the device.
    Report(Vec<DeviceReading>),
    /// A reading that follows from the device's silence.
    Infer(DeviceReading),
    /// This many records were lost to noise.
    Dropped(usize),
    /// Something is wrong, and the conversation goes on.
    Warn(String),
    /// The conversation is over, and may be started again.
    Fail(DeviceError),
}

/// One fact of a report, in the device's own terms.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DeviceReading {
    /// A sensor's pose in metres, or `None` if the tracker has lost it.
    Pose(Sensor, Option<Pose>),
    /// A part's pose, from a protocol that finds out itself which sensor follows the part.
    PoseOf(BodyPart, Option<Pose>),
    /// Whether a sensor is near the end of the tracker's range.
    NearLimit(Sensor, bool),
    Buttons(ButtonSource, ButtonState),
}

/// A set of buttons and axes on a device.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ButtonSource {
    /// The only one that it has.
    Sole,
    /// The buttons of the VRPN device with this name.
    Named(String),
    /// The buttons that move with this hand's sensor.
    Of(Role),
}

/// The state of a hand's buttons and axes, by the device's own numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ButtonState {
    /// The numbers of the buttons that are down, in order.
    pub down: Vec<u8>,
    /// The analog axes, each from −1 to 1.
    pub axes: Vec<f64>,
}

impl ButtonState {
    /// Button `n` is down if the `n`th of `states` is true.
    pub(crate) fn new(states: impl IntoIterator<Item = bool>, axes: Vec<f64>) -> Self {
        let down = (0..=u8::MAX).zip(states).filter_map(|(number, down)| down.then_some(number));
        Self { down: down.collect(), axes }
    }
}

/// Why a device gives no reports, with what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DeviceError {
    /// The serial port of this name does not exist.
    #[error("there is no port {0}: check the cable and the port's name")]
    NoPort(String),
    /// Another program has this port or address.
    #[error("{0} is busy: close the program that is using it")]
    Busy(String),
    /// The user may not open this port.
    #[error("no permission to open {0}: join the group that owns it, often dialout")]
    NoPermission(String),
    /// The line broke while it was open.
    #[error("the connection to {0} was lost: it is unplugged or switched off")]
    Unplugged(String),
    /// The line is open, and nothing comes.
    #[error("it is silent: check its power and its cable, and on a network where it sends to")]
    Silent,
    /// The bird answers at another speed than the rig's.
    #[error("wrong baud rate: it answers at {found} baud, and the rig says {given}")]
    WrongBaud {
        /// The rig's.
        given: u32,
        /// The bird's.
        found: u32,
    },
    /// Bytes come that make no records.
    #[error("its bytes make no records: the baud rate may not be {0}, or it is no Flock")]
    Garbled(u32),
    /// Any other cause, in words.
    #[error("{0}")]
    Other(String),
}
