//! The drawings that are made at random for each trial.

use fastrand::Rng;

use super::{TaskGraph, TrialSettings};
use crate::random::direction;

/// Settings are refused unless a quarter of this many graphs would serve, so that a trial soon finds one.
const SAMPLES: usize = 20;
/// Only so many of a sample's vertices are tried as targets.
const SAMPLED_TARGETS: usize = 30;

impl TaskGraph {
    /// Vertices at random in a ball, with no edges yet.
    pub fn scattered(count: usize, random: &mut Rng) -> Self {
        Self::of((0..count).map(|_| direction(random) * random.f64().cbrt() / 2.0).collect())
    }

    /// Vertices at random in a ball, and those of them that may be targets, in a random order.
    pub fn random(settings: &TrialSettings, random: &mut Rng) -> (Self, Vec<usize>) {
        let count = settings.vertices;
        let mut graph = Self::scattered(count, random);
        let mut targets = match (settings.edges, settings.path_length) {
            (None, 2) => graph.join_leaves(random),
            (edges, _) => graph.join_at_random(edges.unwrap_or(4 * count / 3), random),
        };
        random.shuffle(&mut targets);
        (graph, targets)
    }

    /// Ware and Franck's graph. Two thirds of the vertices may be targets, and each is joined to two
    /// of the rest, which gives four edges for every three vertices.
    fn join_leaves(&mut self, random: &mut Rng) -> Vec<usize> {
        let (count, between) = (self.points.len(), self.points.len() / 3);
        for leaf in between..count {
            let first = random.usize(..between);
            self.join(leaf, first);
            self.join(leaf, (first + random.usize(1..between)) % between);
        }
        (between..count).collect()
    }

    /// A tree comes first, since a vertex that is cut off would give the answer away.
    fn join_at_random(&mut self, edges: usize, random: &mut Rng) -> Vec<usize> {
        let count = self.points.len();
        (1..count).for_each(|vertex| self.join(vertex, random.usize(..vertex)));
        let mut made = count - 1;
        while made < edges {
            let [first, second] = [random.usize(..count), random.usize(..count)];
            made += usize::from(first != second && !self.neighbours[first].contains(&second));
            self.join(first, second);
        }
        (0..count).collect()
    }

    /// Fails unless random graphs with these settings often have the targets that trials need.
    pub(super) fn check_random(settings: &TrialSettings) -> Result<(), String> {
        let (count, edges) =
            (settings.vertices, settings.edges.unwrap_or(4 * settings.vertices / 3));
        let [least, most] = [count - 1, count * (count - 1) / 2];
        if !(least..=most).contains(&edges) {
            return Err(format!("with {count} `vertices`, `edges` must be from {least} to {most}"));
        }
        let (mut random, mut served, mut lack) = (Rng::with_seed(1), 0, String::new());
        for _ in 0..SAMPLES {
            let (graph, targets) = Self::random(settings, &mut random);
            // In a large graph, few pairs are near each other.
            let near = graph.partner(targets[0], &targets, settings.path_length, true);
            let tried = Vec::from_iter(targets.iter().copied().take(SAMPLED_TARGETS).chain(near));
            match graph.lacking_ends(&tried, settings) {
                Some(what) => lack = what,
                None => served += 1,
            }
            if 4 * served >= SAMPLES {
                return Ok(());
            }
        }
        Err(format!(
            "graphs of {count} `vertices` and {edges} `edges` seldom have two targets {lack}; \
             give more vertices, fewer edges or a shorter `path_length`"
        ))
    }
}
