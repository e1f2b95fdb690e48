//! Ware and Franck's task: does a path of so many edges join the two highlighted vertices?

use fastrand::Rng;
use glam::DVec3;
use skein_devices::Hand;
use skein_space::{Placement, Pose};

use super::trial::{ButtonPresses, Goal, PLAIN, TARGET, TrialEditor, TrialSetup, TrialTask, at};
use crate::design::TaskGraph;
use crate::design::TrialSettings;
use crate::results::ResultRow;

/// For paths from two edges up.
const PROMPTS: [&str; 4] = [
    "Do two edges join the orange vertices? Select for yes, menu for no",
    "Do three edges join the orange vertices? Select for yes, menu for no",
    "Do four edges join the orange vertices? Select for yes, menu for no",
    "Do five edges join the orange vertices? Select for yes, menu for no",
];

struct PathTracingTask {
    length: usize,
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
    // A researcher's graph is known to have such a pair, and random ones to have it often.
    let (graph, targets) = loop {
        let (graph, candidates) = match own {
            Some(graph) => {
                let mut candidates = graph.candidates(settings);
                random.shuffle(&mut candidates);
                (graph.clone(), candidates)
            }
            None => TaskGraph::random(settings, random),
        };
        if let Some(targets) = graph.path_ends(&candidates, settings.path_length, has_path) {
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
            length: settings.path_length,
            has_path,
            is_movable: settings.movable,
            names,
            answer: None,
        }),
    }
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

    fn prompt(&self) -> &str {
        PROMPTS[self.length - 2]
    }

    fn describe(&self, row: &mut ResultRow) {
        row.text("target", &self.names);
        row.plain("has_path", self.has_path);
        if let Some(answer) = self.answer {
            row.plain("answer", answer);
        }
    }
}
