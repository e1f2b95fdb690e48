//! Laws of force.

use crate::Error;
use crate::error::require;
use crate::point::is_non_negative;

/// The most terms that a law may have, so that no single sum runs long.
const MAX_TERMS: usize = 8;
/// Squared distances below this count as this, so that no power of them overflows.
pub(crate) const MIN_SQUARED_DISTANCE: f32 = 1e-10;

/// `strength / (softening + r²)^(power / 2)`.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Positive attracts.
    pub strength: f32,
    /// Bounds the force at short range.
    pub softening: f32,
    /// From −2 to 6.
    pub power: i8,
}

/// `$square` to the power of `-$power / 2`, for a number or for a vector of them.
macro_rules! inverse_power {
    ($one:expr, $square:expr, $power:expr) => {{
        let (one, square) = ($one, $square);
        match $power {
            -2 => square,
            -1 => square.sqrt(),
            0 => one,
            1 => one / square.sqrt(),
            2 => one / square,
            3 => one / (square * square.sqrt()),
            4 => one / (square * square),
            5 => one / (square * square * square.sqrt()),
            _ => one / (square * square * square),
        }
    }};
}
pub(crate) use inverse_power;

pub(crate) fn check(law: &[Term]) -> Result<(), Error> {
    require(law.len() <= MAX_TERMS, || format!("a law has at most {MAX_TERMS} terms"))?;
    law.iter().try_for_each(|term| {
        require((-2..=6).contains(&term.power), || {
            format!("the power {} is not from -2 to 6", term.power)
        })?;
        require(term.strength.is_finite() && is_non_negative(term.softening), || {
            "a term needs a finite strength, and a softening of 0 or more".into()
        })
    })
}
