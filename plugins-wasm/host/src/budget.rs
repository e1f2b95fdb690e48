//! The time and memory that a run may take.

use std::time::{Duration, Instant};

use wasmtime::ResourceLimiter;

use crate::RunFailure;

/// A Python plug-in has about twenty core instances.
const MAX_INSTANCES: usize = 200;
/// The limit on linear memories, each of which reserves gigabytes of addresses.
const MAX_MEMORIES: usize = 8;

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

#[derive(Debug)]
pub(crate) struct TimeBudget {
    limit: Duration,
    /// Later than the real start by the time that was not charged.
    start: Instant,
}

impl TimeBudget {
    pub fn start(limit: Duration) -> Self {
        Self { limit, start: Instant::now() }
    }

    pub fn check(&self) -> Result<(), RunFailure> {
        if self.start.elapsed() > self.limit { Err(RunFailure::Time(self.limit)) } else { Ok(()) }
    }

    pub fn restart(&mut self) {
        self.start = Instant::now();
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

    /// Checks that there is room for something that will be gone when the call returns.
    pub fn check_available(&self, bytes: usize, purpose: &'static str) -> Result<(), RunFailure> {
        let fits = bytes <= self.limit - self.used;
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
