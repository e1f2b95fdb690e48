//! The state of one device: its sensors in room space, its buttons and its connection.

use std::collections::BTreeSet;

use skein_space::Pose;

use super::AlertKind;
use super::hand::ButtonMapper;
use crate::BodyPart;
use crate::correction::FieldCorrection;
use crate::filter::OneEuroFilter;
use crate::protocol::{ButtonSource, ButtonState, DeviceError, DeviceReading};
use crate::rig::{Device, DeviceLink, Mount, Sensor, ToRoom};

/// How long a pose stands without a new report, in seconds. VRPN never says that it has lost a
/// sensor: it only stops reporting it.
const POSE_LIFETIME: f64 = 0.2;
/// After this many seconds without any report, a tracker is silent.
const SILENCE: f64 = 1.0;
/// How long a tracker may take to start. A Flock needs up to 7 s.
const START_TIMEOUT: f64 = 10.0;
/// A sensor that has trembled through so many reports in a row, and then repeats itself to the last bit
/// for so many, is hidden. Some VRPN servers go on sending its last pose.
const FROZEN: (u32, u32) = (200, 100);
/// How long a warning shows.
const WARNING_LIFETIME: f64 = 15.0;

/// The counts of a device's reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReportCounts {
    /// The reports that made frames.
    pub reports: usize,
    /// The records that were damaged.
    pub dropped: usize,
}

/// The latest state of one device.
pub(super) struct DeviceState {
    pub name: String,
    to_room: ToRoom,
    field: FieldCorrection,
    tracks: Vec<SensorTrack>,
    pose_lifetime: f64,
    pub mappers: Vec<ButtonMapper>,
    pub state: ConnectionState,
    /// The device's warnings, each with its time.
    pub warnings: Vec<(String, f64)>,
    pub counts: ReportCounts,
    was_silent: bool,
    /// Some of the sensors that have reported, wanted or not.
    heard: BTreeSet<Sensor>,
    may_freeze: bool,
}

#[derive(PartialEq)]
pub(super) enum ConnectionState {
    Starting,
    /// Reports arrive. The last one came at this time.
    Running(f64),
    Failed(DeviceError),
}

/// The latest pose of one sensor.
struct SensorTrack {
    mount: Mount,
    filter: OneEuroFilter,
    pose: Option<Pose>,
    reported: f64,
    is_near_limit: bool,
    /// The last reading, how many in a row have differed before it, and how often it has come since.
    raw: (Option<Pose>, u32, u32),
}

impl DeviceState {
    pub fn new(device: &Device) -> Self {
        let track = |mount: &Mount| SensorTrack {
            mount: mount.clone(),
            filter: OneEuroFilter::new(device.filter, device.predict),
            pose: None,
            reported: 0.0,
            is_near_limit: false,
            raw: (None, 0, 0),
        };
        Self {
            name: device.name.clone(),
            to_room: device.to_room,
            field: FieldCorrection::new(&device.correction),
            tracks: device.mounts.iter().map(track).collect(),
            pose_lifetime: match device.link {
                // A slow line takes longer than that to carry one record of each bird.
                DeviceLink::Flock { baud, settings, .. } => {
                    POSE_LIFETIME.max(3.0 * settings.cycle_time(baud))
                }
                _ => POSE_LIFETIME,
            },
            mappers: device
                .controls
                .iter()
                .map(|controls| ButtonMapper::new(controls, &device.link))
                .collect(),
            state: ConnectionState::Starting,
            warnings: Vec::new(),
            counts: ReportCounts::default(),
            was_silent: false,
            heard: BTreeSet::new(),
            may_freeze: matches!(device.link, DeviceLink::Vrpn { .. }),
        }
    }

    /// Whether the rig has a use for the reading.
    pub fn read(&mut self, reading: DeviceReading, now: f64) -> bool {
        let mut is_wanted = false;
        if let DeviceReading::Pose(sensor, _) = reading
            && self.heard.len() < 16
        {
            self.heard.insert(sensor);
        }
        for track in &mut self.tracks {
            let pose = match reading {
                DeviceReading::Pose(sensor, pose) if sensor == track.mount.sensor => pose,
                DeviceReading::PoseOf(part, pose) if part == track.mount.part => pose,
                DeviceReading::NearLimit(sensor, is_near) if sensor == track.mount.sensor => {
                    track.is_near_limit = is_near;
                    continue;
                }
                _ => continue,
            };
            let is_frozen = track.is_frozen_by(pose) && self.may_freeze;
            let pose = pose.filter(|_| !is_frozen).map(|pose| {
                let Pose { position, orientation } = self.to_room.apply(pose);
                Pose { position: self.field.correct(position), orientation } * track.mount.offset
            });
            track.update(pose, now);
            is_wanted = true;
        }
        if let DeviceReading::Buttons(panel, buttons) = reading {
            for mapper in self.mappers.iter_mut().filter(|mapper| mapper.panel == panel) {
                mapper.set(buttons.clone(), now);
                is_wanted = true;
            }
        }
        is_wanted
    }

