//! The leading eigenvector of the weights, by the power method.

use super::{SimpleGraph, lanczos};
use crate::error::require;
use crate::parallel::par_fill;
use crate::{Error, ShouldStop};

/// The list of changes is not charged for.
const MAX_ROUNDS: usize = 100_000;
/// A tolerance below this for each vertex asks for the true eigenvector, and not for where NetworkX stops.
const FINE: f64 = 1e-8;
const ROUNDS_BEFORE_LANCZOS: usize = 2;

impl SimpleGraph {
    /// Starts from equal entries that add up to 1. In each round, every vertex adds to its own the
    /// entry of each arc's source times the weight, and the vector is scaled to length 1. Ends after
    /// `rounds`, or once the entries have together changed by less than `tolerance`.
    ///
    /// With a fine tolerance and no directed edge, Lanczos's method first leaps to near that end.
    /// Gives the vector, and each round's change.
    pub fn eigenvector(
        &self,
        tolerance: f64,
        rounds: usize,
        stop: ShouldStop<'_>,
    ) -> Result<(Vec<f64>, Vec<f64>), Error> {
        require(rounds <= MAX_ROUNDS, || format!("it takes at most {MAX_ROUNDS} rounds"))?;
        let size = self.vertex_count();
        let (mut vector, mut next) = (vec![1.0 / size as f64; size], vec![0.0; size]);
        let (mut changes, multiply) =
            (Vec::new(), |from: &[f64], to: &mut [f64]| self.multiply(from, to, stop));
        while changes.len() < rounds && changes.last().is_none_or(|&change| change >= tolerance) {
            if changes.len() == ROUNDS_BEFORE_LANCZOS
                && self.backward.is_none()
                && tolerance < FINE * size as f64
            {
                lanczos::improve(&mut vector, &multiply, 0.1 * tolerance / (size as f64).sqrt())?;
                vector.iter_mut().for_each(|entry| *entry = entry.max(0.0));
            }
            multiply(&vector, &mut next)?;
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

    /// Sets each entry of `product` to the vector's own, and what its arcs bring.
    fn multiply(
        &self,
        vector: &[f64],
        product: &mut [f64],
        stop: ShouldStop<'_>,
    ) -> Result<(), Error> {
        let arcs = self.backward();
        par_fill(product, arcs.targets.len() / vector.len().max(1) + 4, stop, |first, entries| {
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
            product[vertex as usize] += weight * vector[vertex as usize];
        }
        Ok(())
    }
}
