//! Wilcoxon's signed-rank test, by its permutation distribution.

use serde::Serialize;

use super::parametric::TIE_TOLERANCE;
use super::ranks::{doubled_ranks, sampled_p};

/// The exact distribution takes time as the cube of the pairs that differ.
const MAX_EXACT_PAIRS: usize = 1000;

/// Wilcoxon's signed-rank test. Differences of zero are dropped.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Wilcoxon {
    /// The lesser of the two sums of ranks.
    pub w: f64,
    pub p: f64,
    /// Whether `p` comes from all assignments of signs, and not from a sample of them.
    pub exact: bool,
    /// Corrected for the other tests of its family, if it has one.
    pub p_holm: f64,
    /// The matched-pairs rank-biserial correlation.
    pub rank_biserial: f64,
}

impl Wilcoxon {
    pub fn of(differences: &[f64]) -> Option<Self> {
        Self::exact_up_to(MAX_EXACT_PAIRS, differences)
    }

    pub(super) fn exact_up_to(max_pairs: usize, differences: &[f64]) -> Option<Self> {
        let signed = Vec::from_iter(differences.iter().filter(|it| it.abs() > TIE_TOLERANCE));
        if signed.is_empty() || differences.len() < 2 {
            return None;
        }
        let ranks = doubled_ranks(&Vec::from_iter(signed.iter().map(|it| it.abs())));
        let ranks = Vec::from_iter(ranks.into_iter().map(u64::from));
        let total: u64 = ranks.iter().sum();
        let positive = ranks.iter().zip(signed).filter(|(_, difference)| **difference > 0.0);
        let positive: u64 = positive.map(|(rank, _)| rank).sum();
        let (lesser, exact) = (positive.min(total - positive), ranks.len() <= max_pairs);
        let p = if exact {
            (2.0 * lower_tail(&ranks, lesser as usize)).min(1.0)
        } else {
            sampled_p(|random| {
                let sum: u64 = ranks.iter().map(|rank| rank * u64::from(random.bool())).sum();
                sum.min(total - sum) <= lesser
            })
        };
        let rank_biserial = 2.0 * positive as f64 / total as f64 - 1.0;
        Some(Self { w: lesser as f64 / 2.0, p, exact, p_holm: p, rank_biserial })
    }
}

/// The chance that a random subset of the `ranks` adds up to no more than `limit`.
fn lower_tail(ranks: &[u64], limit: usize) -> f64 {
    let mut subsets_by_sum = vec![0.0; limit + 1];
    subsets_by_sum[0] = 1.0;
    for &rank in ranks {
        for sum in (rank as usize..=limit).rev() {
            subsets_by_sum[sum] += subsets_by_sum[sum - rank as usize];
        }
    }
    subsets_by_sum.iter().sum::<f64>() / (ranks.len() as f64).exp2()
}
