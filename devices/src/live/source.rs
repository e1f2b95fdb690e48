//! What is known of one device: its sensors in room space, its buttons and its condition.

use skein_space::Pose;

use super::Trouble;
use super::hand::Grip;
use crate::Part;
use crate::correction::Field;
use crate::filter::Filter;
use crate::protocol::{Buttons, Fault, Panel, Reading};
use crate::rig::{Device, Link, Mount, ToRoom};

/// How long a pose stands without a new report, in seconds. VRPN never says that it has lost a
/// sensor: it only stops reporting it.
const POSE_LIFETIME: f64 = 0.2;
/// After this many seconds without any report, a tracker is silent.
const SILENCE: f64 = 1.0;
/// How long a tracker may take to start. A Flock needs up to 7 s.
const LONGEST_START: f64 = 10.0;
/// How long a warning shows.
const WARNING_LIFETIME: f64 = 15.0;

/// What a device has sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The reports that made frames.
    pub reports: usize,
    /// The records that were damaged.
    pub dropped: usize,
}

/// One device.
pub(super) struct Source {
    pub name: String,
    to_room: ToRoom,
    field: Field,
    tracks: Vec<Track>,
    pose_lifetime: f64,
    pub grips: Vec<Grip>,
    pub condition: Condition,
    /// Each with its time.
    pub warnings: Vec<(String, f64)>,
    pub counts: Counts,
    was_silent: bool,
}

#[derive(PartialEq)]
pub(super) enum Condition {
    Starting,
    /// With the time at which it was last heard.
    Running(f64),
    Failed(Fault),
}

/// One sensor.
struct Track {
    mount: Mount,
    filter: Filter,
    pose: Option<Pose>,
    reported: f64,
    is_near_limit: bool,
}

impl Source {
    pub fn new(device: &Device) -> Self {
        let track = |mount: &Mount| Track {
            mount: mount.clone(),
            filter: Filter::new(device.filter, device.predict),
            pose: None,
            reported: 0.0,
            is_near_limit: false,
        };
        Self {
            name: device.name.clone(),
            to_room: device.to_room,
            field: Field::new(&device.correction),
            tracks: device.mounts.iter().map(track).collect(),
            pose_lifetime: match device.link {
                // A slow line takes longer than that to carry one record of each bird.
                Link::Flock { baud, settings, .. } => {
                    POSE_LIFETIME.max(3.0 * settings.cycle_time(baud))
                }
                _ => POSE_LIFETIME,
            },
            grips: device
                .controls
                .iter()
                .map(|controls| Grip::new(controls, &device.link))
                .collect(),
            condition: Condition::Starting,
            warnings: Vec::new(),
            counts: Counts::default(),
            was_silent: false,
        }
    }

    /// Whether the rig has a use for the reading.
    pub fn read(&mut self, reading: Reading, now: f64) -> bool {
        let mut is_wanted = false;
        for track in &mut self.tracks {
            let pose = match reading {
                Reading::Pose(sensor, pose) if sensor == track.mount.sensor => pose,
                Reading::PoseOf(part, pose) if part == track.mount.part => pose,
                Reading::NearLimit(sensor, is_near) if sensor == track.mount.sensor => {
                    track.is_near_limit = is_near;
                    continue;
                }
                _ => continue,
            };
            let pose = pose.map(|pose| {
                let Pose { position, orientation } = self.to_room.apply(pose);
                Pose { position: self.field.correct(position), orientation } * track.mount.offset
            });
            track.update(pose, now);
            is_wanted = true;
        }
        if let Reading::Buttons(panel, buttons) = reading {
            for grip in self.grips.iter_mut().filter(|grip| grip.panel == panel) {
                grip.set(buttons.clone(), now);
                is_wanted = true;
            }
        }
        is_wanted
    }

    pub fn pose(&self, part: Part) -> Option<Pose> {
        self.tracks.iter().find(|track| track.mount.part == part)?.pose
    }

    /// Loses the sensors whose reports were overdue at the time `checked`, and says whether any were.
    pub fn expire_poses(&mut self, checked: f64) -> bool {
        self.lose_older_than(checked - self.pose_lifetime)
    }

    fn lose_older_than(&mut self, time: f64) -> bool {
        let stale = self.tracks.iter_mut().filter(|it| it.pose.is_some() && it.reported < time);
        stale.map(Track::lose).count() > 0
    }

    /// Whether the time alone has changed a pose or a button.
    pub fn pass_time(&mut self, now: f64) -> bool {
        let mut has_changed = self.lose_older_than(now - SILENCE);
        // VRPN sends only changes, so its buttons stand for as long as its connection does.
        if self.is_silent(now) && self.grips.iter().all(|grip| matches!(grip.panel, Panel::Of(_))) {
            has_changed |= self.let_go(now);
        }
        self.grips.iter_mut().for_each(|grip| has_changed |= grip.pass_time(now));
        has_changed
    }

    /// A tracker reports all the time. Buttons alone may be quiet for ever.
    fn is_silent(&self, now: f64) -> bool {
        let is_quiet = match self.condition {
            Condition::Starting => now > LONGEST_START,
            Condition::Running(heard) => now - heard > SILENCE,
            Condition::Failed(_) => false,
        };
        is_quiet && !self.tracks.is_empty()
    }

    /// Whether it is silent, and was not at the last call.
    pub fn has_fallen_silent(&mut self, now: f64) -> bool {
        let is_silent = self.is_silent(now);
        !std::mem::replace(&mut self.was_silent, is_silent) && is_silent
    }

    /// What still holds after a new start will be said again.
    pub fn forget_old_warnings(&mut self, now: f64) {
        self.warnings.retain(|(_, time)| now - time < WARNING_LIFETIME);
    }

    /// Forgets its poses and releases its buttons, and says whether any were held.
    pub fn let_go(&mut self, now: f64) -> bool {
        self.tracks.iter_mut().for_each(Track::lose);
        let held = self.grips.iter_mut().filter(|grip| grip.buttons != Buttons::default());
        held.map(|grip| grip.set(Buttons::default(), now)).count() > 0
    }

    pub fn troubles(&self, now: f64) -> Vec<Trouble> {
        let of_track = |track: &Track| match track.pose {
            None => Some(Trouble::Lost(track.mount.part)),
            Some(_) => track.is_near_limit.then_some(Trouble::NearLimit(track.mount.part)),
        };
        let mut troubles = match &self.condition {
            _ if self.is_silent(now) => vec![Trouble::Silent],
            Condition::Starting => vec![Trouble::Starting],
            Condition::Failed(fault) => vec![Trouble::Reconnecting(fault.clone())],
            Condition::Running(_) => self.tracks.iter().filter_map(of_track).collect(),
        };
        // A warning may be the cause of the other troubles, so it shows as long as they do.
        let lifetime = if troubles.is_empty() { WARNING_LIFETIME } else { f64::INFINITY };
        let shown = self.warnings.iter().filter(|(_, time)| now - time < lifetime);
        troubles.extend(shown.map(|(text, _)| Trouble::Warning(text.clone())));
        troubles
    }
}

impl Track {
    fn update(&mut self, pose: Option<Pose>, now: f64) {
        let steady = pose.map(|pose| self.filter.apply(pose, now));
        // Numbers that were finite as they arrived can overflow on the way.
        self.pose = steady.and_then(|pose| Pose::checked(pose.position, pose.orientation));
        self.reported = now;
        if self.pose.is_none() {
            self.lose();
        }
    }

    fn lose(&mut self) {
        self.pose = None;
        self.filter.reset();
    }
}
