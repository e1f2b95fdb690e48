//! A simulated participant, who has only a head and two hands to act with.
//!
//! It looks at what a person would see, plans one movement, and plays it out as input frames. Its
//! speeds and its noise are invented. They exercise a study, and say nothing about people.

mod closed_loop;
mod mapping;

use std::collections::VecDeque;
use std::f64::consts::PI;

use fastrand::Rng;
use glam::{DQuat, DVec3};
use skein_devices::{Hand, InputFrame, Role};
use skein_interact::Pointer;
use skein_scene::{DrawingPoint, VertexId};
use skein_space::Pose;
use skein_view::geometry::Bounds;
use skein_view::picking::Element;

use self::mapping::{Mapping, Mappings, Steered, own_holders};
use crate::card::StudyCard;
use crate::design::Ending;
use crate::random::{normal, scatter, seeded};
use crate::task::Goal;
use crate::{Runner, Stimulus};

/// Seconds between frames.
const FRAME: f64 = 1.0 / 30.0;
/// Where the hands rest, from the head.
const RESTING: [DVec3; 2] = [DVec3::new(0.12, -0.18, -0.12), DVec3::new(-0.15, -0.25, -0.2)];
/// A wrist turns this many radians before it must let go and take hold again.
const WRIST: f64 = PI / 2.5;
/// A movement ends off its aim by this share of its length, as a standard deviation.
const INACCURACY: f64 = 0.07;

/// A seeded stand-in for a person.
pub struct SimulatedParticipant {
    random: Rng,
    /// Multiplies this participant's times.
    slowness: f64,
    frames: u64,
    /// The dominant and the other hand as they are to be seen: now, and in the frames to come.
    hands: [Hand; 2],
    plan: VecDeque<[Hand; 2]>,
    generation: u32,
    /// What it has learnt of a plug-in since the last card.
    mappings: Mappings,
}

impl SimulatedParticipant {
    /// The participant that the study's seed and the participant's number give.
    pub fn new(runner: &Runner) -> Self {
        let mut random = seeded(&[&runner.seed()[..], &[u64::MAX]].concat());
        let hand =
            |offset| Hand { pose: Some(runner.viewer() * Pose::at(offset)), ..Hand::default() };
        Self {
            slowness: (0.15 * normal(&mut random)).exp(),
            random,
            frames: 0,
            hands: RESTING.map(hand),
            plan: VecDeque::new(),
            generation: 0,
            mappings: Mappings::default(),
        }
    }

    /// The next input frame, given what the `runner` shows.
    pub fn frame(&mut self, runner: &Runner) -> InputFrame {
        if std::mem::replace(&mut self.generation, runner.generation()) != self.generation {
            self.plan.clear();
            self.mappings.iter_mut().for_each(Mapping::interrupt);
            self.change(|hands| *hands = hands.map(|it| Hand { pose: it.pose, ..Hand::default() }));
        }
        if self.plan.is_empty() {
            match runner.stimulus() {
                Stimulus::Card(card) => {
                    self.mappings = Mappings::default();
                    self.answer(runner, card)
                }
                Stimulus::Trial(goal, _) => self.pursue(runner, goal),
            }
            // What the hands have done takes this long to be seen.
            let settings = &runner.step().settings;
            self.wait(FRAME + settings.lag + if settings.filter { 0.15 } else { 0.0 });
        }
        self.hands = self.plan.pop_front().unwrap_or(self.hands);
        self.frames += 1;
        let (t, head) = (self.frames as f64 * FRAME, Some(runner.viewer()));
        let mut frame = InputFrame { t, head, ..InputFrame::default() };
        for (role, hand) in Role::BOTH.into_iter().zip(self.hands) {
            let role = runner.step().settings.hand(role);
            let pose = hand.pose.map(|pose| runner.undo_gain(role, pose));
            *frame.hand_mut(role) = Hand { pose, ..hand };
        }
        frame
    }

    fn answer(&mut self, runner: &Runner, card: &StudyCard) {
        let mut poses = RESTING.map(|offset| runner.viewer() * Pose::at(offset));
        if let Some(last) = card.buttons.len().checked_sub(1) {
            let button = (self.random.usize(..=last) + self.random.usize(..=last + 1)) / 2;
            poses[0] = aimed(poses[0].position, card.button_centre(button, runner.home()));
        }
        self.reach(poses, 0.35);
        self.click();
    }

