//! The time between two refreshes of the headset's display.
//!
//! A frame's `predictedDisplayPeriod` is not that: runtimes stretch it while frames are missed, and a
//! budget that was taken from it would let them go on being missed.

use std::time::Duration;

use openxr as xr;

/// The refresh rates, in hertz, that can be a headset's.
const RATES: std::ops::RangeInclusive<f64> = 10.0..=1000.0;
/// What is assumed until the runtime has said anything that can be believed.
const USUAL: Duration = Duration::from_nanos(1_000_000_000 / 90);

#[derive(Debug, Default)]
pub(crate) struct NominalPeriod {
    /// By `XR_FB_display_refresh_rate`.
    stated: Option<Duration>,
    shortest: Option<Duration>,
}

impl NominalPeriod {
    /// Asks the runtime for its refresh rate, if it can tell.
    pub fn ask<G>(&mut self, session: &xr::Session<G>) {
        let Some(extension) = session.instance().exts().fb_display_refresh_rate else { return };
        let mut rate = 0.0;
        // SAFETY: the session is this instance's, and `rate` can be written.
        let result = unsafe { (extension.get_display_refresh_rate)(session.as_raw(), &mut rate) };
        self.stated = period_of(rate.into()).filter(|_| result == xr::sys::Result::SUCCESS);
    }

    /// Takes a frame's predicted period.
    pub fn observe(&mut self, predicted: xr::Duration) {
        let predicted = period_of(1e9 / predicted.as_nanos() as f64);
        self.shortest = self.shortest.into_iter().chain(predicted).min();
    }

    pub fn get(&self) -> Duration {
        self.stated.or(self.shortest).unwrap_or(USUAL)
    }
}

fn period_of(rate: f64) -> Option<Duration> {
    RATES.contains(&rate).then(|| Duration::from_secs_f64(1.0 / rate))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_that_stretches_or_makes_no_sense_does_not_count() {
        let mut period = NominalPeriod::default();
        let after = |milliseconds: i64| {
            period.observe(xr::Duration::from_nanos(milliseconds * 1_000_000));
            period.get().as_millis()
        };
        assert_eq!([0, 20, 10, 20, 40, -1, 0].map(after), [11, 20, 10, 10, 10, 10, 10]);
    }
}
