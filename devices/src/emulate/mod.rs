//! A rig's Flock and Wanda on pseudo-terminals, acting out input frames.

mod demonstration;
mod latency;
mod playback;
mod terminal;

use std::io;

use glam::DVec2;
use skein_space::Pose;

pub use demonstration::demonstration;
pub use latency::{Latencies, measure_latency};
pub use playback::Playback;
pub use terminal::PseudoTerminal;

use crate::rig::{Device, DeviceLink, Sensor};
use crate::{InputFrame, Rig, flock, wanda};

/// The time between a bird's records, in seconds.
const RECORD_INTERVAL: f64 = 0.01;
/// The time between a Wanda's packets while its stick is deflected.
const PACKET_INTERVAL: f64 = 0.05;

/// The serial devices of a rig.
pub struct Emulation(Vec<EmulatedDevice>);

struct EmulatedDevice {
    index: usize,
    device: Device,
    terminal: PseudoTerminal,
    kind: EmulatedHardware,
    last_sent: f64,
}

enum EmulatedHardware {
    Flock { birds: flock::FlockEmulator, baud: u32 },
    Wanda(wanda::WandaState),
}

impl Emulation {
    /// Opens a pseudo-terminal for each Flock and Wanda of `rig`.
    pub fn new(rig: &Rig) -> io::Result<Self> {
        let mut all = Vec::new();
        for (index, device) in rig.devices.iter().cloned().enumerate() {
            let kind = match device.link {
                DeviceLink::Flock { baud, settings, .. } => {
                    EmulatedHardware::Flock { birds: flock::FlockEmulator::new(&settings), baud }
                }
                DeviceLink::Wanda { .. } => EmulatedHardware::Wanda(wanda::WandaState::default()),
                _ => continue,
            };
            all.push(EmulatedDevice {
                index,
                device,
                terminal: PseudoTerminal::new()?,
                kind,
                last_sent: 0.0,
            });
        }
        Ok(Self(all))
    }

    /// Each device's place in the rig, and the port on which it is emulated.
    pub fn ports(&self) -> impl Iterator<Item = (usize, &str)> {
        self.0.iter().map(|emulated| (emulated.index, emulated.terminal.name()))
    }

    /// Whether a host has started every Flock's stream.
    pub fn is_streaming(&self) -> bool {
        let is_idle = |kind: &EmulatedHardware| matches!(kind, EmulatedHardware::Flock { birds, .. } if !birds.is_streaming());
        !self.0.iter().any(|emulated| is_idle(&emulated.kind))
    }

    /// Answers the host, and sends what makes it see `frame`. Call it every few milliseconds.
    pub fn act(&mut self, frame: &InputFrame, now: f64) {
        self.0.iter_mut().for_each(|emulated| emulated.act(frame, now));
    }
}

impl EmulatedDevice {
    fn act(&mut self, frame: &InputFrame, now: f64) {
        let (heard, device) = (self.terminal.receive(), &self.device);
        let mut bytes = Vec::new();
        match &mut self.kind {
            // At another speed a bird would understand nothing.
            EmulatedHardware::Flock { baud, .. } if self.terminal.baud() != Some(*baud) => {}
            EmulatedHardware::Flock { birds, .. } => {
                for mount in &device.mounts {
                    let Sensor::Number(address) = mount.sensor else { continue };
                    let reading = |pose: Pose| device.to_room.undo(pose * mount.offset.inverse());
                    birds.place(address as u8, frame.pose(mount.part).map(reading));
                }
                self.terminal.send(&birds.receive(&heard, now));
                for rejection in birds.take_rejections() {
                    tracing::warn!("{}: {rejection}", device.name);
                }
                if birds.is_streaming() && now - self.last_sent >= RECORD_INTERVAL {
                    bytes = birds.records();
                }
            }
            EmulatedHardware::Wanda(last) => {
                // There is no RTS to bring the greeting, so a host that sets the speed brings it.
                if self.terminal.baud() == Some(wanda::BAUD) {
                    self.terminal.forget_baud();
                    bytes.extend(wanda::GREETING);
                }
                let state = wanda_state(device, frame);
                let is_due = state.stick != DVec2::ZERO && now - self.last_sent >= PACKET_INTERVAL;
                let moved = wanda::WandaState { stick: last.stick, ..state };
                if is_due || moved != *last || (state.stick == DVec2::ZERO && state != *last) {
                    bytes.extend(state.encode(last));
                    *last = state;
                }
            }
        }
        if !bytes.is_empty() {
            self.terminal.send(&bytes);
            self.last_sent = now;
        }
    }
}

/// The Wanda state that the rig's controls map to the frame's hand.
fn wanda_state(device: &Device, frame: &InputFrame) -> wanda::WandaState {
    let Some(controls) = device.controls.first() else { return wanda::WandaState::default() };
    let hand = frame.hand(controls.role);
    let jobs = [
        (hand.select, controls.select),
        (hand.cancel, controls.cancel),
        (hand.menu, controls.menu),
        (hand.grab, controls.grab.unwrap_or(controls.cancel)),
    ];
    let [left, middle, right] = [0, 1, 2].map(|button| jobs.contains(&(true, button)));
    let axis = |axis| {
        let direction = controls.stick.iter().position(|&own| own == axis);
        direction.map_or(0.0, |d| if controls.invert[d] { -hand.stick[d] } else { hand.stick[d] })
    };
    wanda::WandaState { left, middle, right, stick: DVec2::new(axis(0), axis(1)) }
}
