//! Estimates and tests. Each test is two-sided, and gives `None` where it is not defined.

use serde::Serialize;
use statrs::distribution::{ChiSquared, ContinuousCDF, Normal, StudentsT};

pub fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// The sample standard deviation, with n − 1.
pub fn deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values).filter(|_| values.len() > 1)?;
    let squares = values.iter().map(|value| (value - mean).powi(2));
    Some((squares.sum::<f64>() / (values.len() - 1) as f64).sqrt())
}

/// The 95% confidence interval of the mean.
pub fn interval(values: &[f64]) -> Option<[f64; 2]> {
    let count = values.len() as f64;
    around(mean(values)?, deviation(values)? / count.sqrt(), count - 1.0)
}

fn around(estimate: f64, error: f64, freedom: f64) -> Option<[f64; 2]> {
    let reach = StudentsT::new(0.0, 1.0, freedom).ok()?.inverse_cdf(0.975) * error;
    Some([estimate - reach, estimate + reach])
}

/// A t test of a difference between means.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct TTest {
    pub t: f64,
    pub df: f64,
    pub p: f64,
    /// Corrected for the other tests of its family, if it has one.
    pub p_holm: f64,
    /// Of the difference.
    pub interval: [f64; 2],
    /// Cohen's d: for pairs on the differences' deviation, and else on the pooled one.
    pub cohen_d: f64,
}

impl TTest {
    pub fn paired(differences: &[f64]) -> Option<Self> {
        let (count, spread) = (differences.len() as f64, deviation(differences)?);
        Self::of(mean(differences)?, spread / count.sqrt(), count - 1.0, spread)
    }

    /// For two groups, whose variances may differ.
    pub fn welch(first: &[f64], second: &[f64]) -> Option<Self> {
        let counts = [first.len() as f64, second.len() as f64];
        let variances = [deviation(first)?.powi(2), deviation(second)?.powi(2)];
        let sum = |term: fn(f64, f64) -> f64| {
            term(variances[0], counts[0]) + term(variances[1], counts[1])
        };
        let squared_error = sum(|variance, count| variance / count);
        let freedom = squared_error.powi(2) / sum(|it, count| (it / count).powi(2) / (count - 1.0));
        let pooled = sum(|variance, count| variance * (count - 1.0)) / sum(|_, count| count - 1.0);
        Self::of(mean(first)? - mean(second)?, squared_error.sqrt(), freedom, pooled.sqrt())
    }

    fn of(difference: f64, error: f64, df: f64, spread: f64) -> Option<Self> {
        // Differences that are all equal have a spread that is nothing but rounding.
        let t = Some(difference / error).filter(|t| t.abs() < 1e12)?;
        let p = 2.0 * StudentsT::new(0.0, 1.0, df).ok()?.sf(t.abs());
        Some(Self {
            t,
            df,
            p,
            interval: around(difference, error, df)?,
            p_holm: p,
            cohen_d: difference / spread,
        })
    }
}

/// Ranks from 1, with ties sharing their mean, and the sum of t³ − t over the ties.
fn ranks(values: &[f64]) -> (Vec<f64>, f64) {
    let mut ties = 0.0;
    let rank = |value: &f64| {
        let below = values.iter().filter(|&other| other < value).count() as f64;
        let equal = values.iter().filter(|&other| other == value).count() as f64;
        ties += equal * equal - 1.0;
        below + (equal + 1.0) / 2.0
    };
    (values.iter().map(rank).collect(), ties)
}

/// Friedman's test, corrected for ties.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Friedman {
    pub n: usize,
    pub chi_squared: f64,
    pub df: usize,
    pub p: f64,
    pub kendall_w: f64,
}

