//! Joins the readings of all devices into input frames. It reads no clock.

use skein_space::Pose;

use super::source::{Condition, Counts, Source};
use super::{Health, Trouble};
use crate::protocol::{Action, Buttons};
use crate::{InputFrame, Part, Rig, Role};

/// With this many frames unread, only those in which a button changes are kept.
const MOST_SAMPLES: usize = 16_384;

/// An input frame, with where it came from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sample {
    /// The frame.
    pub frame: InputFrame,
    /// Whether a device's report made it, rather than a fault or the passing of time.
    pub is_report: bool,
    /// The dominant and the other hand's buttons, before the rig gives them their jobs.
    pub buttons: [Buttons; 2],
}

pub(super) struct Fusion {
    sources: Vec<Source>,
    samples: Vec<Sample>,
    resting_head: Pose,
    /// The shift in the room, and the turn in the head's own axes, that re-zeroing adds.
    zero: Option<Pose>,
    /// Before re-zeroing.
    last_head: Option<Pose>,
    log: Vec<Health>,
}

impl Fusion {
    pub fn new(rig: &Rig) -> Self {
        Self {
            sources: rig.devices.iter().map(Source::new).collect(),
            samples: Vec::new(),
            resting_head: rig.resting_head(),
            zero: None,
            last_head: None,
            log: Vec::new(),
        }
    }

    /// Takes in what the device at `index` has said.
    pub fn take(&mut self, index: usize, action: Action, now: f64) {
        let source = &mut self.sources[index];
        let mut log =
            |device: &str, trouble| self.log.push(Health { device: device.into(), trouble });
        match action {
            Action::Ready => source.condition = Condition::Running(now),
            Action::Report(readings) => {
                source.condition = Condition::Running(now);
                let wanted = readings.into_iter().map(|reading| source.read(reading, now));
                if wanted.filter(|&is_wanted| is_wanted).count() > 0 {
                    source.counts.reports += 1;
                    self.push(true, now);
                }
            }
            Action::Infer(reading) => {
                source.read(reading, now);
                self.push(false, now);
            }
            Action::Dropped(count) => source.counts.dropped += count,
            Action::Warn(text) => {
                if source.warnings.extract_if(.., |(old, _)| *old == text).count() == 0 {
                    log(&source.name, Trouble::Warning(text.clone()));
                }
                source.warnings.push((text, now));
            }
            Action::Fail(fault) => {
                let before =
                    std::mem::replace(&mut source.condition, Condition::Failed(fault.clone()));
                if before != source.condition {
                    log(&source.name, Trouble::Reconnecting(fault));
                }
                source.forget_old_warnings(now);
                if matches!(before, Condition::Running(_)) {
                    source.let_go(now);
                    self.push(false, now);
                }
            }
            Action::Send(_) | Action::SetRts(_) | Action::SetBaud(_) => {}
        }
    }

    /// Loses the sensors that the device at `index` had stopped reporting when its line was `checked`.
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
                self.log.push(Health { device: source.name.clone(), trouble: Trouble::Silent });
            }
        }
        if has_changed {
            self.push(false, now);
        }
    }

    /// Where the first device that tracks a part has it.
    fn pose(&self, part: Part) -> Option<Pose> {
        self.sources.iter().find_map(|source| source.pose(part))
    }

    fn zeroed(&self, head: Pose) -> Pose {
        self.zero.map_or(head, |zero| Pose {
            position: head.position + zero.position,
            orientation: (head.orientation * zero.orientation).normalize(),
        })
    }

    fn push(&mut self, is_report: bool, now: f64) {
        let head = self.pose(Part::Head);
        self.last_head = head.or(self.last_head);
        let mut sample = Sample { is_report, ..Sample::default() };
        (sample.frame.t, sample.frame.head) = (now, head.map(|head| self.zeroed(head)));
        for role in Role::BOTH {
            sample.frame.hand_mut(role).pose = self.pose(role.into());
        }
        for grip in self.sources.iter().flat_map(|source| &source.grips) {
            grip.add_to(sample.frame.hand_mut(grip.role()));
            if grip.buttons != Buttons::default() {
                sample.buttons[grip.role() as usize] = grip.buttons.clone();
            }
        }
        let presses = |sample: &Sample| {
            let hands = [sample.frame.dominant, sample.frame.other];
            hands.map(|hand| [hand.select, hand.cancel, hand.menu, hand.grab])
        };
        if let [.., before, last] = &self.samples[..]
            && self.samples.len() >= MOST_SAMPLES
            && presses(before) == presses(last)
        {
            self.samples.pop();
        }
        self.samples.push(sample);
    }

    pub fn has_samples(&self) -> bool {
        !self.samples.is_empty()
    }

    pub fn take_samples(&mut self) -> Vec<Sample> {
        std::mem::take(&mut self.samples)
    }

    /// The faults and warnings that are new since the last call.
    pub fn take_log(&mut self) -> Vec<Health> {
        std::mem::take(&mut self.log)
    }

    pub fn last_head(&self) -> Option<Pose> {
        self.last_head.map(|head| self.zeroed(head))
    }

    pub fn rezero_head(&mut self) -> bool {
        let Some(head) = self.pose(Part::Head) else { return false };
        self.zero = Some(Pose {
            position: self.resting_head.position - head.position,
            orientation: head.orientation.conjugate() * self.resting_head.orientation,
        });
        true
    }

    pub fn restore_head(&mut self) {
        self.zero = None;
    }

    pub fn health(&self, now: f64) -> Vec<Health> {
        let of = |source: &Source| {
            let device = source.name.clone();
            let troubles = source.troubles(now).into_iter();
            troubles.map(move |trouble| Health { device: device.clone(), trouble })
        };
        self.sources.iter().flat_map(of).collect()
    }

    pub fn counts(&self) -> Vec<Counts> {
        self.sources.iter().map(|source| source.counts).collect()
    }
}
