//! The 1€ filter of Casiez, Roussel and Vogel, and prediction from the filtered motion.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3};
use skein_space::Pose;

use crate::rig::Smoothing;

/// The cutoff for the speeds that prediction uses, in hertz: higher would shake, lower overshoot.
const PREDICTION_CUTOFF: f64 = 8.0;
/// Reports that arrive in one read have one time. They are taken to be this many seconds apart.
const MIN_INTERVAL: f64 = 1e-4;

/// Steadies one sensor's poses. With no smoothing and no lead it changes nothing.
#[derive(Debug)]
pub struct OneEuroFilter {
    smoothing: Option<Smoothing>,
    /// How far ahead to predict, in seconds.
    lead: f64,
    state: Option<FilterState>,
}

#[derive(Debug, Default)]
struct FilterState {
    time: f64,
    reading: Pose,
    smoothed: Pose,
    /// The speeds of the readings, along and about the room's axes.
    speeds: [DVec3; 2],
    /// The speeds of the smoothed poses.
    trend: [DVec3; 2],
}

impl OneEuroFilter {
    /// Starts with no past. `lead` is how far ahead to predict, in seconds.
    pub fn new(smoothing: Option<Smoothing>, lead: f64) -> Self {
        Self { smoothing, lead, state: None }
    }

    /// Forgets the past, so that a sensor that is found again does not glide to its new place.
    pub fn reset(&mut self) {
        self.state = None;
    }

    /// Takes the next reading, and gives the steadied pose.
    pub fn apply(&mut self, reading: Pose, time: f64) -> Pose {
        let Some(state) = &mut self.state else {
            self.state =
                Some(FilterState { time, reading, smoothed: reading, ..FilterState::default() });
            return reading;
        };
        let interval = (time - state.time).max(MIN_INTERVAL);
        let share = |cutoff: f64| 1.0 / (1.0 + 1.0 / (TAU * cutoff * interval));
        let mut smoothed = reading;
        if let Some(Smoothing { position, orientation }) = self.smoothing {
            let steps = motion(state.reading, reading);
            let [along, about] = [(0, position), (1, orientation)].map(|(kind, settings)| {
                let ([min_cutoff, rise, cutoff], speed) = (settings, &mut state.speeds[kind]);
                *speed = speed.lerp(steps[kind] / interval, share(cutoff));
                share(min_cutoff + rise * speed.length())
            });
            smoothed.position = state.smoothed.position.lerp(reading.position, along);
            smoothed.orientation =
                state.smoothed.orientation.slerp(reading.orientation, about).normalize();
        }
        for (trend, step) in state.trend.iter_mut().zip(motion(state.smoothed, smoothed)) {
            *trend = trend.lerp(step / interval, share(PREDICTION_CUTOFF));
        }
        (state.time, state.reading, state.smoothed) = (time, reading, smoothed);
        if self.lead == 0.0 {
            return smoothed;
        }
        let [shift, turn] = state.trend.map(|speed| speed * self.lead);
        let orientation = (DQuat::from_scaled_axis(turn) * smoothed.orientation).normalize();
        Pose { position: smoothed.position + shift, orientation }
    }
}

/// The shift, and the shortest turn as a scaled axis.
fn motion(from: Pose, to: Pose) -> [DVec3; 2] {
    let turn = to.orientation * from.orientation.conjugate();
    [to.position - from.position, (turn * turn.w.signum()).to_scaled_axis()]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many seconds the position and the orientation lag behind a steady motion at 100 Hz.
    fn lags(mut filter: OneEuroFilter) -> [f64; 2] {
        let pose = |time: f64| Pose {
            position: DVec3::X * 0.5 * time,
            // A tracker may give either of a turn's two quaternions.
            orientation: DQuat::from_rotation_y(time) * (time * 300.0).sin().signum(),
        };
        let times = (0..=300).map(|step| f64::from(step) / 100.0);
        let poses: Vec<Pose> = times.map(|time| filter.apply(pose(time), time)).collect();
        let [shift, turn] = motion(poses[300], pose(3.0));
        [shift.x / 0.5, turn.y]
    }

    #[test]
    fn the_lag_is_what_the_cutoff_implies_and_prediction_takes_it_back() {
        let expected = [1.0 + 20.0 * 0.5, 1.5 + 5.0].map(|cutoff| 1.0 / (TAU * cutoff));
        for lead in [0.0, 0.015] {
            let found = lags(OneEuroFilter::new(Some(Smoothing::default()), lead));
            assert!((0..2).all(|i| (found[i] + lead - expected[i]).abs() < 2e-4), "{found:?}");
        }
        assert!(lags(OneEuroFilter::new(None, 0.0)).iter().all(|lag| lag.abs() < 1e-12));
    }

    #[test]
    fn jitter_at_rest_falls_to_a_third() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut filter = OneEuroFilter::new(Some(Smoothing::default()), 0.0);
        let (mut before, mut after) = (0.0, 0.0);
        for step in 0..1000 {
            let noise = DVec3::X * (random.f64() - 0.5) * 0.004;
            before += noise.length();
            after += filter.apply(Pose::at(noise), f64::from(step) / 100.0).position.length();
        }
        assert!(after < before / 3.0, "{after} of {before}");
    }
}
