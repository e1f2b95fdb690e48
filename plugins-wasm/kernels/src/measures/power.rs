//! The leading eigenvector of the weights, by the power method.

use super::SimpleGraph;
use crate::error::require;
use crate::parallel::par_fill;
use crate::{Error, ShouldStop};

/// The list of changes is not charged for.
const MAX_ROUNDS: usize = 100_000;

impl SimpleGraph {
    /// Starts from equal entries that add up to 1. In each round, every vertex adds to its own the
    /// entry of each arc's source times the weight, and the vector is scaled to length 1. Ends after
    /// `rounds`, or once the entries have together changed by less than `tolerance`.
    ///
    /// Gives the vector, and each round's change.
    pub fn eigenvector(
        &self,
        tolerance: f64,
        rounds: usize,
        stop: ShouldStop<'_>,
    ) -> Result<(Vec<f64>, Vec<f64>), Error> {
        require(rounds <= MAX_ROUNDS, || format!("it takes at most {MAX_ROUNDS} rounds"))?;
        let (arcs, size) = (self.backward(), self.vertex_count());
        let (mut vector, mut next) = (vec![1.0 / size as f64; size], vec![0.0; size]);
        let mut changes = Vec::new();
        while changes.len() < rounds && changes.last().is_none_or(|&change| change >= tolerance) {
            par_fill(&mut next, arcs.targets.len() / size.max(1) + 4, stop, |first, entries| {
                for (vertex, entry) in (first..).zip(entries) {
                    let others = arcs.of(vertex).iter().map(|&other| vector[other as usize]);
                    let inflow: f64 = match arcs.weights.get(arcs.places(vertex)) {
                        Some(weights) => others.zip(weights).map(|(it, weight)| it * weight).sum(),
                        None => others.sum(),
                    };
                    *entry = vector[vertex] + inflow;
                }
            })?;
            for &(vertex, weight) in &self.loops {
                next[vertex as usize] += weight * vector[vertex as usize];
            }
            let length = next.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
            require(length.is_finite(), || "the weights are too great".into())?;
            let (scale, mut change) = (length.recip(), 0.0);
            for (old, new) in vector.iter_mut().zip(&next) {
                change += (new * scale - *old).abs();
                *old = new * scale;
            }
            changes.push(change);
        }
        Ok((vector, changes))
    }
}
