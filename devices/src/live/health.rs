//! What the person at the wall should know about the devices.

use std::fmt;

use crate::{BodyPart, DeviceError};

/// One thing that is wrong with one device. It displays as a line for the HUD.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{device}: {kind}")]
pub struct DeviceAlert {
    /// The device's name in the rig.
    pub device: String,
    /// What is wrong.
    pub kind: AlertKind,
}

/// What can be wrong with a device.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AlertKind {
    /// It is being set up, which takes a Flock some seconds.
    Starting,
    /// It cannot be opened.
    Unavailable(DeviceError),
    /// It has failed, and is being tried again.
    Reconnecting(DeviceError),
    /// Its line is open, and its reports have stopped or never began.
    Silent,
    /// It reports, but not where this part is.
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
