//! Picks a rig's targets from each frame.

use std::collections::BTreeSet;

use super::{Datagram, Target};
use crate::Part;
use crate::protocol::{Action, Panel, Protocol, Reading};
use crate::rig::Sensor;

/// Takes one whole datagram at a time.
pub(crate) struct Receiver {
    wanted: Vec<(Part, Sensor)>,
    bodies_seen: BTreeSet<u32>,
}

impl Receiver {
    pub fn new(wanted: Vec<(Part, Sensor)>) -> Self {
        Self { wanted, bodies_seen: BTreeSet::new() }
    }

    fn find<'a>(&self, part: Part, sensor: Sensor, datagram: &'a Datagram) -> Option<&'a Target> {
        let body = |id| datagram.bodies.iter().find(|body| body.id == id);
        let flystick = |id| datagram.flysticks.iter().find(|flystick| flystick.id == id);
        let number = match sensor {
            Sensor::Number(number) if part != Part::Head => number,
            Sensor::Number(id) | Sensor::Body(id) => return body(id),
            Sensor::Flystick(id) => return flystick(id),
            _ => return None,
        };
        // A hand's bare number is a body if it can be. Or it is a Flystick: by that Flystick's own
        // id, or else counted on from the bodies, as VRPN does.
        let seen = self.bodies_seen.last().map_or(0, |&last| last.saturating_add(1));
        let is_known = self.bodies_seen.contains(&number)
            || datagram.calibrated_bodies.is_some_and(|count| number < count);
        let heads = [sensor, Sensor::Body(number)].map(|sensor| (Part::Head, sensor));
        if is_known && !heads.iter().any(|head| self.wanted.contains(head)) {
            return body(number);
        }
        let bodies = datagram.calibrated_bodies.unwrap_or(seen);
        flystick(number).or_else(|| flystick(number.checked_sub(bodies)?))
    }
}

impl Protocol for Receiver {
    fn advance(&mut self, bytes: &[u8], _now: f64) -> Vec<Action> {
        if bytes.is_empty() {
            return Vec::new();
        }
        let Some(datagram) = Datagram::parse(&String::from_utf8_lossy(bytes)) else {
            return vec![Action::Dropped(1)];
        };
        let ids = datagram.bodies.iter().map(|body| body.id);
        self.bodies_seen.extend(ids.filter(|&id| id <= u16::MAX.into()));
        let mut readings = Vec::new();
        for &(part, sensor) in &self.wanted {
            let target = self.find(part, sensor, &datagram).cloned().unwrap_or_default();
            readings.push(Reading::PoseOf(part, target.pose));
            readings
                .extend(part.role().map(|role| Reading::Buttons(Panel::Of(role), target.buttons)));
        }
        vec![Action::Report(readings)]
    }
}
