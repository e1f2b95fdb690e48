//! Picks a rig's targets from each frame.

use std::collections::BTreeSet;
use std::net::{IpAddr, SocketAddr};

use super::{Datagram, DtrackTarget};
use crate::BodyPart;
use crate::protocol::{ButtonSource, DeviceReading, Protocol, ProtocolOutput};
use crate::rig::Sensor;

/// A tracker that is started again sends from another port of its machine. That port is taken once
/// the old one has been quiet for this many seconds.
const RESTART_GAP: f64 = 1.0;

/// Takes one whole datagram at a time, from one sender.
pub(crate) struct DtrackReceiver {
    wanted: Vec<(BodyPart, Sensor)>,
    bodies_seen: BTreeSet<u32>,
    /// The machine that the rig names, or else the first that has sent a frame.
    machine: Option<IpAddr>,
    /// The port there that sent the last frame, and when.
    port: Option<(u16, f64)>,
    has_warned: bool,
}

impl DtrackReceiver {
    pub fn new(wanted: Vec<(BodyPart, Sensor)>, sender: Option<IpAddr>) -> Self {
        let machine = sender.map(|sender| sender.to_canonical());
        Self { wanted, bodies_seen: BTreeSet::new(), machine, port: None, has_warned: false }
    }

    fn is_tracker(&self, sender: SocketAddr, now: f64) -> bool {
        self.machine.is_none_or(|machine| machine == sender.ip().to_canonical())
            && self
                .port
                .is_none_or(|(port, heard)| port == sender.port() || now - heard > RESTART_GAP)
    }

    fn find<'a>(
        &self,
        part: BodyPart,
        sensor: Sensor,
        datagram: &'a Datagram,
    ) -> Option<&'a DtrackTarget> {
        let body = |id| datagram.bodies.iter().find(|body| body.id == id);
        let flystick = |id| datagram.flysticks.iter().find(|flystick| flystick.id == id);
        let number = match sensor {
            Sensor::Number(number) if part != BodyPart::Head => number,
            Sensor::Number(id) | Sensor::Body(id) => return body(id),
            Sensor::Flystick(id) => return flystick(id),
            _ => return None,
        };
        // A hand's bare number is a body if it can be. Or it is a Flystick: by that Flystick's own
        // id, or else counted on from the bodies, as VRPN does.
        let seen = self.bodies_seen.last().map_or(0, |&last| last.saturating_add(1));
        let is_known = self.bodies_seen.contains(&number)
            || datagram.calibrated_bodies.is_some_and(|count| number < count);
        let heads = [sensor, Sensor::Body(number)].map(|sensor| (BodyPart::Head, sensor));
        if is_known && !heads.iter().any(|head| self.wanted.contains(head)) {
            return body(number);
        }
        let bodies = datagram.calibrated_bodies.unwrap_or(seen);
        flystick(number).or_else(|| flystick(number.checked_sub(bodies)?))
    }
}

impl Protocol for DtrackReceiver {
    fn advance(&mut self, bytes: &[u8], _now: f64) -> Vec<ProtocolOutput> {
        if bytes.is_empty() {
            return Vec::new();
        }
        let Some(datagram) = Datagram::parse(&String::from_utf8_lossy(bytes)) else {
            return vec![ProtocolOutput::Dropped(1)];
        };
        let ids = datagram.bodies.iter().map(|body| body.id);
        self.bodies_seen.extend(ids.filter(|&id| id <= u16::MAX.into()));
        let mut readings = Vec::new();
        for &(part, sensor) in &self.wanted {
            let target = self.find(part, sensor, &datagram).cloned().unwrap_or_default();
            readings.push(DeviceReading::PoseOf(part, target.pose));
            readings.extend(
                part.role()
                    .map(|role| DeviceReading::Buttons(ButtonSource::Of(role), target.buttons)),
            );
        }
        vec![ProtocolOutput::Report(readings)]
    }

    fn advance_from(&mut self, sender: SocketAddr, bytes: &[u8], now: f64) -> Vec<ProtocolOutput> {
        if !self.is_tracker(sender, now) {
            // Only once, so that a stranger cannot fill the HUD.
            let warning = (!std::mem::replace(&mut self.has_warned, true)).then(|| {
                format!("datagrams from a second sender, {sender}, are ignored; `sender` in the rig names the tracker's address")
            });
            return warning.map(ProtocolOutput::Warn).into_iter().collect();
        }
        let actions = self.advance(bytes, now);
        if matches!(actions[..], [ProtocolOutput::Report(_)]) {
            (self.machine, self.port) =
                (Some(sender.ip().to_canonical()), Some((sender.port(), now)));
        }
        actions
    }
}
