//! Leads a person through a calibration, one prompt at a time.

use std::collections::VecDeque;
use std::mem::discriminant;

use glam::DVec3;
use skein_space::Pose;

use super::fit::{RigidFit, pivot};
use crate::rig::{Controls, Rig};
use crate::{BodyPart, ButtonState, InputSample};

const BUTTON_NAMES: [&str; 4] = ["select", "cancel", "menu", "grab"];
const GRAB: usize = 3;
const SWIVELS: usize = 5;
/// A sensor that reads within this of its last place has not been moved, if the points are ten times
/// as far apart.
const MIN_MOVEMENT: f64 = 0.01;

/// A part of a calibration, which can be done without the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CalibrationStage {
    /// The order of the buttons, and the stick's axes and signs.
    Buttons,
    /// Where the wand's tip is on its sensor.
    Tip,
    /// Where the tracker is in the room.
    Room,
    /// Which way the wand points.
    Aim,
    /// Where the eyes are on the head's sensor.
    Eyes,
}

impl CalibrationStage {
    /// On the command line, in the order in which they are done.
    pub const NAMES: [(&str, Self); 5] = [
        ("buttons", Self::Buttons),
        ("tip", Self::Tip),
        ("room", Self::Room),
        ("aim", Self::Aim),
        ("eyes", Self::Eyes),
    ];
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum CalibrationStep {
    Button(usize),
    Stick(usize),
    Swivel,
    Touch(DVec3),
    Aim,
    Eyes,
}

/// A calibration under way. It is fed the samples of [`raw_rig`](Self::raw_rig).
pub struct CalibrationWizard {
    pub(super) rig: Rig,
    /// The part whose sensor touches the points, and the place in the rig of its tracker.
    pub(super) part: BodyPart,
    pub(super) tracker: usize,
    /// The controls of that part's hand as learnt so far, and the index of their device.
    pub(super) controls: Option<(usize, Controls)>,
    /// The jobs whose buttons have been learnt.
    learnt: Vec<(usize, u8)>,
    pub(super) learns_buttons: bool,
    steps: VecDeque<CalibrationStep>,
    /// The wand's and the head's reading at each step that is done.
    pub(super) taken: Vec<(CalibrationStep, Pose, Pose)>,
    /// The steps that have been asked for again. A second doubt is left to the end.
    repeated: Vec<CalibrationStep>,
    last: InputSample,
    /// An analog trigger rests at one end, so axes are measured from where they first were.
    resting_axes: Vec<f64>,
}

impl CalibrationWizard {
    /// Does those of the `stages` that the rig allows, with the sensor of `part` on `points`.
    pub fn new(
        rig: &Rig,
        part: BodyPart,
        stages: &[CalibrationStage],
        points: &[DVec3],
    ) -> Result<Self, String> {
        let tracker = rig.tracker_of(part)?;
        let controls = rig.devices.iter().enumerate().find_map(|(index, device)| {
            let own = device.controls.iter().find(|controls| Some(controls.role) == part.role());
            Some((index, own?.clone()))
        });
        let (mut steps, is_wand) = (VecDeque::new(), part != BodyPart::Head);
        for (_, stage) in
            CalibrationStage::NAMES.into_iter().filter(|(_, stage)| stages.contains(stage))
        {
            match stage {
                CalibrationStage::Buttons if controls.is_some() => {
                    steps.extend(
                        (0..BUTTON_NAMES.len())
                            .map(CalibrationStep::Button)
                            .chain([0, 1].map(CalibrationStep::Stick)),
                    );
                }
                CalibrationStage::Tip if is_wand => {
                    steps.extend([CalibrationStep::Swivel; SWIVELS])
                }
                CalibrationStage::Room => {
                    RigidFit::check(points).map_err(|fault| {
                        format!("the points to touch {fault}: give four, not all in one plane")
                    })?;
                    steps.extend(points.iter().copied().map(CalibrationStep::Touch));
                }
                CalibrationStage::Aim if is_wand => steps.push_back(CalibrationStep::Aim),
                CalibrationStage::Eyes if rig.tracker_of(BodyPart::Head).is_ok() => {
                    steps.push_back(CalibrationStep::Eyes)
                }
                _ => {}
            }
        }
        let learns_buttons = steps.front() == Some(&CalibrationStep::Button(0));
        let (learnt, taken, repeated, last, resting_axes) = Default::default();
        let rig = rig.clone();
        Ok(Self {
            rig,
            part,
            tracker,
            controls,
            learnt,
            learns_buttons,
            steps,
            taken,
            repeated,
            last,
            resting_axes,
        })
    }