impl Friedman {
    /// Each of the `rows` has one participant's values in three conditions or more.
    pub fn of(rows: &[Vec<f64>]) -> Option<Self> {
        let width = rows.first().map(Vec::len).filter(|&width| width > 2 && rows.len() > 1)?;
        let (mut sums, mut ties) = (vec![0.0; width], 0.0);
        for (ranks, tied) in rows.iter().map(|row| ranks(row)) {
            sums.iter_mut().zip(ranks).for_each(|(sum, rank)| *sum += rank);
            ties += tied;
        }
        let (n, k) = (rows.len() as f64, width as f64);
        let squares: f64 = sums.iter().map(|sum| (sum - n * (k + 1.0) / 2.0).powi(2)).sum();
        let chi_squared = 12.0 * squares / (n * k * (k + 1.0) - ties / (k - 1.0));
        let p = ChiSquared::new(k - 1.0).ok().filter(|_| chi_squared.is_finite())?.sf(chi_squared);
        let kendall_w = chi_squared / (n * (k - 1.0));
        Some(Self { n: rows.len(), chi_squared, df: width - 1, p, kendall_w })
    }
}

/// Wilcoxon's signed-rank test. Differences of zero are dropped.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Wilcoxon {
    pub w: f64,
    pub p: f64,
    /// Corrected for the other tests of its family, if it has one.
    pub p_holm: f64,
    /// The matched-pairs rank-biserial correlation.
    pub rank_biserial: f64,
}

impl Wilcoxon {
    /// As in SciPy, p is exact up to 13 pairs, and without ties and zeros up to 50.
    pub fn of(differences: &[f64]) -> Option<Self> {
        let signed: Vec<_> = differences.iter().copied().filter(|&it| it != 0.0).collect();
        let (ranks, ties) = ranks(&signed.iter().map(|it| it.abs()).collect::<Vec<_>>());
        let (n, total) = (signed.len() as f64, ranks.iter().sum::<f64>());
        let above: f64 = ranks.iter().zip(&signed).filter(|it| *it.1 > 0.0).map(|it| it.0).sum();
        let (w, is_plain) =
            (above.min(total - above) + 0.0, ties == 0.0 && signed.len() == differences.len());
        let tail = if signed.is_empty() || differences.len() < 2 {
            return None;
        } else if differences.len() <= if is_plain { 50 } else { 13 } {
            // In how many ways each sum of ranks, counted in halves, can come about.
            let mut ways = vec![0.0; 2 * w as usize + 2];
            ways[0] = 1.0;
            for rank in ranks.iter().map(|rank| (2.0 * rank) as usize) {
                (rank..ways.len()).rev().for_each(|sum| ways[sum] += ways[sum - rank]);
            }
            ways[..=(2.0 * w) as usize].iter().sum::<f64>() / n.exp2()
        } else {
            let variance = (n * (n + 1.0) * (2.0 * n + 1.0) - ties / 2.0) / 24.0;
            Normal::standard().cdf((w - total / 2.0) / variance.sqrt())
        };
        let p = (2.0 * tail).min(1.0);
        Some(Self { w, p, p_holm: p, rank_biserial: 2.0 * above / total - 1.0 })
    }
}

/// Holm's correction of a family of p values, of which some may not exist.
pub fn holm(family: &[Option<f64>]) -> Vec<Option<f64>> {
    let mut sorted: Vec<_> = family.iter().flatten().copied().collect();
    sorted.sort_by(f64::total_cmp);
    let corrected = |p: f64| {
        let steps = sorted.iter().zip((1..=sorted.len()).rev()).filter(|(other, _)| **other <= p);
        steps.map(|(other, left)| other * left as f64).fold(0.0, f64::max).min(1.0)
    };
    family.iter().map(|p| p.map(corrected)).collect()
}

/// A straight line, by least squares.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Regression {
    pub intercept: f64,
    pub slope: f64,
    pub r_squared: f64,
}

impl Regression {
    pub fn of(points: &[[f64; 2]]) -> Option<Self> {
        let [x, y] = [0, 1].map(|axis| mean(&points.iter().map(|it| it[axis]).collect::<Vec<_>>()));
        let centre = [x?, y?];
        let [xx, xy, yy] = [(0, 0), (0, 1), (1, 1)].map(|(first, second)| {
            let product =
                |it: &[f64; 2]| (it[first] - centre[first]) * (it[second] - centre[second]);
            points.iter().map(product).sum::<f64>()
        });
        let (slope, r_squared) = (xy / xx, xy * xy / (xx * yy));
        let line = Self { intercept: centre[1] - slope * centre[0], slope, r_squared };
        (points.len() > 2 && r_squared.is_finite()).then_some(line)
    }
}
