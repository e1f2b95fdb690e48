//! Sums that do not depend on the order of their terms.

use std::ops::AddAssign;

/// One, in units of the last place.
const ONE: u64 = 1 << 62;

/// A sum of numbers from 0 to 2⁶³ in fixed point, with 62 binary places.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ExactSum(u128);

impl ExactSum {
    #[inline(always)]
    pub fn of(number: f64) -> Self {
        let whole = number as i64;
        let fraction = ((number - whole as f64) * ONE as f64) as i64;
        Self(u128::from(whole as u64) * u128::from(ONE) + u128::from(fraction as u64))
    }

    pub fn reciprocal(of: u32) -> Self {
        Self((ONE / u64::from(of)).into())
    }

    #[inline(always)]
    pub fn times(self, count: u32) -> Self {
        Self(self.0 * u128::from(count))
    }

    pub fn value(self) -> f64 {
        self.0 as f64 / ONE as f64
    }
}

impl AddAssign for ExactSum {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.0 = self.0.wrapping_add(other.0);
    }
}
