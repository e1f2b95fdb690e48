//! Keeping one's bearings: after a flight from one vertex to another, point back at the first.

use fastrand::Rng;
use glam::DVec3;
use skein_devices::Hand;
use skein_interact::{Action, Go, Selection};
use skein_scene::VertexId;
use skein_space::{Placement, Pose};
use skein_view::picking::Element;

use super::trial::{ButtonPresses, Goal, PLAIN, TrialEditor, TrialSetup, TrialTask, at};
use crate::design::{TaskGraph, TrialSettings};
use crate::results::ResultRow;

/// The seconds for which the first vertex is shown at rest.
const LOOK: f64 = 2.0;

#[derive(Clone, Copy)]
enum Phase {
    Starting,
    Approaching,
    /// Each since this time.
    Looking(f64),
    Flying(f64),
    Pointing(f64),
}

struct NavigationTask {
    ends: [VertexId; 2],
    names: String,
    /// In degrees.
    tolerance: f64,
    phase: Phase,
    flight: Option<f64>,
    /// The seconds until the press, and the degrees by which it missed.
    response: Option<[f64; 2]>,
}

pub fn set_up(
    settings: &TrialSettings,
    own: Option<&TaskGraph>,
    centre: Pose,
    random: &mut Rng,
) -> TrialSetup {
    let graph = own.cloned().unwrap_or_else(|| cloud(settings.vertices, random));
    let mut candidates = graph.candidates(settings);
    random.shuffle(&mut candidates);
    // The flight ends in the farther half, so that the first vertex is left behind.
    let from = candidates.swap_remove(0);
    let distance = |&to: &usize| graph.points[from].distance(graph.points[to]);
    candidates.sort_by(|left, right| distance(left).total_cmp(&distance(right)));
    let ends = [from, candidates[random.usize(candidates.len() / 2..candidates.len())]];
    let diameter = settings.size * 0.022;
    let task = NavigationTask {
        ends: ends.map(|index| VertexId(index as u32)),
        names: ends.map(|index| graph.names[index].as_str()).join(" "),
        tolerance: settings.angle_tolerance,
        phase: Phase::Starting,
        flight: None,
        response: None,
    };
    let document = graph.draw(settings.size, diameter / 6.0, |_| (diameter, PLAIN)).finish();
    TrialSetup { document, placement: at(centre), task: Box::new(task) }
}

/// Vertices at random in a ball. Their edges are short, so that a close-up shows only a part.
fn cloud(count: usize, random: &mut Rng) -> TaskGraph {
    let mut graph = TaskGraph::scattered(count, random);
    graph.join_nearest(3);
    graph
}

impl NavigationTask {
    fn origin(&self, editor: &TrialEditor) -> DVec3 {
        let workspace = editor.workspace();
        workspace
            .placement
            .to_room(workspace.document().position(self.ends[0]).unwrap_or_default())
            .0
    }
}

impl TrialTask for NavigationTask {
    /// There is no ray until the flight is over, so that the hand cannot keep the place.
    fn admit(&self, hand: Hand) -> Hand {
        Hand {
            pose: hand.pose.filter(|_| matches!(self.phase, Phase::Pointing(_))),
            ..Hand::default()
        }
    }

    fn place(&self, _: Placement, _: DVec3) -> Option<Placement> {
        None
    }

    fn observe(
        &mut self,
        editor: &mut TrialEditor,
        presses: ButtonPresses,
        t: f64,
    ) -> Option<bool> {
        let is_at_rest = !editor.interaction.is_travelling();
        let mut go = |vertex, go| {
            let selection = Selection::of(Element::Vertex(vertex), editor.drawing.document());
            editor.act(Action::Select(selection));
            editor.act(Action::Go(go));
        };
        self.phase = match self.phase {
            Phase::Starting => {
                go(self.ends[0], Go::Zoom);
                Phase::Approaching
            }
            Phase::Approaching if is_at_rest => Phase::Looking(t),
            Phase::Looking(since) if t - since >= LOOK => {
                go(self.ends[1], Go::Fly);
                Phase::Flying(t)
            }
            Phase::Flying(since) if is_at_rest => {
                self.flight = Some(t - since);
                Phase::Pointing(t)
            }
            Phase::Pointing(since) => {
                let hand = presses.pose.filter(|_| presses.select)?;
                let miss =
                    hand.forward().angle_between(self.origin(editor) - hand.position).to_degrees();
                self.response = Some([t - since, miss]);
                return Some(miss <= self.tolerance);
            }
            phase => phase,
        };
        None
    }

    fn goal(&self, editor: &TrialEditor) -> Goal {
        if let Phase::Pointing(_) = self.phase {
            Goal::PointAt(self.origin(editor))
        } else {
            Goal::Watch
        }
    }

    fn prompt(&self) -> &str {
        match self.phase {
            Phase::Starting | Phase::Approaching | Phase::Looking(_) => {
                "Remember where the ringed vertex is"
            }
            Phase::Flying(_) => "Keep track of where you came from",
            Phase::Pointing(_) => "Point to where you came from, and press select",
        }
    }

    fn describe(&self, row: &mut ResultRow) {
        row.text("target", &self.names);
        if let Some(seconds) = self.flight {
            row.number("flight_seconds", seconds);
        }
        if let Some([seconds, miss]) = self.response {
            row.number("response_seconds", seconds);
            row.number("bearing_error", miss);
        }
    }
}
