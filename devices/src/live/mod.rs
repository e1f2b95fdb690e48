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
use std::time::{Duration, Instant};

use skein_space::Pose;

use connection::Connection;
pub use fusion::InputSample;
pub use health::{AlertKind, DeviceAlert};
use shared::SharedState;
pub use source::ReportCounts;
use worker::Outlet;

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
    second: Option<Box<Self>>,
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
        let (started, seconds) = (Instant::now(), rig.clone().of_second_viewer());
        let idle = |rig| Self {
            shared: Arc::new(SharedState::new(rig, started)),
            threads: Vec::new(),
            fed: Vec::new(),
            second: None,
        };
        let (mut devices, mut second) = (idle(rig), idle(&seconds));
        let (mut theirs, mut connections) = (second.outlets(&seconds), connections.into_iter());
        for own in devices.outlets(rig) {
            let fellow =
                theirs.extract_if(.., |it| it.device.link.is_same_line(&own.device.link)).next();
            devices.spawn(own, fellow, connections.next().flatten());
        }
        theirs.into_iter().for_each(|own| second.spawn(own, None, None));
        devices.second = (!seconds.devices.is_empty()).then(|| second.into());
        devices
    }

    fn outlets(&self, rig: &Rig) -> Vec<Outlet> {
        let outlet = |(index, device)| Outlet { shared: self.shared.clone(), index, device };
        rig.devices.iter().cloned().enumerate().map(outlet).collect()
    }

    fn spawn(&mut self, own: Outlet, second: Option<Outlet>, connection: Option<Connection>) {
        match own.device.link {
            DeviceLink::OpenXr => self.fed.push((own.index, own.device)),
            _ => self
                .threads
                .push(thread::spawn(move || worker::run(&own, second.as_ref(), connection))),
        }
    }

    /// The second viewer's devices, if the rig has any. They keep the same clock.
    pub fn second(&self) -> Option<&Self> {
        self.second.as_deref()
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
        !self.fed.is_empty() || self.second().is_some_and(Self::wants_openxr)
    }

    /// Takes one report of an OpenXR runtime, in that runtime's space.
    pub fn feed_openxr(&self, headset: Option<Pose>, left: Hand, right: Hand) {
        self.second().inspect(|second| second.feed_openxr(headset, left, right));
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
