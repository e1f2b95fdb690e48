//! Steering a technique that is a plug-in. Its mapping has no known inverse, so the simulated
//! participant moves, looks at what came of it, and corrects.

use glam::{DQuat, DVec3};
use skein_interact::Pointer;
use skein_interact::technique::Target;
use skein_space::Pose;

use super::mapping::{Mapping, Steered, own_holders};
use super::{RESTING, SimulatedParticipant, WRIST, middle};
use crate::Runner;
use crate::random::scatter;

/// The drawing is taken hold of within this many metres of its middle.
const NEAR_MIDDLE: f64 = 0.08;

impl SimulatedParticipant {
    /// One movement that takes a thing from where it is `seen` towards where it is `wanted`.
    pub(super) fn correct(&mut self, runner: &Runner, what: Steered, seen: DVec3, wanted: DVec3) {
        let planned = self.mappings[what as usize].movement(seen, wanted - seen);
        let movement = self.roughly(planned);
        self.mappings.iter_mut().for_each(Mapping::interrupt);
        self.mappings[what as usize].trial = Some((movement, seen));
        let (mut poses, moves_both) = (self.poses(), own_holders(runner) == Some([true; 2]));
        poses[..1 + usize::from(moves_both)].iter_mut().for_each(|it| it.position += movement);
        self.reach(poses, 0.12 + 1.5 * movement.length());
    }

    /// One movement of the pointer towards a point.
    pub(super) fn approach(&mut self, runner: &Runner, point: DVec3) {
        let Some(pointer) = pointer(runner) else { return };
        if runner.interaction().aim() == Pointer::Tip {
            return self.correct(runner, Steered::Tip, pointer.position, point);
        }
        // From another spot each time, to get past whatever is in the way.
        let (mut poses, spot) = (self.poses(), scatter(&mut self.random, 0.03));
        let shift = runner.viewer().transform(RESTING[0]) + spot - poses[0].position;
        let towards = (point - pointer.position - shift).normalize_or(pointer.forward());
        let turn = DQuat::from_rotation_arc(pointer.forward(), towards);
        poses[0].position += shift;
        poses[0].orientation = (turn * poses[0].orientation).normalize();
        self.reach(poses, 0.3 + turn.to_scaled_axis().length());
    }

    /// The next movement towards a press on a ball.
    pub(super) fn home_in(&mut self, runner: &Runner, centre: DVec3, width: f64) {
        let (workspace, intent) = (runner.workspace(), runner.interaction().intent());
        let is_on = match (intent.map(|it| it.target), pointer(runner)) {
            (Some(Target::Chosen(vertex)), _) => vertex
                .and_then(|vertex| workspace.document().position(vertex))
                .is_some_and(|it| workspace.placement.to_room(it).0.distance(centre) < width / 2.0),
            (_, Some(pointer)) => {
                let miss = match runner.interaction().aim() {
                    Pointer::Tip => centre - pointer.position,
                    Pointer::Ray => (centre - pointer.position).reject_from(pointer.forward()),
                };
                // It sometimes judges too kindly.
                miss.length() < width * (0.35 + 0.25 * self.random.f64())
            }
            (_, None) => false,
        };
        if is_on {
            return self.click();
        }
        let end = centre + scatter(&mut self.random, width / 5.5);
        self.approach(runner, end);
    }

    /// The next movement of a drawing that the plug-in itself moves: first its turn, then its shift.
    pub(super) fn manoeuvre(
        &mut self,
        runner: &Runner,
        holders: [bool; 2],
        shift: DVec3,
        turn: DQuat,
    ) {
        let (viewer, middle) = (runner.viewer(), middle(runner));
        let axis = (turn * turn.w.signum()).to_scaled_axis().clamp_length_max(WRIST);
        let is_holding = self.hands.iter().any(|hand| hand.grab);
        if axis.length() < 0.6 * runner.step().settings.angle_tolerance.to_radians() {
            if is_holding {
                return self.correct(runner, Steered::Drawing, middle, middle + shift);
            }
            self.mappings.iter_mut().for_each(Mapping::interrupt);
            return self.change(|hands| (hands[0].grab, hands[1].grab) = holders.into());
        } else if is_holding {
            return self.let_go();
        }
        let held = || (0..2).filter(|&hand| holders[hand]);
        let mean =
            held().map(|hand| self.poses()[hand].position).sum::<DVec3>() / held().count() as f64;
        let grip = match (runner.interaction().intent().and_then(|it| it.aim), pointer(runner)) {
            (Some(Pointer::Tip), Some(tip)) if tip.position.distance(middle) > NEAR_MIDDLE => {
                return self.approach(runner, middle);
            }
            (Some(Pointer::Tip), _) => mean,
            (Some(Pointer::Ray), _) => viewer.transform(RESTING[0]),
            (None, _) => middle,
        };
        // A bar between two hands cannot roll, so it is laid across the axis.
        let across = axis.normalize().any_orthonormal_vector() * 0.1 * (held().count() - 1) as f64;
        let mut poses = self.poses();
        held().for_each(|hand| {
            poses[hand] = Pose { position: grip + across * [1.0, -1.0][hand], ..viewer }
        });
        self.reach(poses, 0.35);
        self.change(|hands| (hands[0].grab, hands[1].grab) = holders.into());
        let orientation = DQuat::from_scaled_axis(self.roughly(axis));
        let motion = Pose { position: grip, orientation } * Pose::at(-grip);
        held().for_each(|hand| poses[hand] = motion * poses[hand]);
        self.reach(poses, 0.3 + 0.4 * axis.length());
        self.let_go();
        self.mappings.iter_mut().for_each(Mapping::interrupt);
    }
}

fn pointer(runner: &Runner) -> Option<Pose> {
    runner.interaction().intent()?.pointer
}
