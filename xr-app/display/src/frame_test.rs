//! Timing the frames of a person's own display for some seconds.

use std::time::Duration;

use skein_render::Gpu;

/// The period of a monitor that does not say what its own is.
pub(crate) const USUAL_PERIOD: Duration = Duration::from_micros(16_667);

/// What a test has run on.
#[derive(Clone, Debug)]
pub struct DisplayInfo {
    /// What it is, with the size of its pictures.
    pub name: String,
    /// The GPU and its driver.
    pub gpu: String,
    /// The time from one refresh to the next.
    pub period: Duration,
}

impl DisplayInfo {
    pub(crate) fn new(name: String, gpu: &Gpu, period: Duration) -> Self {
        Self { name, gpu: format!("{}; {}", gpu.name(), gpu.driver()), period }
    }
}

/// The frames that the main viewer's display has been given.
#[derive(Debug)]
pub struct FrameTest {
    length: Duration,
    /// `None` until the first frame.
    pub display: Option<DisplayInfo>,
    /// When each was shown, in seconds.
    times: Vec<f64>,
    /// How long the GPU took, for those that were measured.
    pub gpu_times: Vec<Duration>,
}

impl FrameTest {
    /// A test that lasts this long from its first frame.
    pub fn new(length: Duration) -> Self {
        Self { length, display: None, times: Vec::new(), gpu_times: Vec::new() }
    }

    pub(crate) fn add(
        &mut self,
        time: f64,
        gpu_time: Option<Duration>,
        display: impl FnOnce() -> DisplayInfo,
    ) {
        self.display.get_or_insert_with(display);
        self.times.push(time);
        self.gpu_times.extend(gpu_time);
    }

    pub(crate) fn is_over(&self) -> bool {
        let ends = self.times.first().zip(self.times.last());
        ends.is_some_and(|(first, last)| last - first >= self.length.as_secs_f64())
    }

    /// The time from each frame to the next.
    pub fn intervals(&self) -> Vec<Duration> {
        let interval = |[a, b]: &[f64; 2]| Duration::try_from_secs_f64(b - a).unwrap_or_default();
        self.times.array_windows().map(interval).collect()
    }

    /// How many refreshes had no new frame. A frame that is late by less than a period, and is made up
    /// for by the next, was covered by the one that was queued.
    pub fn missed(&self) -> u64 {
        let Some(display) = &self.display else { return 0 };
        let (mut missed, mut lateness) = (0.0, 0.0_f64);
        for interval in self.intervals() {
            lateness = (lateness + interval.div_duration_f64(display.period) - 1.0).max(0.0);
            let whole = (lateness + 0.1).floor();
            (missed, lateness) = (missed + whole, lateness - whole);
        }
        missed as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The refreshes that frames at these milliseconds miss, on a display of 100 Hz.
    fn missed(times: &[u32]) -> u64 {
        let (mut test, period) = (FrameTest::new(Duration::MAX), Duration::from_millis(10));
        for &time in times {
            let display = || DisplayInfo { name: String::new(), gpu: String::new(), period };
            test.add(f64::from(time) / 1000.0, None, display);
        }
        test.missed()
    }

    #[test]
    fn refreshes_without_a_frame_are_missed_and_jitter_is_not() {
        assert_eq!(missed(&[0, 10, 26, 30, 40, 41, 42]), 0);
        assert_eq!(missed(&[0, 10, 30, 40, 80]), 4);
        assert_eq!(missed(&[0, 14, 28, 42, 56, 70]), 2);
    }
}
