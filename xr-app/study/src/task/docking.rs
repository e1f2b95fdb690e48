//! Bringing an object to a position and an orientation.

use fastrand::Rng;
use glam::{DQuat, DVec3};
use skein_devices::Hand;
use skein_interact::Action;
use skein_scene::Color;
use skein_space::{Placement, Pose, RoomPoint};

use super::trial::{ButtonPresses, Goal, TrialEditor, TrialSetup, TrialTask, at};
use crate::design::TaskGraph;
use crate::design::{Ending, TrialSettings};
use crate::random::direction;
use crate::results::ResultRow;

/// Three arms of unequal lengths and colours, one of them hooked: no turn maps it onto itself.
const OBJECT: [(DVec3, u32); 5] = [
    (DVec3::ZERO, 0xffffff),
    (DVec3::new(0.09, 0.0, 0.0), 0xe69f00),
    (DVec3::new(0.0, 0.07, 0.0), 0x56b4e9),
    (DVec3::new(0.0, 0.0, 0.05), 0x009e73),
    (DVec3::new(0.09, -0.04, 0.0), 0xcc79a7),
];

struct DockingTask {
    settings: TrialSettings,
    target: Pose,
    start: Pose,
    now: Pose,
    /// The metres and the degrees that the object has travelled.
    travel: [f64; 2],
    within_since: Option<f64>,
}

pub fn set_up(settings: &TrialSettings, centre: Pose, random: &mut Rng) -> TrialSetup {
    // Seen straight on, one arm would hide behind its own end.
    let slant = DQuat::from_rotation_x(0.35) * DQuat::from_rotation_y(-0.5);
    let centre = centre * Pose { position: DVec3::ZERO, orientation: slant };
    let target = centre
        * Pose {
            position: direction(random) * settings.offset,
            orientation: DQuat::from_axis_angle(direction(random), settings.angle.to_radians()),
        };
    let mut graph = TaskGraph::of(OBJECT.map(|(point, _)| point).into());
    [(0, 1), (0, 2), (0, 3), (1, 4)].into_iter().for_each(|(from, to)| graph.join(from, to));
    let task = DockingTask {
        settings: settings.clone(),
        target,
        start: centre,
        now: centre,
        travel: [0.0; 2],
        within_since: None,
    };
    let document = graph.draw(1.0, 0.007, |index| (0.022, Color::hex(OBJECT[index].1))).finish();
    TrialSetup { document, placement: at(centre), task: Box::new(task) }
}

/// The metres and the degrees between two poses.
fn pose_error(from: &Pose, to: &Pose) -> [f64; 2] {
    let turn = from.orientation.conjugate() * to.orientation;
    // Unlike 2·acos(|w|), which it equals, this is exact for the small turns of single frames.
    let angle = 2.0 * turn.xyz().length().atan2(turn.w.abs());
    [from.position.distance(to.position), angle.to_degrees()]
}

impl TrialTask for DockingTask {
    fn admit(&self, hand: Hand) -> Hand {
        Hand { pose: hand.pose, grab: hand.grab, ..Hand::default() }
    }

    /// The wheel's zoom becomes a move in depth that looks the same.
    fn place(&self, wished: Placement, eye: DVec3) -> Option<Placement> {
        let moved = wished.about(RoomPoint(eye), DQuat::IDENTITY, wished.scale.recip());
        Some(Placement { scale: 1.0, ..moved })
    }

    fn observe(
        &mut self,
        editor: &mut TrialEditor,
        presses: ButtonPresses,
        t: f64,
    ) -> Option<bool> {
        let placement = editor.interaction.placement();
        // Two hands would scale the object, which is no part of this task.
        if placement.scale != 1.0 {
            editor.act(Action::Place(Placement { scale: 1.0, ..placement }));
        }
        let now = Pose { position: placement.translation, orientation: placement.rotation };
        let step = pose_error(&std::mem::replace(&mut self.now, now), &now);
        self.travel = [0, 1].map(|kind| self.travel[kind] + step[kind]);

        let [distance, angle] = pose_error(&now, &self.target);
        let is_within =
            distance <= self.settings.tolerance && angle <= self.settings.angle_tolerance;
        self.within_since = is_within.then(|| self.within_since.unwrap_or(t));
        let is_over = match self.settings.ending {
            Ending::Confirm => presses.select,
            Ending::Dwell => {
                self.within_since.is_some_and(|since| t - since >= self.settings.dwell)
            }
        };
        is_over.then_some(is_within)
    }

    fn goal(&self, _: &TrialEditor) -> Goal {
        Goal::Dock { target: self.target, is_within: self.within_since.is_some() }
    }

    fn prompt(&self) -> &str {
        match self.settings.ending {
            Ending::Confirm => "Bring the object into its outline, then select",
            Ending::Dwell => "Bring the object into its outline, and keep it there",
        }
    }

    fn describe(&self, row: &mut ResultRow) {
        let ([distance, angle], shortest) =
            (pose_error(&self.now, &self.target), pose_error(&self.start, &self.target));
        row.point(["target_x", "target_y", "target_z"], self.target.position);
        row.point(["target_qx", "target_qy", "target_qz"], self.target.orientation.xyz());
        row.number("target_qw", self.target.orientation.w);
        row.number("final_distance", distance);
        row.number("final_angle", angle);
        let columns = ["translation_inefficiency", "rotation_inefficiency"];
        for kind in (0..2).filter(|&kind| shortest[kind] > 1e-6) {
            row.number(columns[kind], (self.travel[kind] - shortest[kind]) / shortest[kind]);
        }
    }
}
