//! A rig's devices, with those that OpenXR supplies.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use skein_devices::{Devices, Hand};
use skein_headset::{Controllers, TrackingSample};

/// How long passes between two readings of the controllers, and between two tries to get them back.
const READING: Duration = Duration::from_millis(4);
const RECONNECTING: Duration = Duration::from_secs(2);

/// A rig's running devices.
pub struct Trackers {
    devices: Arc<Devices>,
    /// Dropping the sender ends the thread.
    openxr: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Trackers {
    /// Supplies the devices of `kind = "openxr"`, if there are any, from a session of their own.
    pub fn new(devices: Devices) -> anyhow::Result<Self> {
        let mut trackers = Self::beside_headset(devices);
        if trackers.wants_openxr() {
            let (controllers, devices, (stop, stopped)) =
                (Controllers::open()?, trackers.devices.clone(), mpsc::channel());
            let wait = move |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            trackers.openxr =
                Some((stop, thread::spawn(move || supply(controllers, &devices, wait))));
        }
        Ok(trackers)
    }

    /// Leaves the devices of `kind = "openxr"` to a headset's own session, as there can be only one.
    pub fn beside_headset(devices: Devices) -> Self {
        Self { devices: Arc::new(devices), openxr: None }
    }

    /// What re-zeroes the head from a menu. It does not keep the devices running.
    pub fn head_rezeroer(&self) -> Arc<dyn Fn() -> bool + Send + Sync> {
        let devices = Arc::downgrade(&self.devices);
        Arc::new(move || devices.upgrade().is_some_and(|devices| devices.rezero_head()))
    }
}

/// Feeds the devices for as long as `wait` returns true.
fn supply(controllers: Controllers, devices: &Devices, wait: impl Fn(Duration) -> bool) {
    let mut controllers = Some(controllers);
    while wait(if controllers.is_some() { READING } else { RECONNECTING }) {
        match controllers.as_mut().map(Controllers::read) {
            Some(Ok(TrackingSample { head, hands: [left, right], .. })) => {
                devices.feed_openxr(head, left, right)
            }
            Some(Err(error)) => {
                tracing::warn!("{error}; waiting for it to come back");
                devices.feed_openxr(None, Hand::default(), Hand::default());
                controllers = None;
            }
            None => controllers = Controllers::open().ok(),
        }
    }
}

impl Deref for Trackers {
    type Target = Devices;

    fn deref(&self) -> &Devices {
        &self.devices
    }
}

impl Drop for Trackers {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.openxr.take() {
            drop(stop);
            let _failed = thread.join();
        }
    }
}
