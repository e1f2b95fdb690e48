//! The state that the devices' threads share with the program.

use std::sync::atomic::AtomicBool;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::fusion::Fusion;
use crate::Rig;
use crate::protocol::ProtocolOutput;

pub(super) struct SharedState {
    fusion: Mutex<Fusion>,
    pub has_samples: Condvar,
    started: Instant,
    pub is_stopping: AtomicBool,
}

impl SharedState {
    pub fn new(rig: &Rig, started: Instant) -> Self {
        Self {
            fusion: Mutex::new(Fusion::new(rig)),
            has_samples: Condvar::new(),
            started,
            is_stopping: AtomicBool::new(false),
        }
    }

    pub fn now(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn fusion(&self) -> MutexGuard<'_, Fusion> {
        self.fusion.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells the fusion what the device at `index` has said, and that time has passed. If its
    /// connection was read for this, `checked` is when that read began.
    pub fn report(
        &self,
        index: usize,
        outputs: impl IntoIterator<Item = ProtocolOutput>,
        checked: Option<f64>,
    ) {
        let mut fusion = self.fusion();
        // Read under the lock, so that frames from several threads are in order.
        let now = self.now();
        for output in outputs {
            fusion.take(index, output, now);
        }
        if let Some(checked) = checked {
            fusion.expire_poses(index, checked, now);
        }
        fusion.pass_time(now);
        let (has_samples, log) = (fusion.has_samples(), fusion.take_log());
        drop(fusion);
        if has_samples {
            self.has_samples.notify_all();
        }
        for alert in log {
            tracing::warn!("{alert}");
        }
    }
}
