//! Serial pointing at a ring of targets, each across from the last.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3};
use skein_devices::Hand;
use skein_interact::Pointer;
use skein_interact::technique::Target;
use skein_scene::VertexId;
use skein_space::{Placement, Pose};

use super::trial::{ButtonPresses, Goal, PLAIN, TARGET, TrialEditor, TrialSetup, TrialTask, at};
use crate::design::TaskGraph;
use crate::design::TrialSettings;
use crate::results::ResultRow;

struct PointingTask {
    /// The targets lie in its XY plane.
    ring: Pose,
    from: DVec3,
    to: DVec3,
    target: VertexId,
    width: f64,
    pointer: Pointer,
    /// How often the pointer has come onto the target, and whether it is there.
    entries: usize,
    is_inside: bool,
    /// The hand at the press, its end point, and whether the editor took the target.
    press: Option<(DVec3, Option<DVec3>, bool)>,
}

/// The trial of this `number`. The press that starts the clock has number 0.
pub fn set_up(settings: &TrialSettings, number: usize, centre: Pose) -> TrialSetup {
    let (count, radius) = (settings.ring, settings.ring_radius());
    let point = |index: usize| {
        let (sine, cosine) = (TAU * index as f64 / count as f64).sin_cos();
        DVec3::new(sine, cosine, 0.0) * radius
    };
    let [from, to] = [number + count - 1, number].map(|turn| turn * count.div_ceil(2) % count);
    let turn = DQuat::from_rotation_y(settings.tilt.to_radians());
    let ring = centre * Pose { position: DVec3::ZERO, orientation: turn };
    let look = |index| (settings.width, if index == to { TARGET } else { PLAIN });
    let task = PointingTask {
        ring,
        from: ring.transform(point(from)),
        to: ring.transform(point(to)),
        target: VertexId(to as u32),
        width: settings.width,
        pointer: settings.pointer,
        entries: 0,
        is_inside: false,
        press: None,
    };
    let document = TaskGraph::of((0..count).map(point).collect()).draw(1.0, 0.0, look).finish();
    TrialSetup { document, placement: at(ring), task: Box::new(task) }
}

impl TrialTask for PointingTask {
    fn admit(&self, hand: Hand) -> Hand {
        Hand { pose: hand.pose, select: hand.select, ..Hand::default() }
    }

    fn place(&self, _: Placement, _: DVec3) -> Option<Placement> {
        None
    }

    /// The pointer is judged as it is, since the editor's snapping to the target would hide all spread.
    /// But a technique that chooses a target by a rule of its own is judged by that choice.
    fn observe(
        &mut self,
        editor: &mut TrialEditor,
        presses: ButtonPresses,
        _: f64,
    ) -> Option<bool> {
        let hand = presses.pose?;
        self.pointer = editor.interaction.aim();
        let offset = self.to - hand.position;
        let (miss, end) = match self.pointer {
            Pointer::Tip => (offset, Some(hand.position)),
            Pointer::Ray => (
                offset - hand.forward() * offset.dot(hand.forward()).max(0.0),
                self.ring.meet_plane(&hand).map(|met| self.ring.transform(met.extend(0.0))),
            ),
        };
        let is_inside = match editor.interaction.intent().map(|intent| intent.target) {
            Some(Target::Chosen(vertex)) => vertex == Some(self.target),
            _ => miss.length() <= self.width / 2.0,
        };
        self.entries += usize::from(is_inside && !self.is_inside);
        self.is_inside = is_inside;
        presses.select.then(|| {
            let is_picked = editor.interaction.selection().vertices.contains(self.target);
            self.press = Some((hand.position, end, is_picked));
            is_inside
        })
    }

    fn goal(&self, _: &TrialEditor) -> Goal {
        Goal::Hit { centre: self.to, width: self.width }
    }

    fn prompt(&self) -> &str {
        "Select the orange target"
    }

    fn describe(&self, row: &mut ResultRow) {
        row.point(["from_x", "from_y", "from_z"], self.from);
        row.point(["to_x", "to_y", "to_z"], self.to);
        row.plain("reentries", self.entries.saturating_sub(1));
        let Some((hand, end, is_picked)) = self.press else { return };
        row.plain("picked", is_picked);
        if let Some(end) = end {
            row.point(["select_x", "select_y", "select_z"], end);
        }
        if self.pointer == Pointer::Ray {
            let (from, to) = (self.from - hand, self.to - hand);
            let half = (self.width / 2.0 / to.length()).min(1.0).asin();
            row.number("amplitude_degrees", from.angle_between(to).to_degrees());
            row.number("width_degrees", 2.0 * half.to_degrees());
        }
    }
}
