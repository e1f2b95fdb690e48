//! Estimates and tests. Each test is two-sided, and gives `None` where it is not defined.

mod friedman;
mod holm;
mod parametric;
mod ranks;
#[cfg(test)]
mod tests;
mod wilcoxon;

pub use self::friedman::Friedman;
pub use self::holm::holm;
pub use self::parametric::{Regression, TIE_TOLERANCE, TTest, deviation, interval, mean};
pub use self::wilcoxon::Wilcoxon;
