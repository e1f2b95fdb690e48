//! Ware and Franck's task: does a path of two edges join the two highlighted vertices?

use fastrand::Rng;
use glam::DVec3;
use skein_devices::Hand;
use skein_space::{Placement, Pose};

use super::trial::{ButtonPresses, Goal, PLAIN, TARGET, TrialEditor, TrialSetup, TrialTask, at};
use crate::design::TaskGraph;
use crate::design::TrialSettings;
use crate::random::direction;
use crate::results::ResultRow;

struct PathTracingTask {
    has_path: bool,
    is_movable: bool,
    names: String,
    answer: Option<bool>,
}

pub fn set_up(
    settings: &TrialSettings,
    own: Option<&TaskGraph>,
    centre: Pose,
    random: &mut Rng,
) -> TrialSetup {
    let has_path = settings.connected.unwrap_or_else(|| random.bool());
    // A researcher's graph is known to have such a pair, and a random one all but always has.
    let (graph, targets) = loop {
        let (graph, mut candidates) = match own {
            Some(graph) => (graph.clone(), graph.candidates(settings)),
            None => random_graph(settings.vertices, random),
        };
        random.shuffle(&mut candidates);
        if let Some(targets) = graph.pair(&candidates, Some(has_path)) {
            break (graph, targets);
        }
    };
    let diameter = settings.size * 0.022;
    let look = |index| (diameter, if targets.contains(&index) { TARGET } else { PLAIN });
    let names = targets.map(|index| graph.names[index].as_str()).join(" ");
    TrialSetup {
        document: graph.draw(settings.size, diameter / 6.0, look).finish(),
        placement: at(centre),
        task: Box::new(PathTracingTask {
            has_path,
            is_movable: settings.movable,
            names,
            answer: None,
        }),
    }
}

/// Vertices at random in a ball, and those of them that may be targets. These are two thirds, and
/// each is joined to two of the rest, which gives four edges for every three vertices.
fn random_graph(count: usize, random: &mut Rng) -> (TaskGraph, Vec<usize>) {
    let mut point = || direction(random) * random.f64().cbrt() / 2.0;
    let mut graph = TaskGraph::of((0..count).map(|_| point()).collect());
    let between = count / 3;
    for leaf in between..count {
        let first = random.usize(..between);
        graph.join(leaf, first);
        graph.join(leaf, (first + random.usize(1..between)) % between);
    }
    (graph, (between..count).collect())
}

impl TrialTask for PathTracingTask {
    /// Without its pose a hand has no ray, whose highlight would trace the edges for the eye.
    fn admit(&self, hand: Hand) -> Hand {
        let is_holding = self.is_movable && hand.grab;
        Hand { pose: hand.pose.filter(|_| is_holding), grab: is_holding, ..Hand::default() }
    }

    fn place(&self, wished: Placement, _: DVec3) -> Option<Placement> {
        self.is_movable.then_some(wished)
    }

    fn observe(&mut self, _: &mut TrialEditor, presses: ButtonPresses, _: f64) -> Option<bool> {
        self.answer = (presses.select != presses.menu).then_some(presses.select);
        self.answer.map(|answer| answer == self.has_path)
    }

    fn goal(&self, _: &TrialEditor) -> Goal {
        Goal::Answer(self.has_path)
    }

    fn prompt(&self) -> &'static str {
        "Do two edges join the orange vertices? Select for yes, menu for no"
    }

    fn describe(&self, row: &mut ResultRow) {
        row.text("target", &self.names);
        row.plain("has_path", self.has_path);
        if let Some(answer) = self.answer {
            row.plain("answer", answer);
        }
    }
}
