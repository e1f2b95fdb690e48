//! Joins the readings of all devices into input frames. It reads no clock.

use skein_space::Pose;

use super::source::{ConnectionState, DeviceState, ReportCounts};
use super::{AlertKind, DeviceAlert};
use crate::protocol::{ButtonState, ProtocolOutput};
use crate::{BodyPart, InputFrame, Rig, Role};

/// With this many frames unread, only those in which a button changes are kept.
const MAX_SAMPLES: usize = 16_384;

/// An input frame, with where it came from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct InputSample {
    /// The frame.
    pub frame: InputFrame,
    /// Whether a device's report made it, rather than a fault or the passing of time.
    pub is_report: bool,
    /// The dominant and the other hand's buttons, before the rig gives them their jobs.
    pub buttons: [ButtonState; 2],
}

pub(super) struct Fusion {
    sources: Vec<DeviceState>,
    samples: Vec<InputSample>,
    resting_head: Pose,
    /// The shift in the room, and the turn in the head's own axes, that re-zeroing adds.
    zero: Option<Pose>,
    /// Before re-zeroing.
    last_head: Option<Pose>,
    log: Vec<DeviceAlert>,
}

impl Fusion {
    pub fn new(rig: &Rig) -> Self {
        Self {
            sources: rig.devices.iter().map(DeviceState::new).collect(),
            samples: Vec::new(),
            resting_head: rig.resting_head(),
            zero: None,
            last_head: None,
            log: Vec::new(),
        }
    }

    /// Takes in what the device at `index` has said.
    pub fn take(&mut self, index: usize, action: ProtocolOutput, now: f64) {
        let source = &mut self.sources[index];
        let mut log =
            |device: &str, kind| self.log.push(DeviceAlert { device: device.into(), kind });
        match action {
            ProtocolOutput::Ready => source.state = ConnectionState::Running(now),
            ProtocolOutput::Report(readings) => {
                source.state = ConnectionState::Running(now);
                let wanted = readings.into_iter().map(|reading| source.read(reading, now));
                if wanted.filter(|&is_wanted| is_wanted).count() > 0 {
                    source.counts.reports += 1;
                    self.push(true, now);
                }
            }
            ProtocolOutput::Infer(reading) => {
                source.read(reading, now);
                self.push(false, now);
            }
            ProtocolOutput::Dropped(count) => source.counts.dropped += count,
            ProtocolOutput::Warn(text) => {
                if source.warnings.extract_if(.., |(old, _)| *old == text).count() == 0 {
                    log(&source.name, AlertKind::Warning(text.clone()));
                }
                source.warnings.push((text, now));
            }
            ProtocolOutput::Fail(fault) => {
                let before =
                    std::mem::replace(&mut source.state, ConnectionState::Failed(fault.clone()));
                if before != source.state {
                    log(&source.name, AlertKind::Reconnecting(fault));
                }
                source.forget_old_warnings(now);
                if matches!(before, ConnectionState::Running(_)) {
                    source.release_all(now);
                    self.push(false, now);
                }
            }
            ProtocolOutput::Send(_) | ProtocolOutput::SetRts(_) | ProtocolOutput::SetBaud(_) => {}
        }
    }

    /// Loses the sensors that the device at `index` had stopped reporting when its connection was `checked`.
    /// Going by that time and not the present, a stall of this machine is not taken for the tracker's.
    pub fn expire_poses(&mut self, index: usize, checked: f64, now: f64) {
        if self.sources[index].expire_poses(checked) {
            self.push(false, now);
        }
    }

    /// Ends the poses of silent devices, and turns long presses into grabs.
    pub fn pass_time(&mut self, now: f64) {
        let mut has_changed = false;
        for source in &mut self.sources {
            has_changed |= source.pass_time(now);
            if source.has_fallen_silent(now) {
                self.log.push(DeviceAlert { device: source.name.clone(), kind: AlertKind::Silent });
            }
        }
        if has_changed {
            self.push(false, now);
        }
    }

    /// Where the first device that tracks a part has it.
    fn pose(&self, part: BodyPart) -> Option<Pose> {
        self.sources.iter().find_map(|source| source.pose(part))
    }

    fn zeroed(&self, head: Pose) -> Pose {
        self.zero.map_or(head, |zero| Pose {
            position: head.position + zero.position,
            orientation: (head.orientation * zero.orientation).normalize(),
        })
    }

    fn push(&mut self, is_report: bool, now: f64) {
        let head = self.pose(BodyPart::Head);
        self.last_head = head.or(self.last_head);
        let mut sample = InputSample { is_report, ..InputSample::default() };
        (sample.frame.t, sample.frame.head) = (now, head.map(|head| self.zeroed(head)));
        for role in Role::BOTH {
            sample.frame.hand_mut(role).pose = self.pose(role.into());
        }
        for mapper in self.sources.iter().flat_map(|source| &source.mappers) {
            mapper.add_to(sample.frame.hand_mut(mapper.role()));
            if mapper.buttons != ButtonState::default() {
                sample.buttons[mapper.role() as usize] = mapper.buttons.clone();
            }
        }
        let presses = |sample: &InputSample| {
            let hands = [sample.frame.dominant, sample.frame.other];
            hands.map(|hand| [hand.select, hand.cancel, hand.menu, hand.grab])
        };
        if let [.., before, last] = &self.samples[..]
            && self.samples.len() >= MAX_SAMPLES
            && presses(before) == presses(last)
        {
            self.samples.pop();
        }
        self.samples.push(sample);
    }

    pub fn has_samples(&self) -> bool {
        !self.samples.is_empty()
    }

    pub fn take_samples(&mut self) -> Vec<InputSample> {
        std::mem::take(&mut self.samples)
    }

    /// The faults and warnings that are new since the last call.
    pub fn take_log(&mut self) -> Vec<DeviceAlert> {
        std::mem::take(&mut self.log)
    }

    pub fn last_head(&self) -> Option<Pose> {
        self.last_head.map(|head| self.zeroed(head))
    }

    pub fn rezero_head(&mut self) -> bool {
        let Some(head) = self.pose(BodyPart::Head) else { return false };
        self.zero = Some(Pose {
            position: self.resting_head.position - head.position,
            orientation: head.orientation.conjugate() * self.resting_head.orientation,
        });
        true
    }

    pub fn restore_head(&mut self) {
        self.zero = None;
    }

    pub fn health(&self, now: f64) -> Vec<DeviceAlert> {
        let of = |source: &DeviceState| {
            let device = source.name.clone();
            let alerts = source.alerts(now).into_iter();
            alerts.map(move |kind| DeviceAlert { device: device.clone(), kind })
        };
        self.sources.iter().flat_map(of).collect()
    }

    pub fn counts(&self) -> Vec<ReportCounts> {
        self.sources.iter().map(|source| source.counts).collect()
    }
}