    fn pursue(&mut self, runner: &Runner, goal: Goal) {
        let settings = &runner.step().settings;
        match goal {
            Goal::Hit { centre, width } if settings.plugin.is_some() => {
                self.home_in(runner, centre, width)
            }
            Goal::Hit { centre, width } => {
                let hand = self.poses()[0];
                let end = centre + scatter(&mut self.random, width / 5.5);
                let from = match settings.pointer {
                    Pointer::Tip => hand.position,
                    Pointer::Ray => hand.transform(DVec3::NEG_Z * hand.position.distance(centre)),
                };
                let bits = (from.distance(centre) / width + 1.0).log2();
                self.reach([self.pointing_at(runner, end), self.poses()[1]], 0.1 + 0.19 * bits);
                self.click();
            }
            Goal::Dock { is_within: true, .. } if settings.ending == Ending::Confirm => {
                self.click()
            }
            Goal::Dock { is_within: true, .. } => {}
            Goal::Dock { target, .. } => {
                let placement = runner.workspace().placement;
                let turn = target.orientation * placement.rotation.conjugate();
                self.carry(runner, target.position - placement.translation, turn, None);
            }
            Goal::Watch => {}
            // It never loses its bearings, whatever the flight.
            Goal::PointAt(point) => {
                let [hand, other] = self.poses();
                let end = point + scatter(&mut self.random, 0.08 * point.distance(hand.position));
                self.reach([aimed(hand.position, end), other], 1.2);
                self.click();
            }
            Goal::Click(vertex) => self.take(runner, vertex, false),
            Goal::Drag(vertex, to) => match runner.feedback().carried {
                Some(at) => self.drag(runner, at, to),
                None => self.take(runner, vertex, true),
            },
            // It has no eyes, so neither stereo nor head tracking helps it.
            Goal::Answer(has_path) => {
                let count = runner.workspace().document().vertex_count() as f64;
                self.reach(self.poses(), 1.0 + count.sqrt() / 8.0);
                let is_yes = has_path != (self.random.f64() < 0.5 * count / (count + 200.0));
                self.change(|[hand, _]| (hand.select, hand.menu) = (is_yes, !is_yes));
            }
        }
    }

    /// The next movement towards a press on a vertex, which with `keeps` stays down.
    fn take(&mut self, runner: &Runner, vertex: VertexId, keeps: bool) {
        let workspace = runner.workspace();
        let point = workspace
            .placement
            .to_room(workspace.document().position(vertex).unwrap_or_default())
            .0;
        let (middle, hand) = (middle(runner), runner.viewer().transform(RESTING[0]));
        let front = (hand - middle).normalize_or(DVec3::Z);
        let outward = (point - middle).normalize_or(front);
        if self.hands[0].select {
            self.change(|[hand, _]| hand.select = false);
        } else if runner.feedback().hover == Some(Element::Vertex(vertex)) {
            // The drawing would follow a hand that still held it.
            self.change(|[hand, _]| (hand.select, hand.grab) = (true, false));
            self.change(|[hand, _]| hand.select = keeps);
        } else if outward.dot(front) < 0.65 {
            self.carry(runner, DVec3::ZERO, DQuat::from_rotation_arc(outward, front), Some(point));
        } else {
            if self.hands[0].grab {
                self.let_go();
            }
            if runner.step().settings.plugin.is_some() {
                return self.approach(runner, point);
            }
            // From another spot each time, to get past whatever is in the way.
            let end = point + scatter(&mut self.random, 0.004);
            let pose = match runner.step().settings.pointer {
                Pointer::Tip => self.pointing_at(runner, end),
                Pointer::Ray => aimed(hand + scatter(&mut self.random, 0.04), end),
            };
            self.reach([pose, self.poses()[1]], 0.6);
        }
    }

    fn drag(&mut self, runner: &Runner, at: DrawingPoint, to: DrawingPoint) {
        if at.0.distance(to.0) * runner.workspace().placement.scale
            < 0.7 * runner.step().settings.tolerance
        {
            return self.change(|[hand, _]| hand.select = false);
        }
        let (placement, mut poses) = (runner.workspace().placement, self.poses());
        let shift = placement.to_room(to).0 - placement.to_room(at).0;
        if runner.step().settings.plugin.is_some() {
            let seen = placement.to_room(at).0;
            return self.correct(runner, Steered::Dragged, seen, seen + shift);
        }
        poses[0].position += self.roughly(shift);
        self.reach(poses, 0.3 + 3.0 * shift.length());
    }

