//! How each kind of device is reached.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use toml_edit::Value;

use super::fields::{
    RigResult, TableReader, ValueResult, choice, endpoint, flag, integer_in, text,
};
use crate::flock::{
    BAUD_RATES, FlockSettings, Hemisphere, MAX_ADDRESS, PositionRange, RecordFormat,
};

const VRPN_PORT: u16 = 3883;

/// A device's kind, with what it takes to reach it.
#[derive(Clone, Debug, PartialEq)]
pub enum DeviceLink {
    /// Ascension's Flock of Birds.
    Flock {
        /// The serial port.
        port: String,
        /// The speed that the master's switches set.
        baud: u32,
        /// How the birds are to be set up.
        settings: FlockSettings,
    },
    /// A Wanda's buttons and stick.
    Wanda {
        /// The serial port.
        port: String,
    },
    /// One device of a VRPN server.
    Vrpn {
        /// The device's name on the server.
        sender: String,
        /// `HOST:PORT`.
        server: String,
    },
    /// ART's DTrack.
    Dtrack {
        /// Where its datagrams arrive.
        listen: SocketAddr,
        /// The only machine that they are taken from, or `None` for the first that sends one.
        sender: Option<IpAddr>,
    },
    /// Controllers of an OpenXR runtime, which the program reads and feeds in.
    OpenXr,
}

/// The value of `kind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DeviceKind {
    Flock,
    Wanda,
    Vrpn,
    Dtrack,
    OpenXr,
}

impl DeviceKind {
    pub const NAMES: [(&str, Self); 5] = [
        ("flock", Self::Flock),
        ("wanda", Self::Wanda),
        ("vrpn", Self::Vrpn),
        ("dtrack", Self::Dtrack),
        ("openxr", Self::OpenXr),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// The keys that only this kind has.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Flock => &[
                "port",
                "baud",
                "birds",
                "format",
                "range",
                "hemisphere",
                "follow_hemisphere",
                "transmitter",
            ],
            Self::Wanda => &["port", "hand"],
            Self::Vrpn => &["address"],
            Self::Dtrack => &["listen", "sender"],
            Self::OpenXr => &[],
        }
    }
}

impl DeviceLink {
    /// A Flock's count of units is 0 here if the rig gives none.
    pub(super) fn read(kind: DeviceKind, fields: &TableReader) -> RigResult<Self> {
        Ok(match kind {
            DeviceKind::Flock => Self::Flock {
                port: fields.required("port", text)?,
                baud: fields.optional("baud", baud)?.unwrap_or(BAUD_RATES[0]),
                settings: flock_settings(fields)?,
            },
            DeviceKind::Wanda => Self::Wanda { port: fields.required("port", text)? },
            DeviceKind::Vrpn => fields.required("address", |value| {
                let expected = "a device and its server, such as \"Tracker0@127.0.0.1:3883\"";
                value.as_str().and_then(Self::vrpn).ok_or_else(|| expected.into())
            })?,
            DeviceKind::Dtrack => Self::Dtrack {
                listen: fields.required("listen", listen)?,
                sender: fields.optional("sender", sender)?,
            },
            DeviceKind::OpenXr => Self::OpenXr,
        })
    }

    /// The device at an address as VRPN writes them: `NAME@HOST`, with `tcp://` or `x-vrpn://`, and `:PORT`, or not.
    pub fn vrpn(address: &str) -> Option<Self> {
        let (sender, server) = address.split_once('@').filter(|(sender, _)| !sender.is_empty())?;
        let schemes = ["tcp://", "x-vrpn://", "x-vrpn:"];
        let server = schemes
            .iter()
            .find_map(|it| server.strip_prefix(it))
            .unwrap_or(server)
            .trim_end_matches('/');
        let has_port = server.contains(':') && !server.ends_with(']');
        let server = if has_port { server.to_owned() } else { format!("{server}:{VRPN_PORT}") };
        Some(Self::Vrpn { sender: sender.to_owned(), server: endpoint(&server)? })
    }

    /// Where its readings come from.
    pub(crate) fn source(&self) -> String {
        match self {
            Self::Flock { port, .. } | Self::Wanda { port } => port.clone(),
            Self::Vrpn { server, .. } => server.clone(),
            Self::Dtrack { listen, .. } => listen.to_string(),
            Self::OpenXr => "openxr".into(),
        }
    }

    /// Whether both need one port, which can be opened only once.
    pub(crate) fn is_same_line(&self, other: &Self) -> bool {
        !matches!(self, Self::Vrpn { .. } | Self::OpenXr) && self.source() == other.source()
    }

    /// Sets one line up for its first viewer and for a `second`.
    pub(super) fn share_with(&mut self, second: &mut Self) -> Result<(), &'static str> {
        match (&mut *self, &*second) {
            (Self::Flock { settings, .. }, Self::Flock { settings: theirs, .. }) => {
                settings.units = settings.units.max(theirs.units);
            }
            (Self::Dtrack { .. }, Self::Dtrack { .. }) => {}
            _ => return Err("this port is the first viewer's, and only a Flock's can be shared"),
        }
        *second = self.clone();
        Ok(())
    }

    /// The serial port, if it has one.
    pub fn port(&self) -> Option<&str> {
        match self {
            Self::Flock { port, .. } | Self::Wanda { port } => Some(port),
            _ => None,
        }
    }
}

fn flock_settings(fields: &TableReader) -> RigResult<FlockSettings> {
    let defaults = FlockSettings::default();
    let range = |value: &Value| {
        let range = value.as_integer().and_then(PositionRange::from_inches);
        range.ok_or_else(|| "36, 72 or 144, in inches".to_owned())
    };
    Ok(FlockSettings {
        units: fields.optional("birds", integer_in(1..=MAX_ADDRESS))?.unwrap_or(0),
        format: fields.optional("format", choice(&RecordFormat::NAMES))?.unwrap_or(defaults.format),
        range: fields.optional("range", range)?.unwrap_or(defaults.range),
        hemisphere: fields
            .optional("hemisphere", choice(&Hemisphere::NAMES))?
            .unwrap_or(defaults.hemisphere),
        follow_hemisphere: fields
            .optional("follow_hemisphere", flag)?
            .unwrap_or(defaults.follow_hemisphere),
        transmitter: fields
            .optional("transmitter", integer_in(1..=MAX_ADDRESS))?
            .unwrap_or(defaults.transmitter),
    })
}

fn baud(value: &Value) -> ValueResult<u32> {
    let rate = BAUD_RATES.into_iter().find(|&rate| value.as_integer() == Some(rate.into()));
    rate.ok_or_else(|| format!("one of {}", BAUD_RATES.map(|rate| rate.to_string()).join(", ")))
}

fn listen(value: &Value) -> ValueResult<SocketAddr> {
    let text = value.as_str().unwrap_or_default();
    let local = || Some((Ipv4Addr::LOCALHOST, text.strip_prefix("localhost:")?.parse().ok()?));
    text.parse().ok().or_else(|| local().map(SocketAddr::from)).ok_or_else(|| {
        "this machine's address on the tracker's network and a port, such as \"192.168.0.2:5000\""
            .into()
    })
}

fn sender(value: &Value) -> ValueResult<IpAddr> {
    let address = value.as_str().and_then(|text| text.parse().ok());
    address.ok_or_else(|| "the tracker's IP address, with no port, such as \"192.168.0.1\"".into())
}
