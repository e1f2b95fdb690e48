//! Sharing a sum among lanes and threads, and stopping it early.

use std::sync::Mutex;

use crate::Error;

/// Asked every so often; once it says yes, the kernel gives up, and it must go on saying yes.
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
    let count = results.len().div_ceil(size);
    if count <= 1 {
        job(0, results);
        return check_stop(stop);
    }
    // This thread works too, since it would take the others a while to wake, and it again afterward.
    let pieces = Mutex::new(results.chunks_mut(size).enumerate());
    let next = || pieces.lock().ok()?.next().filter(|_| !stop());
    let work = || std::iter::from_fn(next).for_each(|(number, piece)| job(number * size, piece));
    rayon::in_place_scope(|scope| {
        (1..rayon::current_num_threads().min(count)).for_each(|_| scope.spawn(|_| work()));
        work();
    });
    check_stop(stop)
}
