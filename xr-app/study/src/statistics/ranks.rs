//! Ranking with ties, for the rank tests.

use fastrand::Rng;

use super::parametric::TIE_TOLERANCE;

/// How many random rearrangements stand in for all, where those are too many. The standard error of
/// a p of 0.05 is then 0.0007.
const RESAMPLES: u32 = 100_000;

/// Twice each value's rank from 1, with ties sharing their mean. Doubled, all are whole numbers.
pub fn doubled_ranks(values: &[f64]) -> Vec<u32> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&left, &right| values[left].total_cmp(&values[right]));
    let (mut ranks, mut below) = (vec![0; values.len()], 0);
    for tie in order.chunk_by(|&lower, &higher| values[higher] - values[lower] <= TIE_TOLERANCE) {
        for &index in tie {
            ranks[index] = 2 * below + tie.len() as u32 + 1;
        }
        below += tie.len() as u32;
    }
    ranks
}

/// The share of random rearrangements that are as extreme as the data, which count as one of them.
/// The seed is fixed, so that a report can be made again.
pub fn sampled_p(mut is_as_extreme: impl FnMut(&mut Rng) -> bool) -> f64 {
    let mut random = Rng::with_seed(1);
    let hits = (0..RESAMPLES).filter(|_| is_as_extreme(&mut random)).count();
    (hits + 1) as f64 / f64::from(RESAMPLES + 1)
}
