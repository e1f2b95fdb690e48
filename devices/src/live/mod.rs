//! A rig's devices at work: a thread for each, and one stream of input frames.

pub(crate) mod connection;
mod fusion;
mod hand;
mod health;
mod shared;
mod source;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::atomic::Ordering;
use std::sync::{Arc, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use skein_space::Pose;

use connection::Connection;
pub use fusion::InputSample;
pub use health::{AlertKind, DeviceAlert};
use shared::SharedState;
pub use source::ReportCounts;

use crate::protocol::{ButtonSource, ButtonState, DeviceReading, ProtocolOutput};
use crate::rig::{Device, DeviceLink, Sensor};
use crate::{Hand, InputFrame, Rig};

/// The running devices of a rig. No method but [`wait`](Self::wait) waits for one of them.
///
/// A device that fails is tried again until it works. Dropping this shuts them all down.
pub struct Devices {
    shared: Arc<SharedState>,
    threads: Vec<JoinHandle<()>>,
    /// The devices that the program feeds, with their places in the rig.
    fed: Vec<(usize, Device)>,
}

impl Devices {
    /// Starts the devices of `rig`. What goes wrong shows in [`health`](Self::health).
    pub fn start(rig: &Rig) -> Self {
        Self::with_connections(rig, Vec::new())
    }

    /// Like [`start`](Self::start), but fails if a local port or address cannot be opened now.
    pub fn open(rig: &Rig) -> Result<Self, DeviceAlert> {
        let open = |device: &Device| match device.link {
            DeviceLink::Vrpn { .. } | DeviceLink::OpenXr => Ok(None),
            _ => Connection::open(&device.link).map(Some).map_err(|fault| DeviceAlert {
                device: device.name.clone(),
                kind: AlertKind::Unavailable(fault),
            }),
        };
        Ok(Self::with_connections(rig, rig.devices.iter().map(open).collect::<Result<_, _>>()?))
    }

    fn with_connections(rig: &Rig, connections: Vec<Option<Connection>>) -> Self {
        let shared = Arc::new(SharedState::new(rig));
        let (mut threads, mut fed, mut connections) =
            (Vec::new(), Vec::new(), connections.into_iter());
        for (index, device) in rig.devices.iter().cloned().enumerate() {
            let (shared, connection) = (Arc::clone(&shared), connections.next().flatten());
            if device.link == DeviceLink::OpenXr {
                fed.push((index, device));
            } else {
                threads
                    .push(thread::spawn(move || worker::run(&shared, index, &device, connection)));
            }
        }
        Self { shared, threads, fed }
    }

    /// The time on the frames' clock, in seconds.
    pub fn now(&self) -> f64 {
        self.shared.now()
    }

    /// Every frame since the last call, so that no press of a button is lost.
    pub fn drain(&self) -> Vec<InputFrame> {
        self.wait(Duration::ZERO).into_iter().map(|sample| sample.frame).collect()
    }

    /// Like [`drain`](Self::drain), but with whole samples, after waiting up to `timeout` for the first.
    pub fn wait(&self, timeout: Duration) -> Vec<InputSample> {
        let SharedState { has_samples, .. } = &*self.shared;
        let waited = has_samples.wait_timeout_while(self.shared.fusion(), timeout, |fusion| {
            fusion.pass_time(self.now());
            !fusion.has_samples()
        });
        waited.unwrap_or_else(PoisonError::into_inner).0.take_samples()
    }

    /// The newest pose of the head, to draw from. It stays when tracking is lost.
    pub fn head(&self) -> Option<Pose> {
        self.shared.fusion().last_head()
    }

    /// Makes the head's present pose read as the rig's resting head. False if it is not tracked.
    pub fn rezero_head(&self) -> bool {
        self.shared.fusion().rezero_head()
    }

    /// Undoes [`rezero_head`](Self::rezero_head).
    pub fn restore_head(&self) {
        self.shared.fusion().restore_head();
    }

    /// The alerts that hold at this moment.
    pub fn health(&self) -> Vec<DeviceAlert> {
        self.shared.fusion().health(self.now())
    }

    /// The counts of each device's reports, in the rig's order.
    pub fn counts(&self) -> Vec<ReportCounts> {
        self.shared.fusion().counts()
    }

    /// Whether the rig has a device that [`feed_openxr`](Self::feed_openxr) must supply.
    pub fn wants_openxr(&self) -> bool {
        !self.fed.is_empty()
    }

    /// Takes one report of an OpenXR runtime, in that runtime's space.
    pub fn feed_openxr(&self, headset: Option<Pose>, left: Hand, right: Hand) {
        for (index, device) in &self.fed {
            let mut readings = Vec::new();
            for mount in &device.mounts {
                let Hand { pose, select, cancel, menu, grab, stick } = match mount.sensor {
                    Sensor::Left => left,
                    Sensor::Right => right,
                    _ => Hand { pose: headset, ..Hand::default() },
                };
                let buttons =
                    ButtonState::new([select, cancel, menu, grab], stick.to_array().into());
                readings.push(DeviceReading::PoseOf(mount.part, pose));
                readings.extend(
                    mount.part.role().map(|r| DeviceReading::Buttons(ButtonSource::Of(r), buttons)),
                );
            }
            self.shared.report(*index, [ProtocolOutput::Report(readings)], None);
        }
    }
}

impl Drop for Devices {
    fn drop(&mut self) {
        self.shared.is_stopping.store(true, Ordering::Relaxed);
        for thread in self.threads.drain(..) {
            thread.thread().unpark();
            // A thread that panicked has said so already.
            let _reported = thread.join();
        }
    }
}
