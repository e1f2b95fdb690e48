//! Friedman's test, by its permutation distribution: each participant's ranks in every order.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};

use serde::Serialize;

use super::ranks::{doubled_ranks, sampled_p};

/// With more conditions than this, one participant's orders alone are too many.
const MAX_EXACT_CONDITIONS: usize = 8;
/// The most times that the exact distribution adds an order to a state: a few seconds' work.
const MAX_EXACT_STEPS: usize = 50_000_000;

/// Each condition's sum of centred, doubled ranks; and zeros for the conditions that there are not.
type RankSums = [i32; MAX_EXACT_CONDITIONS];
/// The hasher has no random key, so the chances are added in the same order in every run.
type Distribution = HashMap<RankSums, f64, BuildHasherDefault<DefaultHasher>>;

/// Friedman's test, corrected for ties.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Friedman {
    pub n: usize,
    pub chi_squared: f64,
    pub df: usize,
    pub p: f64,
    /// Whether `p` comes from all orders of the ranks, and not from a sample of them.
    pub exact: bool,
    pub kendall_w: f64,
}

impl Friedman {
    /// Each of the `rows` has one participant's values in three conditions or more.
    pub fn of(rows: &[Vec<f64>]) -> Option<Self> {
        Self::exact_up_to(MAX_EXACT_STEPS, rows)
    }

    /// As [`of`](Self::of), but it samples after a fifth of the work, for measures that come by the dozen.
    pub fn sooner(rows: &[Vec<f64>]) -> Option<Self> {
        Self::exact_up_to(MAX_EXACT_STEPS / 5, rows)
    }

    pub(super) fn exact_up_to(max_steps: usize, rows: &[Vec<f64>]) -> Option<Self> {
        let width = rows.first().map(Vec::len).filter(|&width| width > 2 && rows.len() > 1)?;
        let centred = |row: &Vec<f64>| -> Vec<i32> {
            doubled_ranks(row).into_iter().map(|rank| rank as i32 - width as i32 - 1).collect()
        };
        // A participant whose values are all tied adds nothing in any order.
        let mut ranks = Vec::from_iter(rows.iter().map(centred).filter(|row| squares(row) > 0));
        if ranks.is_empty() {
            return None;
        }
        let observed = statistic(&ranks);
        let spread: i64 = ranks.iter().map(|row| squares(row)).sum();
        let chi_squared = (width - 1) as f64 * observed as f64 / spread as f64;
        let exact_p = exact_p(&ranks, observed, max_steps);
        let p = exact_p.unwrap_or_else(|| {
            sampled_p(|random| {
                ranks.iter_mut().for_each(|row| random.shuffle(row));
                statistic(&ranks) >= observed
            })
        });
        let (n, df) = (rows.len(), width - 1);
        let kendall_w = chi_squared / (n * df) as f64;
        Some(Self { n, chi_squared, df, p, exact: exact_p.is_some(), kendall_w })
    }
}

fn squares(numbers: &[i32]) -> i64 {
    numbers.iter().map(|&number| i64::from(number).pow(2)).sum()
}

fn length(numbers: &[i32]) -> f64 {
    (squares(numbers) as f64).sqrt()
}

/// The sum of the squares of the conditions' rank sums. Within one set of ties, χ² is a multiple of it.
fn statistic(ranks: &[Vec<i32>]) -> i64 {
    let sum = |condition: usize| ranks.iter().map(|row| i64::from(row[condition])).sum::<i64>();
    (0..ranks[0].len()).map(|condition| sum(condition).pow(2)).sum()
}

/// The chance of a statistic of at least `observed`, or `None` if that takes more than `max_steps`.
///
/// It adds one participant at a time to a distribution of rank sums. The conditions are exchangeable,
/// so a state is kept sorted.
fn exact_p(ranks: &[Vec<i32>], observed: i64, max_steps: usize) -> Option<f64> {
    let width = Some(ranks[0].len()).filter(|&width| width <= MAX_EXACT_CONDITIONS)?;
    // Rows without ties come first: they keep the sums on a coarser lattice, so there are fewer states.
    let mut rows = Vec::from_iter(ranks);
    rows.sort_by_key(|row| std::cmp::Reverse(squares(row)));
    let mut states = Distribution::from_iter([(RankSums::default(), 1.0)]);
    let (needed, mut p, mut steps) = ((observed as f64).sqrt(), 0.0, 0);
    for (done, row) in (1..).zip(&rows) {
        let orders = distinct_orders(row);
        let row_steps = states.len() * orders.len();
        steps += row_steps;
        // The states multiply until near the end, so a hopeless count shows early.
        if steps.saturating_add(row_steps.saturating_mul(rows.len() - done)) > max_steps {
            return None;
        }
        // The rows still to come change a state's length by at most this. The margin covers rounding.
        let reach = rows[done..].iter().map(|row| length(row)).sum::<f64>() + 1e-6;
        let mut next = Distribution::default();
        for (state, chance) in states {
            let chance = chance / orders.len() as f64;
            for order in &orders {
                let mut sums: RankSums = std::array::from_fn(|at| state[at] + order[at]);
                let lead = length(&sums) - needed;
                if done == rows.len() {
                    p += if squares(&sums) >= observed { chance } else { 0.0 };
                } else if lead > reach {
                    p += chance;
                } else if lead >= -reach {
                    sums[..width].sort_unstable();
                    *next.entry(sums).or_default() += chance;
                }
            }
        }
        states = next;
    }
    Some(p.min(1.0))
}

/// Every different order of a row's ranks. With ties, each stands for equally many permutations.
fn distinct_orders(row: &[i32]) -> Vec<RankSums> {
    let mut orders = vec![RankSums::default()];
    for (count, &rank) in row.iter().enumerate() {
        let insertions = |mut order: RankSums| {
            order[count] = rank;
            (0..=count).map(move |place| {
                let mut order = order;
                order[place..=count].rotate_right(1);
                order
            })
        };
        orders = orders.into_iter().flat_map(insertions).collect();
        orders.sort_unstable();
        orders.dedup();
    }
    orders
}
