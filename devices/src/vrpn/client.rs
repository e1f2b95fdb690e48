//! Picks one tracker's reports, and those of its buttons, from all that a server sends.

use std::collections::HashMap;

use super::wire::{self, COOKIE, NAMES_SENDER, NAMES_TYPE};
use super::{Content, Decoder, Message};
use crate::protocol::{Action, Buttons, Fault, Panel, Protocol, Reading};
use crate::rig::Sensor;

/// How long the server may be quiet before it is pinged, in seconds.
const PING_INTERVAL: f64 = 1.0;
/// How long it may be quiet before it is given up.
const PATIENCE: f64 = 10.0;

pub(crate) struct Client {
    tracker: String,
    /// The state of each device whose buttons and axes are wanted.
    panels: HashMap<String, Buttons>,
    decoder: Decoder,
    /// When the server last sent anything, or the line opened.
    last_heard: Option<f64>,
    last_ping: Option<f64>,
    /// When to see whether the server has named the wanted devices.
    roll_call: Option<f64>,
}

impl Client {
    pub fn new(tracker: &str, panels: impl IntoIterator<Item = String>) -> Self {
        Self {
            tracker: tracker.to_owned(),
            panels: panels.into_iter().map(|name| (name, Buttons::default())).collect(),
            decoder: Decoder::default(),
            last_heard: None,
            last_ping: None,
            roll_call: None,
        }
    }

    fn reading(&mut self, Message { sender, content }: Message) -> Option<Reading> {
        match (content, self.panels.get_mut(&sender)) {
            (Content::Pose(sensor, pose), _) => {
                return (sender == self.tracker)
                    .then_some(Reading::Pose(Sensor::Number(sensor), pose));
            }
            (_, None) => return None,
            (Content::Button(number, is_down), Some(panel)) => {
                panel.down.retain(|&other| other != number);
                panel.down.extend(is_down.then_some(number));
                panel.down.sort_unstable();
            }
            (Content::Buttons(states), Some(panel)) => {
                panel.down = Buttons::new(states, vec![]).down
            }
            (Content::Channels(axes), Some(panel)) => panel.axes = axes,
        }
        let buttons = self.panels[&sender].clone();
        Some(Reading::Buttons(Panel::Named(sender), buttons))
    }

    fn absent(&self) -> Option<String> {
        let known: Vec<&str> = self.decoder.senders().collect();
        let mut wanted = [&self.tracker].into_iter().chain(self.panels.keys());
        let name = wanted.find(|name| !known.contains(&name.as_str()))?;
        let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
        Some(format!("the server has no device {name:?}; it has {known}"))
    }

    fn ping(&mut self, now: f64) -> Vec<u8> {
        let mut bytes = Vec::new();
        if self.last_ping.replace(now).is_none() {
            bytes.extend(wire::naming(NAMES_SENDER, 0, &self.tracker));
            bytes.extend(wire::naming(NAMES_TYPE, 0, "vrpn_Base ping_message"));
        }
        bytes.extend(wire::message(0, 0, &[]));
        bytes
    }
}

impl Protocol for Client {
    fn advance(&mut self, bytes: &[u8], now: f64) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.last_heard.is_none() {
            actions.push(Action::Send(COOKIE.to_vec()));
        }
        let last_heard = self.last_heard.filter(|_| bytes.is_empty()).unwrap_or(now);
        self.last_heard = Some(last_heard);

        let (was_greeted, mut messages) = (self.decoder.is_greeted(), Vec::new());
        let outcome = self.decoder.feed(bytes, &mut messages);
        if self.decoder.is_greeted() && !was_greeted {
            self.roll_call = Some(now + PING_INTERVAL);
            actions.push(Action::Ready);
        }
        let readings = messages.into_iter().filter_map(|message| self.reading(message));
        actions.extend(readings.map(|reading| Action::Report(vec![reading])));
        actions.extend(Some(self.decoder.take_dropped()).filter(|&n| n > 0).map(Action::Dropped));
        if self.roll_call.take_if(|time| now >= *time).is_some() {
            actions.extend(self.absent().map(Action::Warn));
        }

        let last_sign = self.last_ping.map_or(last_heard, |ping| ping.max(last_heard));
        if let Err(cause) = outcome {
            actions.push(Action::Fail(Fault::Other(cause)));
        } else if now - last_heard > PATIENCE {
            actions.push(Action::Fail(Fault::Silent));
        } else if was_greeted && now - last_sign >= PING_INTERVAL {
            actions.push(Action::Send(self.ping(now)));
        }
        actions
    }
}
