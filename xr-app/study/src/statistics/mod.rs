//! Estimates and tests. Each test is two-sided, and gives `None` where it is not defined.

mod aligned;
mod anova;
mod friedman;
mod holm;
mod parametric;
mod power;
mod ranks;
#[cfg(test)]
mod tests;
mod wilcoxon;

pub use self::anova::{FTest, FactorialData, Subject, Term, levels_of, subsets};
pub use self::friedman::Friedman;
pub use self::holm::holm;
pub use self::parametric::{Regression, TIE_TOLERANCE, TTest, deviation, interval, mean};
pub use self::power::{participants_for, power};
pub use self::ranks::doubled_ranks;
pub use self::wilcoxon::Wilcoxon;
