//! The leading eigenvector of a symmetric matrix, by Lanczos's method.
//!
//! It goes through the Krylov vectors twice: once to find their shares, and once to add them up.
//! So it keeps three of them, however many there are.

use crate::Error;

const MAX_STEPS: usize = 5000;
/// Beyond this residual, rounding brings false copies of the eigenvalue, which spoil the vector.
const LEAST_RESIDUAL: f64 = 1e-11;

/// Sets the second vector to the matrix times the first.
pub(super) type Multiply<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> Result<(), Error>;

/// Replaces a `vector` of length 1 by a better one, whose residual is about this share of its eigenvalue.
/// If rounding has spoilt that one, the vector stays as it is.
pub(super) fn improve(
    vector: &mut [f64],
    multiply: Multiply<'_>,
    residual: f64,
) -> Result<(), Error> {
    let (mut krylov, mut steps) = (Krylov::from(&*vector), Vec::new());
    let residual = residual.max(LEAST_RESIDUAL);
    let shares = loop {
        let [diagonal, beside] = krylov.advance(multiply)?;
        steps.push([diagonal, beside]);
        let is_last = beside <= 1e-12 * diagonal.abs() || steps.len() == MAX_STEPS;
        // The estimate is looked at less often as that grows dearer, but never long overshot.
        if is_last || steps.len().is_multiple_of((steps.len() / 16).clamp(1, 8)) {
            let (value, shares) = leading_pair(&steps);
            if is_last || beside * shares[steps.len() - 1] <= residual * value {
                break shares;
            }
        }
    };
    let (mut krylov, mut better) = (Krylov::from(&*vector), vec![0.0; vector.len()]);
    for share in shares {
        better.iter_mut().zip(&krylov.now).for_each(|(sum, entry)| *sum += share * entry);
        krylov.advance(multiply)?;
    }
    if (dot(&better, &better) - 1.0).abs() < 1e-3 && dot(&better, vector) > 0.0 {
        vector.copy_from_slice(&better);
    }
    Ok(())
}

struct Krylov {
    before: Vec<f64>,
    now: Vec<f64>,
    next: Vec<f64>,
    beside: f64,
}

impl From<&[f64]> for Krylov {
    fn from(start: &[f64]) -> Self {
        let zeros = || vec![0.0; start.len()];
        Self { before: zeros(), now: start.to_vec(), next: zeros(), beside: 0.0 }
    }
}

impl Krylov {
    /// Moves on to the next vector, and gives the tridiagonal matrix's next two entries.
    fn advance(&mut self, multiply: Multiply<'_>) -> Result<[f64; 2], Error> {
        let Self { before, now, next, beside } = self;
        multiply(now, next)?;
        let diagonal = dot(now, next);
        for ((before, now), next) in before.iter_mut().zip(&*now).zip(&*next) {
            *before = next - diagonal * now - *beside * *before;
        }
        *beside = dot(before, before).sqrt();
        let scale = beside.recip();
        before.iter_mut().for_each(|entry| *entry *= scale);
        std::mem::swap(before, now);
        Ok([diagonal, *beside])
    }
}

/// In four lanes, so that no addition waits for the last.
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((lefts, left_rest), (rights, right_rest)) =
        (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (left, right) in lefts.iter().zip(rights) {
        (0..4).for_each(|lane| sums[lane] += left[lane] * right[lane]);
    }
    sums.iter().sum::<f64>() + left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The greatest eigenvalue of a tridiagonal matrix whose entries beside the diagonal are positive,
/// and its eigenvector, of length 1.
fn leading_pair(steps: &[[f64; 2]]) -> (f64, Vec<f64>) {
    // The pivots of `value − T`, which are all positive just if the value is above every eigenvalue.
    let pivots = |value: f64| {
        steps.iter().scan(0.0, move |taken, [diagonal, beside]| {
            let pivot = value - diagonal - *taken;
            *taken = beside * beside / pivot;
            Some(pivot)
        })
    };
    let (mut low, mut high) =
        (0.0, steps.iter().map(|it| it[0].abs() + 2.0 * it[1]).fold(0.0, f64::max) * 2.0);
    for _ in 0..60 {
        let middle = f64::midpoint(low, high);
        if pivots(middle).all(|pivot| pivot > 0.0) { high = middle } else { low = middle }
    }
    // Inverse iteration, in which every term is positive.
    let (pivots, mut shares) = (Vec::from_iter(pivots(high)), vec![1.0; steps.len()]);
    for _ in 0..2 {
        for row in 1..steps.len() {
            shares[row] += steps[row - 1][1] / pivots[row - 1] * shares[row - 1];
        }
        for row in (0..steps.len()).rev() {
            let later = shares.get(row + 1).map_or(0.0, |later| steps[row][1] * later);
            shares[row] = (shares[row] + later) / pivots[row];
        }
        let scale = dot(&shares, &shares).sqrt().recip();
        shares.iter_mut().for_each(|share| *share *= scale);
    }
    (high, shares)
}
