//! Linear systems, by preconditioned conjugate gradients.

use rayon::prelude::*;

use super::dense::{add, dot, norm};
use super::preconditioner::Preconditioner;
use super::{Matrix, require_finite};
use crate::error::require;
use crate::parallel::check_stop;
use crate::{Error, ShouldStop};

/// The residual at which a system counts as solved, as a share of its right side.
const TOLERANCE: f64 = 1e-12;
/// Rounding lets the true residual stay above the one that the iteration follows. Beyond this share
/// of the right side, the system has no solution.
const MAX_TRUE_RESIDUAL: f64 = 1e-5;

impl Matrix {
    /// The most memory that [`solve`](Self::solve) takes for this many numbers.
    pub fn solve_bytes(&self, numbers: usize) -> usize {
        Preconditioner::bytes_for(self) + 64 * numbers
    }

    /// The `x` with `A x = right`, for each of the vectors that follow each other in `right`.
    pub fn solve(&self, right: &[f64], stop: ShouldStop<'_>) -> Result<Vec<f64>, Error> {
        let size = self.size();
        require(right.len().is_multiple_of(size), || {
            format!("{} numbers are no whole number of vectors of {size}", right.len())
        })?;
        require_finite(right, "the right side")?;
        let preconditioner = Preconditioner::of(self, stop)?;
        let each = right.par_chunks(size.max(1)).map(|it| self.descend(&preconditioner, it, stop));
        Ok(each.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn descend(
        &self,
        preconditioner: &Preconditioner,
        right: &[f64],
        stop: ShouldStop<'_>,
    ) -> Result<Vec<f64>, Error> {
        // At this scale no square overflows or vanishes.
        let scale = right.iter().fold(f64::MIN_POSITIVE, |most, number| number.abs().max(most));
        let right: Vec<_> = right.iter().map(|number| number / scale).collect();
        let (mut solution, mut residual) = (vec![0.0; right.len()], right.clone());
        let (mut direction, mut last_energy, whole) = (solution.clone(), 1.0, norm(&right));
        for _ in 0..1000 + 10 * right.len() {
            check_stop(stop)?;
            if norm(&residual) <= TOLERANCE * whole {
                let mut missed = self.times(&solution);
                add(&mut missed, -1.0, &right);
                solution.iter_mut().for_each(|number| *number *= scale);
                if norm(&missed) <= MAX_TRUE_RESIDUAL * whole {
                    return require_finite(&solution, "the solution").map(|()| solution);
                }
                break;
            }
            let mut next = preconditioner.solve(residual.clone());
            let energy = dot(&next, &residual);
            add(&mut next, energy / last_energy, &direction);
            (direction, last_energy) = (next, energy);
            let image = self.times(&direction);
            let step = energy / dot(&direction, &image);
            if !(step.is_finite() && step > 0.0) {
                break;
            }
            add(&mut solution, step, &direction);
            add(&mut residual, -step, &image);
        }
        Err(Error::Argument(
            "the system has no solution, or its matrix is not positive semidefinite".into(),
        ))
    }
}
