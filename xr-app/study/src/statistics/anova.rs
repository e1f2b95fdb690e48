//! Repeated-measures and mixed analysis of variance, with type III sums of squares.
//!
//! Each participant's cells are first turned into the orthonormal contrasts of some within factors.
//! An effect is then one term of a linear model of those contrasts on the groups and covariates.

use serde::Serialize;
use statrs::distribution::{ChiSquared, ContinuousCDF, FisherSnedecor};

use super::parametric::{TIE_TOLERANCE, mean};

/// One number for each participant.
type Column = Vec<f64>;

/// Complete data of a factorial design.
#[derive(Clone, Debug, Default)]
pub struct FactorialData {
    /// How many levels each factor within participants has, and each between them.
    pub within: Vec<usize>,
    pub between: Vec<usize>,
    pub subjects: Vec<Subject>,
}

/// One participant's part of the data.
#[derive(Clone, Debug, Default)]
pub struct Subject {
    /// Their level of each factor between participants.
    pub group: Vec<usize>,
    pub covariates: Vec<f64>,
    /// Their value in each cell, with the last factor changing fastest.
    pub cells: Vec<f64>,
}

/// A main effect or an interaction. Factors are named by their places in [`FactorialData`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Term {
    pub within: Vec<usize>,
    pub between: Vec<usize>,
    /// A covariate interacts with the factors within participants, and not with the groups.
    pub covariate: Option<usize>,
}

/// The test of one term.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct FTest {
    pub f: f64,
    /// Of the effect and of the error, both multiplied by `epsilon`.
    pub df: [f64; 2],
    /// Greenhouse and Geisser's.
    pub epsilon: f64,
    pub p: f64,
    pub partial_eta_squared: f64,
    /// `None` with one contrast, or with more contrasts than the participants can estimate.
    pub mauchly: Option<Mauchly>,
}

/// Mauchly's test of sphericity.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Mauchly {
    pub w: f64,
    pub p: f64,
}

/// Every subset of `0..count`, from the empty one.
pub fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> + Clone {
    (0..1_usize << count).map(move |bits| (0..count).filter(|at| bits >> at & 1 == 1).collect())
}

/// The level of each factor in the cell of this `index`.
pub fn levels_of(mut index: usize, sizes: &[usize]) -> Vec<usize> {
    let mut levels = vec![0; sizes.len()];
    for (level, size) in levels.iter_mut().zip(sizes).rev() {
        (*level, index) = (index % size, index / size);
    }
    levels
}

