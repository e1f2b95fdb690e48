//! Means, intervals, t tests and regression.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

/// Numbers that differ by no more than this are equal. Tables hold nine decimals, so two differences
/// of means that are truly equal can be 2e-9 apart; and 3/6 − 2/6 is not 2/6 − 1/6 in floating point.
pub const TIE_TOLERANCE: f64 = 5e-9;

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
    /// The confidence interval of the difference.
    pub interval: [f64; 2],
    /// Cohen's d: for pairs on the differences' deviation, and else on the pooled one.
    pub cohen_d: f64,
}

impl TTest {
    pub fn paired(differences: &[f64]) -> Option<Self> {
        let (count, spread) = (differences.len() as f64, deviation(differences)?);
        Self::of(mean(differences)?, spread / count.sqrt(), count - 1.0, spread)
    }

    /// Welch's test, for two groups whose variances may differ.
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
        let t = (spread > TIE_TOLERANCE).then_some(difference / error)?;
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
        (points.len() > 2 && xx.min(yy).sqrt() > TIE_TOLERANCE && r_squared.is_finite())
            .then_some(line)
    }
}