    /// The rig without all that is to be measured, and without filters.
    pub fn raw_rig(&self) -> Rig {
        let mut rig = self.rig.clone();
        for device in &mut rig.devices {
            (device.filter, device.predict) = (None, 0.0);
            device.mounts.iter_mut().for_each(|mount| mount.offset = Pose::IDENTITY);
        }
        for device in
            rig.devices.iter_mut().filter(|it| it.has_same_axes(&self.rig.devices[self.tracker]))
        {
            (device.to_room, device.correction) = Default::default();
        }
        rig
    }

    /// The instruction for the current step, or `None` when all is done.
    pub fn prompt(&self) -> Option<String> {
        let is_wand = self.part != BodyPart::Head;
        let task = match *self.steps.front()? {
            CalibrationStep::Button(job) => {
                let (job, other) = (BUTTON_NAMES[job], if job == GRAB { "select or " } else { "" });
                return Some(format!(
                    "Press the button for {job}, or {other}Enter if there is none."
                ));
            }
            CalibrationStep::Stick(axis) => {
                return Some(format!(
                    "Push the stick {}, or press select or Enter if there is none.",
                    ["right", "forward"][axis]
                ));
            }
            CalibrationStep::Swivel => format!(
                "Keep the tip on one spot, and tilt the wand a new way ({})",
                self.poses(CalibrationStep::Swivel).len() + 1
            ),
            CalibrationStep::Touch(DVec3 { x, y, z }) => {
                format!("Hold the {} at ({x}, {y}, {z})", if is_wand { "tip" } else { "sensor" })
            }
            CalibrationStep::Aim => "Point the wand at the middle of the screen, buttons up".into(),
            CalibrationStep::Eyes if is_wand => {
                "Face the middle of the screen, with the tip on the bridge of your nose".into()
            }
            CalibrationStep::Eyes => "Wear the sensor, and face the middle of the screen".into(),
        };
        Some(format!("{task}, and press {}Enter.", if is_wand { "select or " } else { "" }))
    }

    /// Takes a sample, and says whether it ended a step, or why the person must do something again.
    pub fn feed(&mut self, sample: InputSample) -> Result<bool, String> {
        let hand = self.part.role().map_or(0, |role| role as usize);
        let before = std::mem::replace(&mut self.last, sample);
        let (Some((_, controls)), Some(&step)) = (&mut self.controls, self.steps.front()) else {
            return Ok(false);
        };
        let ButtonState { down, axes } = &self.last.buttons[hand];
        let pressed =
            down.iter().copied().find(|button| !before.buttons[hand].down.contains(button));
        self.resting_axes.extend(axes.iter().skip(self.resting_axes.len()));
        match (step, pressed) {
            (CalibrationStep::Button(GRAB) | CalibrationStep::Stick(_), Some(button))
                if button == controls.select => {}
            (CalibrationStep::Button(job), Some(button)) => {
                if let Some((other, _)) = self.learnt.iter().find(|(_, taken)| *taken == button) {
                    return Err(format!("that button is {} already", BUTTON_NAMES[*other]));
                }
                self.learnt.push((job, button));
                assign(controls, &self.learnt);
            }
            (CalibrationStep::Stick(direction), _) => {
                let pushes =
                    (0..).zip(axes.iter().zip(&self.resting_axes).map(|(now, rest)| now - rest));
                let mut free =
                    pushes.filter(|&(axis, _)| direction == 0 || axis != controls.stick[0]);
                let Some((axis, push)) = free.find(|(_, push)| push.abs() > 0.6) else {
                    return Ok(false);
                };
                (controls.stick[direction], controls.invert[direction]) = (axis, push < 0.0);
            }
            (_, Some(button)) if button == controls.select => return self.confirm(),
            _ => return Ok(false),
        }
        Ok(self.steps.pop_front().is_some())
    }