    pub fn pose(&self, part: BodyPart) -> Option<Pose> {
        self.tracks.iter().find(|track| track.mount.part == part)?.pose
    }

    /// Loses the sensors whose reports were overdue at the time `checked`, and says whether any were.
    pub fn expire_poses(&mut self, checked: f64) -> bool {
        self.lose_older_than(checked - self.pose_lifetime)
    }

    fn lose_older_than(&mut self, time: f64) -> bool {
        let stale = self.tracks.iter_mut().filter(|it| it.pose.is_some() && it.reported < time);
        stale.map(SensorTrack::lose).count() > 0
    }

    /// Whether the time alone has changed a pose or a button.
    pub fn pass_time(&mut self, now: f64) -> bool {
        let mut has_changed = self.lose_older_than(now - SILENCE);
        // VRPN sends only changes, so its buttons stand for as long as its connection does.
        if self.is_silent(now)
            && self.mappers.iter().all(|mapper| matches!(mapper.panel, ButtonSource::Of(_)))
        {
            has_changed |= self.release_all(now);
        }
        self.mappers.iter_mut().for_each(|mapper| has_changed |= mapper.pass_time(now));
        has_changed
    }

    /// A tracker reports all the time. Buttons alone may be quiet for ever.
    fn is_silent(&self, now: f64) -> bool {
        let is_quiet = match self.state {
            ConnectionState::Starting => now > START_TIMEOUT,
            ConnectionState::Running(heard) => now - heard > SILENCE,
            ConnectionState::Failed(_) => false,
        };
        is_quiet && !self.tracks.is_empty()
    }

    /// Whether it is silent, and was not at the last call.
    pub fn has_fallen_silent(&mut self, now: f64) -> bool {
        let is_silent = self.is_silent(now);
        !std::mem::replace(&mut self.was_silent, is_silent) && is_silent
    }

    /// Drops old warnings, since a device that restarts repeats those that still hold.
    pub fn forget_old_warnings(&mut self, now: f64) {
        self.warnings.retain(|(_, time)| now - time < WARNING_LIFETIME);
    }

    /// Forgets its poses and releases its buttons, and says whether any were held.
    pub fn release_all(&mut self, now: f64) -> bool {
        self.tracks.iter_mut().for_each(SensorTrack::lose);
        let held =
            self.mappers.iter_mut().filter(|mapper| mapper.buttons != ButtonState::default());
        held.map(|mapper| mapper.set(ButtonState::default(), now)).count() > 0
    }

    pub fn alerts(&self, now: f64) -> Vec<AlertKind> {
        let of_track = |track: &SensorTrack| match track.pose {
            None => Some(AlertKind::Lost(track.mount.part)),
            Some(_) => track.is_near_limit.then_some(AlertKind::NearLimit(track.mount.part)),
        };
        let mut alerts = match &self.state {
            _ if self.is_silent(now) => vec![AlertKind::Silent],
            ConnectionState::Starting => vec![AlertKind::Starting],
            ConnectionState::Failed(fault) => vec![AlertKind::Reconnecting(fault.clone())],
            ConnectionState::Running(_) => self.tracks.iter().filter_map(of_track).collect(),
        };
        let is_running = !self.is_silent(now)
            && matches!(self.state, ConnectionState::Running(_))
            && !self.heard.is_empty();
        for Mount { part, sensor, .. } in
            self.tracks.iter().filter(|it| is_running && it.raw.0.is_none()).map(|it| &it.mount)
        {
            if !self.heard.contains(sensor) && now > SILENCE {
                let heard = Vec::from_iter(self.heard.iter().map(Sensor::to_string)).join(", ");
                let text = format!(
                    "`{}` is sensor {sensor}, which has never reported; it has reported {heard}",
                    part.name()
                );
                alerts.push(AlertKind::Warning(text));
            }
        }
        // A warning may be the cause of the other troubles, so it shows as long as they do.
        let lifetime = if alerts.is_empty() { WARNING_LIFETIME } else { f64::INFINITY };
        let shown = self.warnings.iter().filter(|(_, time)| now - time < lifetime);
        alerts.extend(shown.map(|(text, _)| AlertKind::Warning(text.clone())));
        alerts
    }
}

impl SensorTrack {
    fn is_frozen_by(&mut self, reading: Option<Pose>) -> bool {
        let (last, trembles, repeats) = self.raw;
        let is_alive = trembles >= FROZEN.0;
        self.raw = match reading == last {
            true => (last, if is_alive { trembles } else { 0 }, repeats.saturating_add(1)),
            false => (reading, trembles.saturating_add(1), 0),
        };
        is_alive && self.raw.2 >= FROZEN.1
    }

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
