//! The least eigenvectors, by Knyazev's locally optimal block preconditioned conjugate gradients.

use rayon::prelude::*;

use super::Matrix;
use super::dense::{self, Noise, add, combination, dot, norm};
use super::preconditioner::Preconditioner;
use crate::error::require;
use crate::parallel::check_stop;
use crate::{Error, ShouldStop};

const MAX_COUNT: usize = 32;
/// Vectors beyond those that are wanted keep the last from being slow when the next value is near.
const SPARE: usize = 2;
const MAX_ROUNDS: usize = 5000;
/// A pair is found when its residual is this share of its value, or [`FLOOR`] of the matrix's norm.
const TOLERANCE: f64 = 1e-6;
const FLOOR: f64 = 1e-12;
/// A vector of which less than this is new to a basis stays out of it.
const MIN_NEW_SHARE: f64 = 1e-13;

/// `M^(-1/2) A M^(-1/2)`, which has the same eigenvalues.
struct Scaled<'a> {
    matrix: &'a Matrix,
    /// The square root of each mass.
    roots: Vec<f64>,
    preconditioner: Preconditioner,
}

impl Matrix {
    /// The most memory that [`eigenvectors`](Self::eigenvectors) takes.
    pub fn eigenvectors_bytes(&self, count: usize) -> usize {
        Preconditioner::bytes_for(self) + 96 * (count.min(MAX_COUNT) + SPARE) * self.size()
    }

    /// The `count` least `λ` with `A x = λ M x`, and their vectors one after another. `masses` is
    /// the diagonal of `M`, or empty. The entry of each vector that is farthest from 0 is positive.
    pub fn eigenvectors(
        &self,
        count: usize,
        masses: &[f64],
        stop: ShouldStop<'_>,
    ) -> Result<(Vec<f64>, Vec<f64>), Error> {
        let (size, most) = (self.size(), self.size().min(MAX_COUNT));
        require(count <= most, || format!("it gives at most {most} eigenvectors, not {count}"))?;
        let are_positive = masses.iter().all(|&mass| mass.is_finite() && mass > 0.0);
        require(masses.is_empty() || (masses.len() == size && are_positive), || {
            format!("there must be {size} masses, finite and above 0, or none")
        })?;
        let roots = (0..size).map(|row| masses.get(row).map_or(1.0, |mass| mass.sqrt())).collect();
        let scaled =
            Scaled { matrix: self, roots, preconditioner: Preconditioner::of(self, stop)? };
        let (values, vectors): (Vec<_>, Vec<_>) = scaled.least(count, stop)?.into_iter().unzip();
        let unscaled = vectors.iter().flat_map(|vector| {
            let vector = scaled.divided(vector);
            let farthest = vector.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
            vector.into_iter().map(move |number| number * farthest.map_or(1.0, f64::signum))
        });
        Ok((values, unscaled.collect()))
    }
}

impl Scaled<'_> {
    fn least(&self, count: usize, stop: ShouldStop<'_>) -> Result<Vec<(f64, Vec<f64>)>, Error> {
        let (size, mut noise) = (self.roots.len(), Noise::default());
        let (width, floor) = (size.min(count + SPARE), FLOOR * self.norm());
        let mut basis = Vec::new();
        while basis.len() < width {
            extend(&mut basis, (0..size).map(|_| noise.next() - 0.5).collect());
        }
        for _ in 0..MAX_ROUNDS {
            check_stop(stop)?;
            let images: Vec<_> = basis.par_iter().map(|vector| self.times(vector)).collect();
            let pairs = dense::eigenpairs(projection(&basis, &images));
            let rounds = pairs[..width].par_iter().map(|(value, factors)| {
                let vector = combination(size, &basis, factors);
                let mut residual = combination(size, &images, factors);
                add(&mut residual, -value, &vector);
                let is_found = norm(&residual) <= floor.max(TOLERANCE * value.abs());
                // Where to look next: downhill, and on in the direction of this round's move.
                let onward = (!is_found).then(|| {
                    [
                        self.precondition(&residual),
                        combination(size, &basis[width..], &factors[width..]),
                    ]
                });
                (vector, onward)
            });
            let onward: Vec<_>;
            (basis, onward) = rounds.unzip();
            if onward[..count].iter().all(Option::is_none) {
                return Ok(pairs.into_iter().map(|pair| pair.0).zip(basis).take(count).collect());
            }
            for vector in onward.into_iter().flatten().flatten() {
                check_stop(stop)?;
                extend(&mut basis, vector);
            }
        }
        Err(Error::Argument(format!("the eigenvectors did not settle in {MAX_ROUNDS} rounds")))
    }

    fn divided(&self, vector: &[f64]) -> Vec<f64> {
        vector.iter().zip(&self.roots).map(|(number, root)| number / root).collect()
    }

    fn multiplied(&self, vector: &[f64]) -> Vec<f64> {
        vector.iter().zip(&self.roots).map(|(number, root)| number * root).collect()
    }

    fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.divided(&self.matrix.times(&self.divided(vector)))
    }

    fn precondition(&self, residual: &[f64]) -> Vec<f64> {
        self.multiplied(&self.preconditioner.solve(self.multiplied(residual)))
    }

    /// The greatest sum of a row's magnitudes, which no eigenvalue exceeds.
    fn norm(&self) -> f64 {
        let sum = |(row, root): (usize, &f64)| {
            let entries =
                self.matrix.row(row).map(|(column, value)| value.abs() / self.roots[column]);
            entries.sum::<f64>() / root
        };
        self.roots.iter().enumerate().map(sum).fold(0.0, f64::max)
    }
}

/// The matrix as it acts within a basis, whose `images` it has made.
fn projection(basis: &[Vec<f64>], images: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let row =
        |(row, image): (usize, &Vec<f64>)| basis[..=row].iter().map(|it| dot(it, image)).collect();
    let lower: Vec<Vec<f64>> = images.par_iter().enumerate().map(row).collect();
    let axes = 0..basis.len();
    axes.clone().map(|a| axes.clone().map(|b| lower[a.max(b)][a.min(b)]).collect()).collect()
}

/// Adds what is new in a vector to an orthonormal basis.
fn extend(basis: &mut Vec<Vec<f64>>, mut vector: Vec<f64>) {
    let whole = norm(&vector);
    let mut length = whole;
    // Where most of the vector cancels, the rest is not yet at right angles.
    loop {
        for other in &*basis {
            let along = dot(&vector, other);
            add(&mut vector, -along, other);
        }
        let before = std::mem::replace(&mut length, norm(&vector));
        if !length.is_normal() || length < MIN_NEW_SHARE * whole || basis.len() == vector.len() {
            return;
        } else if length > 0.5 * before {
            vector.iter_mut().for_each(|number| *number /= length);
            return basis.push(vector);
        }
    }
}