    /// Takes the present poses, or skips a button, as the Enter key does.
    pub fn confirm(&mut self) -> Result<bool, String> {
        let Some(&step) = self.steps.front() else { return Ok(false) };
        if !matches!(step, CalibrationStep::Button(_) | CalibrationStep::Stick(_)) {
            self.take(step)?;
        }
        self.steps.pop_front();
        let ends_stage = self.steps.front().map(discriminant) != Some(discriminant(&step));
        if ends_stage { self.review(step) } else { Ok(()) }.map(|()| true)
    }

    fn take(&mut self, step: CalibrationStep) -> Result<(), String> {
        let pose = |part: BodyPart| {
            let lost = || format!("the sensor for `{}` is not tracked: try again", part.name());
            self.last.frame.pose(part).ok_or_else(lost)
        };
        let wand = pose(self.part)?;
        let head =
            if step == CalibrationStep::Eyes { pose(BodyPart::Head)? } else { Pose::IDENTITY };
        if let (CalibrationStep::Touch(point), Some(&(CalibrationStep::Touch(last), before, _))) =
            (step, self.taken.last())
            && wand.position.distance(before.position) < MIN_MOVEMENT
            && wand.orientation.angle_between(before.orientation) < 10.0 * MIN_MOVEMENT
            && point.distance(last) > 10.0 * MIN_MOVEMENT
        {
            return Err(format!(
                "the sensor for `{}` has not moved since the last point. If you moved it, the rig \
                 gives that part to another sensor",
                self.part.name()
            ));
        }
        // A point that is touched again keeps its place, and so its number in messages.
        match self
            .taken
            .iter_mut()
            .find(|taken| taken.0 == step && self.repeated.last() == Some(&step))
        {
            Some(taken) if step != CalibrationStep::Swivel => *taken = (step, wand, head),
            _ => self.taken.push((step, wand, head)),
        }
        Ok(())
    }

    /// Looks over the stage that this step has ended, and asks again for what went wrong in it.
    fn review(&mut self, last: CalibrationStep) -> Result<(), String> {
        if last == CalibrationStep::Swivel && pivot(&self.poses(last)).is_none() {
            self.steps.push_front(last);
            return Err("the tilts are too alike: tilt the wand further".into());
        }
        let Some((step, problem)) = self.problem(last).filter(|it| !self.repeated.contains(&it.0))
        else {
            return Ok(());
        };
        self.repeated.push(step);
        self.steps.push_front(step);
        if step == CalibrationStep::Swivel {
            self.taken.retain(|taken| taken.0 != step);
            (1..SWIVELS).for_each(|_| self.steps.push_front(step));
        }
        Err(format!("{problem}: once more, please"))
    }

    /// The step of this one's stage that is most likely at fault, if one is, and why.
    fn problem(&self, step: CalibrationStep) -> Option<(CalibrationStep, String)> {
        let found = self.solve(false).ok()?;
        match step {
            CalibrationStep::Swivel => Some((step, found.tip_problem()?)),
            CalibrationStep::Eyes => Some((step, found.eyes_problem()?)),
            CalibrationStep::Touch(_) => {
                let fit = found.fit.filter(RigidFit::has_misfit)?;
                let worst =
                    self.taken.iter().filter(|it| matches!(it.0, CalibrationStep::Touch(_)));
                let millimetres = fit.residuals[fit.worst()] * 1e3;
                let problem = format!("one point lands {millimetres:.0} mm from its place");
                Some((worst.map(|it| it.0).nth(fit.worst())?, problem))
            }
            _ => None,
        }
    }

    pub(super) fn poses(&self, step: CalibrationStep) -> Vec<Pose> {
        self.taken.iter().filter(|taken| taken.0 == step).map(|taken| taken.1).collect()
    }
}

/// Gives the `learnt` jobs their buttons, and the others but `grab` buttons that are free.
fn assign(controls: &mut Controls, learnt: &[(usize, u8)]) {
    let button = |job| learnt.iter().find(|learnt| learnt.0 == job).map(|learnt| learnt.1);
    let mut free = (0..=u8::MAX).filter(|free| learnt.iter().all(|learnt| learnt.1 != *free));
    [controls.select, controls.cancel, controls.menu] =
        [0, 1, 2].map(|job| button(job).or_else(|| free.next()).unwrap_or_default());
    controls.grab = button(GRAB);
}
