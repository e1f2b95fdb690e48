//! Sharing a sum among lanes and threads, and stopping it early.

use rayon::prelude::*;

use crate::Error;

/// Asked every so often; once it says yes, the kernel gives up.
pub type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);

pub(crate) const LANES: usize = 16;
/// About how many terms of a sum are worth handing to another thread.
const TERMS_PER_JOB: usize = 1 << 15;

pub(crate) fn check_stop(stop: ShouldStop<'_>) -> Result<(), Error> {
    if stop() { Err(Error::Stopped) } else { Ok(()) }
}

/// Fills `results`, each of which takes about `terms`, by calling `job` with a piece of them and
/// the place where that piece starts.
pub(crate) fn par_fill<T: Send>(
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
