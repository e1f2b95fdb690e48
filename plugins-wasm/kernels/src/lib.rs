//! The sums and searches that the host runs for plug-ins; `wit/plugin.wit` says what each means.
//!
//! Each result is added up by one thread, in an order that the input alone fixes, with sixteen
//! lanes whatever the processor's width and with no fused or approximate operation. So the bits
//! are the same on every machine.

mod distances;
mod field;
mod law;
mod network;
mod search;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub use distances::DistanceTable;
pub use field::{FIELD_BYTES_PER_POINT, field};
pub use law::Term;
pub use network::Network;

/// x, y, z and a mass.
pub type MassPoint = [f32; 4];
/// x, y, z and a stiffness.
pub type Force = [f32; 4];
/// Asked every so often; once it says yes, the kernel gives up.
pub type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);

/// Why a kernel gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// An argument is wrong.
    #[error("{0}")]
    Argument(String),
    /// It was told to [`ShouldStop`].
    #[error("it was stopped")]
    Stopped,
}

const LANES: usize = 16;
/// About how many terms of a sum are worth handing to another thread.
const TERMS_PER_JOB: usize = 1 << 15;

fn require(condition: bool, otherwise: impl FnOnce() -> String) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::Argument(otherwise())) }
}

fn check_stop(stop: ShouldStop<'_>) -> Result<(), Error> {
    if stop() { Err(Error::Stopped) } else { Ok(()) }
}

fn is_non_negative(number: f32) -> bool {
    number.is_finite() & (number >= 0.0)
}

/// The numbers as `count` points.
fn as_points(numbers: &[f32], count: usize) -> Result<&[MassPoint], Error> {
    require(numbers.len() == count * 4, || {
        format!("{count} points take {} numbers, not {}", count * 4, numbers.len())
    })?;
    // Not `all`: a loop without an early exit is vectorised.
    let finite = numbers.iter().fold(true, |finite, number| finite & number.is_finite());
    require(finite, || "a point has a number that is not finite".into())?;
    Ok(numbers.as_chunks().0)
}

/// Fills `results`, each of which takes about `terms`, by calling `job` with a piece of them and
/// the place where that piece starts.
fn par_fill<T: Send>(
    results: &mut [T],
    terms: usize,
    stop: ShouldStop<'_>,
    job: impl Fn(usize, &mut [T]) + Sync,
) -> Result<(), Error> {
    let size = (TERMS_PER_JOB / terms.max(1)).max(1);
    if results.len() <= size {
        job(0, results);
        return check_stop(stop);
    }
    results.par_chunks_mut(size).enumerate().try_for_each(|(number, piece)| {
        job(number * size, piece);
        check_stop(stop)
    })
}
