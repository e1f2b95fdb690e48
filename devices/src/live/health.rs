//! Alerts about the devices, for the person at the wall.

use std::fmt;

use crate::{BodyPart, DeviceError};

/// One thing that is wrong with one device. It displays as a line for the HUD.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{device}: {kind}")]
pub struct DeviceAlert {
    /// The device's name in the rig.
    pub device: String,
    /// The problem.
    pub kind: AlertKind,
}

/// The problems that a device can have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AlertKind {
    /// The device is being set up, which takes a Flock some seconds.
    Starting,
    /// The device cannot be opened.
    Unavailable(DeviceError),
    /// The device has failed, and is being tried again.
    Reconnecting(DeviceError),
    /// The connection is open, and the reports have stopped or never began.
    Silent,
    /// The device reports, but has no pose for this part.
    Lost(BodyPart),
    /// This part's sensor is near the end of the tracker's range.
    NearLimit(BodyPart),
    /// Something that it has complained of, in words.
    Warning(String),
}

impl fmt::Display for AlertKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |part: &BodyPart| match part.role() {
            Some(role) => format!("the {} hand", role.name()),
            None => "the head".to_owned(),
        };
        match self {
            Self::Starting => formatter.write_str("starting"),
            Self::Unavailable(fault) => fault.fmt(formatter),
            Self::Reconnecting(fault) => write!(formatter, "{fault} (reconnecting)"),
            Self::Silent => DeviceError::Silent.fmt(formatter),
            Self::Lost(part) => write!(formatter, "{} is not tracked", name(part)),
            Self::NearLimit(part) => {
                write!(formatter, "{} is near the end of the tracker's range", name(part))
            }
            Self::Warning(text) => formatter.write_str(text),
        }
    }
}
