//! The transforms, corrections and filters that a rig applies to a tracker's readings.

use glam::{DQuat, DVec3};
use skein_space::Pose;

use super::fields::{RigResult, TableReader, choice, flag, list, number_in, point};

/// The transform from a tracker's axes to the room's: mirror, scale, turn and move, in that order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ToRoom {
    /// The tracker's origin and axes in the room.
    pub pose: Pose,
    /// Metres for each metre that the tracker claims.
    pub scale: f64,
    /// The axis that a left-handed tracker has reversed: 0, 1 or 2.
    pub mirror: Option<usize>,
}

impl Default for ToRoom {
    fn default() -> Self {
        Self { pose: Pose::IDENTITY, scale: 1.0, mirror: None }
    }
}

impl ToRoom {
    /// The names of the axes.
    pub const AXES: [(&str, usize); 3] = [("x", 0), ("y", 1), ("z", 2)];

    /// Where in the room a sensor with this `reading` is.
    pub fn apply(&self, reading: Pose) -> Pose {
        let Pose { position, orientation } = self.mirrored(reading);
        self.pose * Pose { position: position * self.scale, orientation }
    }

    /// The inverse: the tracker's reading for a sensor at this pose in the `room`.
    pub fn undo(&self, room: Pose) -> Pose {
        let Pose { position, orientation } = self.pose.inverse() * room;
        self.mirrored(Pose { position: position / self.scale, orientation })
    }

    fn mirrored(&self, pose: Pose) -> Pose {
        let Some(axis) = self.mirror else { return pose };
        let signs = DVec3::ONE - 2.0 * DVec3::AXES[axis];
        // A mirror reverses the sense of a turn as well as its axis.
        let turn = (pose.orientation.xyz() * -signs).extend(pose.orientation.w);
        Pose { position: pose.position * signs, orientation: DQuat::from_vec4(turn) }
    }

    pub(super) fn read(device: &TableReader) -> RigResult<Self> {
        let keys = ["position", "orientation", "scale", "mirror"];
        let Some(fields) = device.table("to_room", &keys)? else { return Ok(Self::default()) };
        Ok(Self {
            pose: fields.pose()?,
            scale: fields.optional("scale", number_in(1e-6..=1e6, ""))?.unwrap_or(1.0),
            mirror: fields.optional("mirror", choice(&Self::AXES))?,
        })
    }
}

/// One measurement of a distorted field, in room space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Correction {
    /// Where the tracker put the sensor.
    pub reported: DVec3,
    /// The sensor's true position.
    pub actual: DVec3,
}

impl Correction {
    /// A larger table would take too long to solve, and to apply to every reading.
    const MAX_POINTS: usize = 500;

    pub(super) fn read_all(device: &TableReader) -> RigResult<Vec<Self>> {
        let mut all: Vec<Self> = Vec::new();
        for fields in device.tables("correction")? {
            fields.allow(&["reported", "actual"])?;
            let reported = fields.required("reported", point)?;
            if all.len() == Self::MAX_POINTS {
                let cause = format!("`correction` takes {} points at most", Self::MAX_POINTS);
                return Err(fields.error_at("reported", cause));
            } else if all.iter().any(|earlier| earlier.reported.distance(reported) < 1e-3) {
                return Err(fields.error_at("reported", "`correction` has this point already"));
            }
            all.push(Self { reported, actual: fields.required("actual", point)? });
        }
        Ok(all)
    }
}

/// The 1€ filter's settings. Each is the cutoff at rest in hertz, its rise with speed, and the
/// cutoff for the speed itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Smoothing {
    /// The filter's parameters for positions, with speeds in metres a second.
    pub position: [f64; 3],
    /// The filter's parameters for orientations, with speeds in radians a second.
    pub orientation: [f64; 3],
}

impl Default for Smoothing {
    fn default() -> Self {
        Self { position: [1.0, 20.0, 1.0], orientation: [1.5, 5.0, 1.2] }
    }
}

impl Smoothing {
    pub(super) fn read(device: &TableReader) -> RigResult<Option<Self>> {
        let defaults = Self::default();
        if device.has_value("filter") {
            return Ok(device.required("filter", flag)?.then_some(defaults));
        }
        let Some(fields) = device.table("filter", &["position", "orientation"])? else {
            return Ok(None);
        };
        let settings = |key, default| match fields.optional(key, list(number_in(0.0..=1e4, "")))? {
            Some([min_cutoff, _, speed]) if min_cutoff == 0.0 || speed == 0.0 => {
                Err(fields.error_at(key, "a cutoff of 0 Hz would let no movement through"))
            }
            given => Ok(given.unwrap_or(default)),
        };
        Ok(Some(Self {
            position: settings("position", defaults.position)?,
            orientation: settings("orientation", defaults.orientation)?,
        }))
    }
}
