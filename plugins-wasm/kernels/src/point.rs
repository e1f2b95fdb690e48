//! Points and forces, as plug-ins hand them over.

use crate::error::{Error, require};

/// x, y, z and a mass.
pub type MassPoint = [f32; 4];
/// x, y, z and a stiffness.
pub type Force = [f32; 4];

pub(crate) fn is_non_negative(number: f32) -> bool {
    number.is_finite() & (number >= 0.0)
}

/// The numbers as `count` points.
pub(crate) fn as_points(numbers: &[f32], count: usize) -> Result<&[MassPoint], Error> {
    require(numbers.len() == count * 4, || {
        format!("{count} points take {} numbers, not {}", count * 4, numbers.len())
    })?;
    // Not `all`: a loop without an early exit is vectorised.
    let finite = numbers.iter().fold(true, |finite, number| finite & number.is_finite());
    require(finite, || "a point has a number that is not finite".into())?;
    Ok(numbers.as_chunks().0)
}
