//! Solving for a rig's numbers from the poses that the wizard has collected.

use glam::{DMat3, DQuat, DVec3};
use skein_space::Pose;

use super::fit::{PointPair, RigidFit, pivot, slip};
use super::wizard::{CalibrationStep, CalibrationWizard};
use crate::BodyPart;
use crate::correction::FieldCorrection;
use crate::rig::{Controls, Correction, RigEditor, ToRoom};

/// How far the point between the eyes lies behind the bridge of the nose, in metres.
const EYE_DEPTH: f64 = 0.02;
/// The farthest that the eyes can be from a sensor that is worn on the head, in metres.
const MAX_EYE_OFFSET: f64 = 0.3;
/// A tip has slid if it strays by more than these metres, and by more than this share of its length.
const MAX_TIP_SLIP: (f64, f64) = (0.01, 0.1);

/// The result of a calibration.
#[derive(Debug, Default)]
pub struct Calibration {
    /// The tracker's place in the rig.
    pub tracker: usize,
    /// The tracker's place in the room.
    pub fit: Option<RigidFit>,
    /// The field correction for the fit's residuals, if one was asked for.
    pub correction: Vec<Correction>,
    /// The sensors' offsets, each with the index of its device.
    pub offsets: Vec<(usize, BodyPart, Pose)>,
    /// The learnt controls, with the index of their device.
    pub controls: Option<(usize, Controls)>,
    /// The tip's distance from its sensor, and how far it strayed while it was to stay still, in metres.
    pub swivel: Option<[f64; 2]>,
}

impl Calibration {
    /// The `tracker` of these pairs, and with `corrects` a table that takes up the residuals.
    pub fn of_pairs(tracker: usize, pairs: &[PointPair], corrects: bool) -> Result<Self, String> {
        let fit = RigidFit::new(pairs)?;
        let correction = pairs.iter().filter(|_| corrects).map(|pair| Correction {
            reported: fit.to_room.apply(Pose::at(pair.tracker)).position,
            actual: pair.room,
        });
        Ok(Self { tracker, correction: correction.collect(), fit: Some(fit), ..Self::default() })
    }

    /// The reasons not to trust it, in words.
    pub fn problems(&self) -> Vec<String> {
        let of_fit = self.fit.iter().flat_map(RigidFit::problems);
        self.tip_problem().into_iter().chain(of_fit).chain(self.eyes_problem()).collect()
    }

    pub(super) fn tip_problem(&self) -> Option<String> {
        let [length, slip] = self.swivel?;
        (slip > MAX_TIP_SLIP.0.max(MAX_TIP_SLIP.1 * length))
            .then(|| format!("the tip slid by {:.0} mm between the tilts", slip * 1e3))
    }

    pub(super) fn eyes_problem(&self) -> Option<String> {
        let (.., eyes) = self.offsets.iter().find(|(_, part, _)| *part == BodyPart::Head)?;
        let distance = eyes.position.length();
        (distance > MAX_EYE_OFFSET)
            .then(|| format!("the eyes came out {distance:.2} m from the head's sensor"))
    }

    /// Writes it into a rig.
    pub fn write(&self, editor: &mut RigEditor) {
        if let Some(fit) = &self.fit {
            editor.set_to_room(self.tracker, &fit.to_room, &self.correction);
        }
        self.offsets.iter().for_each(|&(device, part, pose)| editor.set_offset(device, part, pose));
        self.controls.iter().for_each(|(device, controls)| editor.set_controls(*device, controls));
    }
}

impl CalibrationWizard {
    /// Solves for all that has been measured. With `corrects`, the residuals become a correction table.
    pub fn solve(&self, corrects: bool) -> Result<Calibration, String> {
        let device = &self.rig.devices[self.tracker];
        let old =
            |part| Some(self.rig.devices[self.rig.tracker_of(part).ok()?].mount(part)?.offset);
        let mut offset = old(self.part).unwrap_or_default();
        // Until the room is fitted, the tip is kept in the tracker's own units and handedness.
        let units = |to_room: ToRoom| ToRoom { pose: Pose::IDENTITY, ..to_room };
        let old_tip = units(device.to_room).undo(offset).position;
        let swivels = self.poses(CalibrationStep::Swivel);
        let pivot = pivot(&swivels);
        let tip = pivot.unwrap_or(if self.part == BodyPart::Head { DVec3::ZERO } else { old_tip });

        let touches = self.taken.iter().filter_map(|&(step, wand, _)| match step {
            CalibrationStep::Touch(room) => {
                Some((PointPair { tracker: wand.transform(tip), room }, wand))
            }
            _ => None,
        });
        let (pairs, wands): (Vec<_>, Vec<_>) = touches.unzip();
        let mut found = Calibration::default();
        if !pairs.is_empty() {
            found = Calibration::of_pairs(self.tracker, &pairs, corrects)?;
        }
        let to_room = found.fit.as_ref().map_or(device.to_room, |fit| fit.to_room);
        // The field bends where the sensor is, not where the tip is.
        for (point, wand) in found.correction.iter_mut().zip(wands) {
            let sensor = to_room.apply(wand).position;
            *point =
                Correction { reported: sensor, actual: sensor + point.actual - point.reported };
        }
        let field = FieldCorrection::new(if found.fit.is_some() {
            &found.correction
        } else {
            &device.correction
        });
        let in_room = |reading| {
            let Pose { position, orientation } = to_room.apply(reading);
            Pose { position: field.correct(position), orientation }
        };

        let middle = self.rig.screens[0].screen.centre().position;
        if self.part != BodyPart::Head {
            offset.position = units(to_room).apply(Pose::at(tip)).position;
            if let Some(&wand) = self.poses(CalibrationStep::Aim).first() {
                let aim = facing(in_room(wand).transform(offset.position), middle)?;
                offset.orientation = (in_room(wand).inverse() * aim).orientation;
            }
            if old(self.part) != Some(offset) {
                found.offsets.push((self.tracker, self.part, offset));
            }
        }
        if let Some(&(_, wand, head)) =
            self.taken.iter().find(|taken| taken.0 == CalibrationStep::Eyes)
        {
            let tracker = self.rig.tracker_of(BodyPart::Head)?;
            let head =
                if self.rig.devices[tracker].has_same_axes(device) { in_room(head) } else { head };
            let depth = if self.part == BodyPart::Head { 0.0 } else { EYE_DEPTH };
            let nose = facing(in_room(wand).transform(offset.position), middle)?;
            found.offsets.push((
                tracker,
                BodyPart::Head,
                head.inverse() * nose * Pose::at(DVec3::Z * depth),
            ));
        }
        let swivel =
            pivot.map(|tip| [tip.length(), slip(&swivels, tip)].map(|it| it * to_room.scale));
        let controls = self.controls.clone().filter(|_| self.learns_buttons);
        Ok(Calibration { controls, swivel, ..found })
    }
}

/// The pose at `position` that points at `target`, with no roll.
fn facing(position: DVec3, target: DVec3) -> Result<Pose, String> {
    let back = (position - target).normalize_or_zero();
    let right = DVec3::Y.cross(back).try_normalize();
    let right = right.ok_or("the screen's middle was straight above or below the sensor")?;
    let orientation = DQuat::from_mat3(&DMat3::from_cols(right, back.cross(right), back));
    Ok(Pose { position, orientation })
}
