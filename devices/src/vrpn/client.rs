//! Picks one tracker's reports, and those of its buttons, from all that a server sends.

use std::collections::HashMap;

use super::wire::{self, COOKIE, SENDER_DESCRIPTION, TYPE_DESCRIPTION};
use super::{Decoder, VrpnMessage, VrpnReport};
use crate::protocol::{
    ButtonSource, ButtonState, DeviceError, DeviceReading, Protocol, ProtocolOutput,
};
use crate::rig::Sensor;

/// How long the server may be quiet before it is pinged, in seconds.
const PING_INTERVAL: f64 = 1.0;
/// How long it may be quiet before it is given up.
const TIMEOUT: f64 = 10.0;

pub(crate) struct VrpnClient {
    tracker: String,
    /// The state of each device whose buttons and axes are wanted.
    panels: HashMap<String, ButtonState>,
    decoder: Decoder,
    /// When the server last sent anything, or the connection opened.
    last_heard: Option<f64>,
    last_ping: Option<f64>,
    /// When to see whether the server has named the wanted devices.
    name_check_at: Option<f64>,
}

impl VrpnClient {
    pub fn new(tracker: &str, panels: impl IntoIterator<Item = String>) -> Self {
        Self {
            tracker: tracker.to_owned(),
            panels: panels.into_iter().map(|name| (name, ButtonState::default())).collect(),
            decoder: Decoder::default(),
            last_heard: None,
            last_ping: None,
            name_check_at: None,
        }
    }

    fn reading(&mut self, VrpnMessage { sender, content }: VrpnMessage) -> Option<DeviceReading> {
        match (content, self.panels.get_mut(&sender)) {
            (VrpnReport::Pose(sensor, pose), _) => {
                return (sender == self.tracker)
                    .then_some(DeviceReading::Pose(Sensor::Number(sensor), pose));
            }
            (_, None) => return None,
            (VrpnReport::Button(number, is_down), Some(panel)) => {
                panel.down.retain(|&other| other != number);
                panel.down.extend(is_down.then_some(number));
                panel.down.sort_unstable();
            }
            (VrpnReport::Buttons(states), Some(panel)) => {
                panel.down = ButtonState::new(states, vec![]).down
            }
            (VrpnReport::Channels(axes), Some(panel)) => panel.axes = axes,
        }
        let buttons = self.panels[&sender].clone();
        Some(DeviceReading::Buttons(ButtonSource::Named(sender), buttons))
    }

    fn missing_device(&self) -> Option<String> {
        let known: Vec<&str> = self.decoder.senders().collect();
        let mut wanted = [&self.tracker].into_iter().chain(self.panels.keys());
        let name = wanted.find(|name| !known.contains(&name.as_str()))?;
        let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
        Some(format!("the server has no device {name:?}; it has {known}"))
    }

    fn ping(&mut self, now: f64) -> Vec<u8> {
        let mut bytes = Vec::new();
        if self.last_ping.replace(now).is_none() {
            bytes.extend(wire::description(SENDER_DESCRIPTION, 0, &self.tracker));
            bytes.extend(wire::description(TYPE_DESCRIPTION, 0, "vrpn_Base ping_message"));
        }
        bytes.extend(wire::message(0, 0, &[]));
        bytes
    }
}

impl Protocol for VrpnClient {
    fn advance(&mut self, bytes: &[u8], now: f64) -> Vec<ProtocolOutput> {
        let mut actions = Vec::new();
        if self.last_heard.is_none() {
            actions.push(ProtocolOutput::Send(COOKIE.to_vec()));
        }
        let last_heard = self.last_heard.filter(|_| bytes.is_empty()).unwrap_or(now);
        self.last_heard = Some(last_heard);

        let (was_greeted, mut messages) = (self.decoder.is_greeted(), Vec::new());
        let outcome = self.decoder.feed(bytes, &mut messages);
        if self.decoder.is_greeted() && !was_greeted {
            self.name_check_at = Some(now + PING_INTERVAL);
            actions.push(ProtocolOutput::Ready);
        }
        let readings = messages.into_iter().filter_map(|message| self.reading(message));
        actions.extend(readings.map(|reading| ProtocolOutput::Report(vec![reading])));
        actions.extend(
            Some(self.decoder.take_dropped()).filter(|&n| n > 0).map(ProtocolOutput::Dropped),
        );
        if self.name_check_at.take_if(|time| now >= *time).is_some() {
            actions.extend(self.missing_device().map(ProtocolOutput::Warn));
        }

        let last_sign = self.last_ping.map_or(last_heard, |ping| ping.max(last_heard));
        if let Err(cause) = outcome {
            actions.push(ProtocolOutput::Fail(DeviceError::Other(cause)));
        } else if now - last_heard > TIMEOUT {
            actions.push(ProtocolOutput::Fail(DeviceError::Silent));
        } else if was_greeted && now - last_sign >= PING_INTERVAL {
            actions.push(ProtocolOutput::Send(self.ping(now)));
        }
        actions
    }
}
