//! Sharing long jobs among threads that each have a state of their own.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::parallel::check_stop;
use crate::{Error, ShouldStop};

/// A prime above any count of jobs, so that its multiples visit each once.
const STRIDE: u128 = 0x9e37_79b9_7f4a_7c55;

/// What a measure asks of its caller, and tells it.
#[derive(Clone, Copy)]
pub struct Supervisor<'a> {
    /// Whether to give up.
    pub stop: ShouldStop<'a>,
    /// Is told the share of the work that is done, which grows in proportion to time.
    pub progress: &'a (dyn Fn(f64) + Sync),
    /// The memory that threads beyond the first may take.
    pub spare_bytes: usize,
}

impl Supervisor<'_> {
    /// Calls `work` with each number below `jobs`, and gives the states of the threads that did.
    /// The jobs are taken in a scattered order, so that the first foretell the time of the rest.
    pub(super) fn share<State: Send>(
        &self,
        jobs: usize,
        state_bytes: usize,
        new_state: impl Fn() -> State + Sync,
        work: impl Fn(&mut State, usize) + Sync,
    ) -> Result<Vec<State>, Error> {
        let threads = rayon::current_num_threads().min(jobs);
        let helpers = threads.saturating_sub(1).min(self.spare_bytes / state_bytes.max(1));
        let (taken, states) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let next = || Some(taken.fetch_add(1, Ordering::Relaxed)).filter(|&turn| turn < jobs);
        let worker = |reports: bool| {
            let mut state = None;
            while let Some(turn) = next().filter(|_| !(self.stop)()) {
                let job = (turn as u128 * STRIDE % jobs as u128) as usize;
                work(state.get_or_insert_with(&new_state), job);
                if reports {
                    (self.progress)(taken.load(Ordering::Relaxed).min(jobs) as f64 / jobs as f64);
                }
            }
            if let Ok(mut states) = states.lock() {
                states.extend(state);
            }
        };
        rayon::in_place_scope(|scope| {
            (0..helpers).for_each(|_| scope.spawn(|_| worker(false)));
            worker(true);
        });
        check_stop(self.stop)?;
        Ok(states.into_inner().unwrap_or_default())
    }
}