/// The orthonormal Helmert contrasts of the `chosen` factors, at one cell.
fn contrasts(levels: &[usize], sizes: &[usize], chosen: &[usize]) -> Vec<f64> {
    levels.iter().zip(sizes).enumerate().fold(vec![1.0], |all, (factor, (&level, &size))| {
        let helmert = |step: usize| {
            let weight = if level == step { -(step as f64) } else { f64::from(level < step) };
            weight / ((step * (step + 1)) as f64).sqrt()
        };
        let weights = match chosen.contains(&factor) {
            true => (1..size).map(helmert).collect(),
            false => vec![1.0 / (size as f64).sqrt()],
        };
        all.iter().flat_map(|earlier| weights.iter().map(move |it| earlier * it)).collect()
    })
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

fn transposed(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let width = rows.first().map_or(0, Vec::len);
    (0..width).map(|at| rows.iter().map(|row| row[at]).collect()).collect()
}

/// What is left of a column that the orthonormal `basis` does not explain.
fn residual(mut column: Column, basis: &[Column]) -> Column {
    for axis in basis {
        let along = dot(&column, axis);
        column.iter_mut().zip(axis).for_each(|(value, axis)| *value -= along * axis);
    }
    column
}

/// Gram and Schmidt's basis, with the length that each column adds. `None` if one adds nothing.
fn orthonormal(columns: Vec<Column>) -> Option<(Vec<Column>, Vec<f64>)> {
    let (mut basis, mut lengths) = (Vec::new(), Vec::new());
    for column in columns {
        let whole = dot(&column, &column).sqrt();
        let rest = residual(column, &basis);
        let length = Some(dot(&rest, &rest).sqrt()).filter(|length| *length > 1e-9 * whole)?;
        basis.push(rest.iter().map(|value| value / length).collect());
        lengths.push(length);
    }
    Some((basis, lengths))
}

impl FactorialData {
    /// All main effects, then all interactions of two, and so on.
    pub fn terms(&self) -> Vec<Term> {
        let crossed = subsets(self.within.len()).flat_map(|within| {
            self.model().map(move |term| Term { within: within.clone(), ..term })
        });
        let mut terms: Vec<_> = crossed.skip(1).collect();
        terms.sort_by_key(|it| it.within.len() + it.between.len() + it.covariate.iter().count());
        terms
    }

    /// The terms between participants, from the intercept.
    fn model(&self) -> impl Iterator<Item = Term> {
        let covariates = self.subjects.first().map_or(0, |it| it.covariates.len());
        let groups = subsets(self.between.len()).map(|between| Term { between, ..Term::default() });
        groups.chain((0..covariates).map(|at| Term { covariate: Some(at), ..Term::default() }))
    }

    fn predictors(&self, term: &Term) -> Vec<Column> {
        let Some(covariate) = term.covariate else {
            let row = |it: &Subject| contrasts(&it.group, &self.between, &term.between);
            return transposed(&Vec::from_iter(self.subjects.iter().map(row)));
        };
        // Centred, so that the other effects are those at the participants' mean.
        let values = Vec::from_iter(self.subjects.iter().map(|it| it.covariates[covariate]));
        let centre = mean(&values).unwrap_or_default();
        vec![values.iter().map(|value| value - centre).collect()]
    }

    /// Whether every group has someone, the covariates vary freely, and someone is left for the error.
    pub fn is_estimable(&self) -> bool {
        let columns = Vec::from_iter(self.model().flat_map(|term| self.predictors(&term)));
        (1..self.subjects.len()).contains(&columns.len()) && orthonormal(columns).is_some()
    }

    /// `None` if the data are not estimable, or the error has no variance.
    pub fn test(&self, term: &Term) -> Option<FTest> {
        // The term enters the model last, which makes its sum of squares that of type III.
        let is_other = |it: &Term| (&it.between, it.covariate) != (&term.between, term.covariate);
        let mut columns =
            Vec::from_iter(self.model().filter(is_other).flat_map(|it| self.predictors(&it)));
        let others = columns.len();
        columns.extend(self.predictors(term));
        let spare = self.subjects.len().checked_sub(columns.len()).filter(|&it| it > 0)? as f64;
        let (basis, _) = orthonormal(columns)?;

        let weights = |cell| contrasts(&levels_of(cell, &self.within), &self.within, &term.within);
        let weights = transposed(&Vec::from_iter((0..self.within.iter().product()).map(weights)));
        let scores = |weights: &Vec<f64>| -> Column {
            self.subjects.iter().map(|subject| dot(&subject.cells, weights)).collect()
        };
        let scores = Vec::from_iter(weights.iter().map(scores));
        let count = scores.len() as f64;
        let explained = |it| basis[others..].iter().map(|axis| dot(axis, it).powi(2)).sum::<f64>();
        let effect: f64 = scores.iter().map(Vec::as_slice).map(explained).sum();
        let residuals = Vec::from_iter(scores.into_iter().map(|it| residual(it, &basis)));
        let error: f64 = residuals.iter().map(|it| dot(it, it)).sum();

        let df = [count * (basis.len() - others) as f64, count * spare];
        if (error / df[1]).sqrt() <= TIE_TOLERANCE {
            return None;
        }
        // The participants' products have the same sum of squares as the contrasts', and are fewer.
        let rows = transposed(&residuals);
        let products =
            rows.iter().flat_map(|left| rows.iter().map(|right| dot(left, right) / error));
        let epsilon = match residuals.len() {
            1 => 1.0,
            _ => (1.0 / count / products.map(|it| it * it).sum::<f64>()).min(1.0),
        };
        let (f, df) = ((effect / df[0]) / (error / df[1]), df.map(|it| it * epsilon));
        if !f.is_finite() {
            return None;
        }
        Some(FTest {
            f,
            df,
            epsilon,
            p: FisherSnedecor::new(df[0], df[1]).ok()?.sf(f),
            partial_eta_squared: effect / (effect + error),
            mauchly: Mauchly::of(residuals, error, spare),
        })
    }
}

impl Mauchly {
    /// By Box's series, to its second term. `spare` is the error's df for one contrast.
    fn of(residuals: Vec<Column>, error: f64, spare: f64) -> Option<Self> {
        let count = Some(residuals.len() as f64).filter(|count| (2.0..=spare).contains(count))?;
        let (_, lengths) = orthonormal(residuals)?;
        let log_w: f64 = lengths.iter().map(|it| (it * it * count / error).ln()).sum();
        let scaled = spare - (2.0 * count * count + count + 2.0) / (6.0 * count);
        let cubic = 2.0 * count.powi(3) + 6.0 * count * count + 3.0 * count + 2.0;
        let weight =
            (count * count - 4.0) * (count - 1.0) * cubic / (288.0 * (count * scaled).powi(2));
        let df = count * (count + 1.0) / 2.0 - 1.0;
        let tail = |df| Some(ChiSquared::new(df).ok()?.sf((-scaled * log_w).max(0.0)));
        let p = (1.0 - weight) * tail(df)? + weight * tail(df + 4.0)?;
        Some(Self { w: log_w.exp(), p: p.clamp(0.0, 1.0) })
    }
}