    /// Takes hold of the drawing in whatever way the technique allows, and moves it about its
    /// middle. A free dominant hand meanwhile goes for the point that is `sought`.
    fn carry(&mut self, runner: &Runner, shift: DVec3, turn: DQuat, sought: Option<DVec3>) {
        if let Some(holders) = own_holders(runner) {
            return self.manoeuvre(runner, holders, shift, turn);
        }
        let sought = sought.filter(|_| runner.step().settings.plugin.is_none());
        let (middle, holders) = (middle(runner), holders(runner));
        let is_twisted =
            |pose: &Pose| pose.orientation.angle_between(runner.viewer().orientation) > 0.9 * WRIST;
        let is_ready = |hand: usize| self.hands[hand].grab && !is_twisted(&self.poses()[hand]);
        if (0..2).any(|hand| holders[hand] && !is_ready(hand)) {
            self.let_go();
            let mut poses = self.poses();
            for (hand, side) in [(0, 0.1), (1, -0.1)].into_iter().filter(|it| holders[it.0]) {
                let grip = Pose { position: middle, ..runner.viewer() };
                poses[hand] = grip * Pose::at(DVec3::X * side);
            }
            self.reach(poses, 0.45);
            self.change(|hands| (hands[0].grab, hands[1].grab) = holders.into());
        }
        let axis = (turn * turn.w.signum()).to_scaled_axis().clamp_length_max(WRIST);
        let orientation = DQuat::from_scaled_axis(self.roughly(axis));
        let motion =
            Pose { position: middle + self.roughly(shift), orientation } * Pose::at(-middle);
        let mut poses = self.poses();
        (0..2).filter(|&hand| holders[hand]).for_each(|hand| poses[hand] = motion * poses[hand]);
        if let Some(point) = sought.filter(|_| !holders[0]) {
            poses[0] = self.pointing_at(runner, motion.transform(point));
        }
        self.reach(poses, 0.3 + 3.0 * shift.length() + 0.4 * axis.length());
    }

    fn pointing_at(&self, runner: &Runner, point: DVec3) -> Pose {
        match runner.step().settings.pointer {
            Pointer::Tip => Pose { position: point, ..runner.viewer() },
            Pointer::Ray => aimed(self.poses()[0].position, point),
        }
    }

    fn roughly(&mut self, vector: DVec3) -> DVec3 {
        vector + scatter(&mut self.random, INACCURACY * vector.length())
    }

    /// The hands at the end of what is planned.
    fn planned(&self) -> [Hand; 2] {
        *self.plan.back().unwrap_or(&self.hands)
    }

    fn poses(&self) -> [Pose; 2] {
        self.planned().map(|hand| hand.pose.unwrap_or_default())
    }

    fn change(&mut self, change: impl FnOnce(&mut [Hand; 2])) {
        let mut hands = self.planned();
        change(&mut hands);
        self.plan.push_back(hands);
    }

    fn click(&mut self) {
        self.change(|[hand, _]| hand.select = true);
        self.change(|[hand, _]| hand.select = false);
    }

    fn let_go(&mut self) {
        self.change(|hands| hands.iter_mut().for_each(|hand| hand.grab = false));
    }

    fn wait(&mut self, seconds: f64) {
        (0..(seconds / FRAME).round() as usize).for_each(|_| self.change(|_| ()));
    }

    /// Moves both hands with the least jerk, in about this many `seconds`.
    fn reach(&mut self, to: [Pose; 2], seconds: f64) {
        let seconds = seconds * self.slowness * (0.12 * normal(&mut self.random)).exp();
        let (from, count) = (self.poses(), (seconds / FRAME).ceil().max(1.0));
        for time in (1..=count as usize).map(|frame| frame as f64 / count) {
            let share = time.powi(3) * (10.0 - 15.0 * time + 6.0 * time * time);
            self.change(|hands| {
                for (hand, (from, to)) in hands.iter_mut().zip(from.iter().zip(to)) {
                    hand.pose = Some(Pose {
                        position: from.position.lerp(to.position, share),
                        orientation: from.orientation.slerp(to.orientation, share).normalize(),
                    });
                }
            });
        }
    }
}

/// What the drawing is turned about. The origin of a researcher's own may be anywhere.
fn middle(runner: &Runner) -> DVec3 {
    let workspace = runner.workspace();
    let bounds = Bounds::of_vertices(workspace.document()).filter(|_| runner.shows_own_drawing());
    workspace.placement.to_room(bounds.map(|it| it.centre()).unwrap_or_default()).0
}

fn aimed(from: DVec3, at: DVec3) -> Pose {
    Pose::facing(from, 2.0 * from - at)
}

/// The hands that must grab for the drawing to follow. They are found by trying, so a new
/// technique needs no change here.
fn holders(runner: &Runner) -> [bool; 2] {
    let technique = runner.interaction().technique();
    let holds = |grabs: &[bool; 2]| {
        let [dominant, other] = grabs.map(|grab| Hand { grab, ..Hand::default() });
        let frame = InputFrame { dominant, other, ..InputFrame::default() };
        (technique.roles)(&frame, Role::Dominant).holds.contains(&true)
    };
    [[false, true], [true, false]].into_iter().find(holds).unwrap_or([true; 2])
}
