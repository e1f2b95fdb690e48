//! The time and memory that a run may take.

use std::time::{Duration, Instant};

use wasmtime::ResourceLimiter;

use crate::RunFailure;

/// A Python plug-in has about twenty core instances.
const MAX_INSTANCES: usize = 200;
/// The limit on linear memories, each of which reserves gigabytes of addresses.
const MAX_MEMORIES: usize = 8;
/// The seconds of progress that a forecast needs at least.
const FORECAST_WARM_UP: f64 = 1.0;

/// The limits of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunLimits {
    /// On the clock, without the time spent waiting for the person; in a live run, for each round.
    pub time: Duration,
    /// The limit in bytes on the plug-in's own memory, its kernels', and the host's for its writes.
    pub memory: usize,
}

impl Default for RunLimits {
    fn default() -> Self {
        Self { time: Duration::from_secs(300), memory: 2048 << 20 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TimeBudget {
    limit: Duration,
    /// Later than the real start by the time that was not charged.
    start: Instant,
    /// The first report of progress. The time before it went into setting up.
    first_report: Option<ProgressReport>,
}

#[derive(Clone, Copy, Debug)]
struct ProgressReport {
    seconds: f64,
    share: f64,
}

/// The time that the whole run will take, if that is clearly past the `limit`. The margin narrows
/// as evidence grows: a factor of 2 after the warm-up, and of 1.1 after ten times as long.
fn overrun(first: ProgressReport, last: ProgressReport, limit: Duration) -> Option<Duration> {
    let (observed, done) = (last.seconds - first.seconds, last.share - first.share);
    if observed < FORECAST_WARM_UP || done <= 0.0 {
        return None;
    }
    let total = last.seconds + (1.0 - last.share) * observed / done;
    let margin = 1.0 + FORECAST_WARM_UP / observed;
    (total > limit.as_secs_f64() * margin)
        .then(|| Duration::try_from_secs_f64(total).unwrap_or(Duration::MAX))
}

impl TimeBudget {
    pub fn start(limit: Duration) -> Self {
        Self { limit, start: Instant::now(), first_report: None }
    }

    pub fn check(&self) -> Result<(), RunFailure> {
        if self.start.elapsed() > self.limit { Err(RunFailure::Time(self.limit)) } else { Ok(()) }
    }

    /// Takes the `share` of the work that is done, and forecasts the run's time if it will not fit.
    pub fn forecast_overrun(&mut self, share: f64) -> Option<Duration> {
        let report = ProgressReport { seconds: self.start.elapsed().as_secs_f64(), share };
        overrun(*self.first_report.get_or_insert(report), report, self.limit)
    }

    /// A copy that has had no report, for a forecast of one part of the work.
    pub fn for_part(&self) -> Self {
        Self { first_report: None, ..self.clone() }
    }

    pub fn restart(&mut self) {
        *self = Self::start(self.limit);
    }

    pub fn excluding<T>(&mut self, wait: impl FnOnce() -> T) -> T {
        let before = Instant::now();
        let outcome = wait();
        self.start += before.elapsed();
        outcome
    }
}

/// One account for all the memory of a run.
#[derive(Debug)]
pub(crate) struct MemoryBudget {
    limit: usize,
    used: usize,
}

impl MemoryBudget {
    pub fn new(limit: usize) -> Self {
        Self { limit, used: 0 }
    }

    pub fn available(&self) -> usize {
        self.limit - self.used
    }

    /// Checks that there is room for something that will be gone when the call returns.
    pub fn check_available(&self, bytes: usize, purpose: &'static str) -> Result<(), RunFailure> {
        let fits = bytes <= self.available();
        fits.then_some(()).ok_or(RunFailure::Memory { limit: self.limit, purpose })
    }

    pub fn charge(&mut self, bytes: usize, purpose: &'static str) -> Result<(), RunFailure> {
        self.check_available(bytes, purpose)?;
        self.used += bytes;
        Ok(())
    }

    pub fn refund(&mut self, bytes: usize) {
        self.used -= bytes;
    }

    fn grow(
        &mut self,
        from: usize,
        to: usize,
        max: Option<usize>,
        each: usize,
    ) -> wasmtime::Result<bool> {
        let bytes = (to - from).saturating_mul(each);
        self.check_available(bytes, "in its own memory")?;
        let may = max.is_none_or(|max| to <= max);
        self.used += if may { bytes } else { 0 };
        Ok(may)
    }
}

impl ResourceLimiter for MemoryBudget {
    fn memory_growing(
        &mut self,
        from: usize,
        to: usize,
        max: Option<usize>,
    ) -> wasmtime::Result<bool> {
        self.grow(from, to, max, 1)
    }

    fn table_growing(
        &mut self,
        from: usize,
        to: usize,
        max: Option<usize>,
    ) -> wasmtime::Result<bool> {
        self.grow(from, to, max, size_of::<usize>())
    }

    fn instances(&self) -> usize {
        MAX_INSTANCES
    }

    fn tables(&self) -> usize {
        MAX_INSTANCES
    }

    fn memories(&self) -> usize {
        MAX_MEMORIES
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_is_given_up_only_once_it_is_clearly_too_slow() {
        // After 20 s of setting up, the work goes on at a rate that would end it at `total`.
        let check = |total: f64, observed: f64| {
            let first = ProgressReport { seconds: 20.0, share: 0.0 };
            let last =
                ProgressReport { seconds: 20.0 + observed, share: observed / (total - 20.0) };
            overrun(first, last, Duration::from_secs(300)).map(|it| it.as_secs_f64().round())
        };
        assert_eq!(check(5000.0, 0.9), None);
        assert_eq!(check(5000.0, 1.0), Some(5000.0));
        assert_eq!(check(400.0, 2.0), None);
        assert_eq!(check(400.0, 4.0), Some(400.0));
        assert!((1..280).all(|seconds| check(299.0, seconds.into()).is_none()));
        assert_eq!(check(f64::INFINITY, 5.0), None);
    }
}
