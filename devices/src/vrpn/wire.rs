//! VRPN's messages, to and from bytes. All numbers are big-endian.

use std::collections::BTreeMap;

use glam::{DQuat, DVec3};
use skein_space::Pose;

/// The cookie that each side sends first. The `0` asks for no logging.
pub(crate) const COOKIE: &[u8; 24] = b"vrpn: ver. 07.38  0\0\0\0\0\0";
/// The part of a cookie that must match.
const MAJOR_VERSION: &[u8] = b"vrpn: ver. 07.";
const HEADER: usize = 24;
/// The size of VRPN's own buffer.
const MAX_MESSAGE_BYTES: usize = 64_000;
/// VRPN's own limit on senders, and on types.
const MAX_NAMES: usize = 2000;
pub(super) const SENDER_DESCRIPTION: i32 = -1;
pub(super) const TYPE_DESCRIPTION: i32 = -2;

/// A report of one of the server's devices.
#[derive(Clone, Debug, PartialEq)]
pub struct VrpnMessage {
    /// The device's name.
    pub sender: String,
    /// The decoded payload.
    pub content: VrpnReport,
}

/// The reports that Skein reads.
#[derive(Clone, Debug, PartialEq)]
pub enum VrpnReport {
    /// A sensor, and its pose if the numbers make one.
    Pose(u32, Option<Pose>),
    /// A button, and whether it is now down.
    Button(u8, bool),
    /// Whether each button is down.
    Buttons(Vec<bool>),
    /// Every analog channel.
    Channels(Vec<f64>),
}

/// Finds the messages in all that a server sends, from its cookie on.
#[derive(Debug, Default)]
pub struct Decoder {
    unread: Vec<u8>,
    is_greeted: bool,
    senders: BTreeMap<i32, String>,
    types: BTreeMap<i32, String>,
    dropped: usize,
}

impl Decoder {
    /// Adds the reports that these bytes complete to `messages`. After an error, the rest of the
    /// stream cannot be read.
    pub fn feed(&mut self, bytes: &[u8], messages: &mut Vec<VrpnMessage>) -> Result<(), String> {
        let mut unread = std::mem::take(&mut self.unread);
        unread.extend(bytes);
        let mut rest = &unread[..];
        while let Some(header) = rest.first_chunk::<HEADER>() {
            if !self.is_greeted {
                if !header.starts_with(MAJOR_VERSION) {
                    let start = header.escape_ascii();
                    return Err(format!(
                        "this is no VRPN server of version 7: it said \"{start}\""
                    ));
                }
                (self.is_greeted, rest) = (true, &rest[HEADER..]);
                continue;
            }
            let [length, _, _, sender, kind, _] =
                std::array::from_fn(|index| i32::from_be_bytes(header.as_chunks().0[index]));
            let length = length as u32 as usize;
            if !(HEADER..=MAX_MESSAGE_BYTES).contains(&length) {
                return Err(format!("a VRPN message claims a length of {length} bytes"));
            }
            let Some((integer, after)) = rest.split_at_checked(length.next_multiple_of(8)) else {
                break;
            };
            messages.extend(self.read(sender, kind, Payload(&integer[HEADER..length])));
            rest = after;
        }
        self.unread = rest.to_vec();
        Ok(())
    }

    /// Whether the server's cookie has come.
    pub fn is_greeted(&self) -> bool {
        self.is_greeted
    }

    /// The devices that the server has named so far.
    pub fn senders(&self) -> impl Iterator<Item = &str> {
        let is_device = |name: &&str| !["VRPN Control", "vrpn_Forwarder_Brain"].contains(name);
        self.senders.values().map(String::as_str).filter(is_device)
    }

    /// How many damaged reports there have been since the last call.
    pub fn take_dropped(&mut self) -> usize {
        std::mem::take(&mut self.dropped)
    }

    fn read(&mut self, sender: i32, kind: i32, mut payload: Payload) -> Option<VrpnMessage> {
        if let SENDER_DESCRIPTION | TYPE_DESCRIPTION = kind {
            let names =
                if kind == SENDER_DESCRIPTION { &mut self.senders } else { &mut self.types };
            if names.len() < MAX_NAMES {
                names.insert(sender, payload.name()?);
            }
            return None;
        }
        let sender = self.senders.get(&sender)?.clone();
        let content = match self.types.get(&kind)?.as_str() {
            "vrpn_Tracker Pos_Quat" => payload.pose(),
            "vrpn_Button Change" => payload.button(),
            "vrpn_Button States" => payload.buttons(),
            "vrpn_Analog Channel" => payload.channels(),
            _ => return None,
        };
        self.dropped += usize::from(content.is_none());
        Some(VrpnMessage { sender, content: content? })
    }
}

/// The unread part of a message's payload.
struct Payload<'a>(&'a [u8]);

impl Payload<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn integer(&mut self) -> Option<u32> {
        self.take().map(u32::from_be_bytes)
    }

    fn reals(&mut self, count: usize) -> Option<Vec<f64>> {
        (0..count).map(|_| self.take().map(f64::from_be_bytes)).collect()
    }

    fn name(&mut self) -> Option<String> {
        self.integer()?;
        let name = String::from_utf8_lossy(self.0.split(|&byte| byte == 0).next()?);
        // Names end up in messages, and must not steer the terminal.
        Some(name.replace(char::is_control, "\u{fffd}"))
    }

    fn pose(&mut self) -> Option<VrpnReport> {
        let (sensor, _filler) = (self.integer()?, self.integer()?);
        let (position, orientation) = (self.reals(3)?, self.reals(4)?);
        let pose = Pose::checked(DVec3::from_slice(&position), DQuat::from_slice(&orientation));
        Some(VrpnReport::Pose(sensor, pose))
    }

    fn button(&mut self) -> Option<VrpnReport> {
        Some(VrpnReport::Button(self.integer()?.try_into().ok()?, self.integer()? != 0))
    }

    fn buttons(&mut self) -> Option<VrpnReport> {
        let count = self.integer().filter(|&count| count <= 256)?;
        (0..count)
            .map(|_| Some(self.integer()? != 0))
            .collect::<Option<_>>()
            .map(VrpnReport::Buttons)
    }

    fn channels(&mut self) -> Option<VrpnReport> {
        let count = Some(self.reals(1)?[0]).filter(|count| (0.0..=128.0).contains(count))?;
        self.reals(count as usize).map(VrpnReport::Channels)
    }
}

/// A whole message, with its padding and with no time.
pub(super) fn message(sender: i32, kind: i32, payload: &[u8]) -> Vec<u8> {
    let header = [(HEADER + payload.len()) as i32, 0, 0, sender, kind, 0];
    let mut bytes = [header.map(i32::to_be_bytes).as_flattened(), payload].concat();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

/// The message that gives the sender or the type with this `id` its name.
pub(super) fn description(kind: i32, id: i32, name: &str) -> Vec<u8> {
    message(id, kind, &[&(name.len() as u32 + 1).to_be_bytes(), name.as_bytes(), &[0]].concat())
}
