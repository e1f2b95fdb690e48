//! Shots in time.

use std::f64::consts::PI;

use skein_space::Shot;

use super::context::Context;
use super::flight::Flight;
use super::sampling::{CameraFrame, evenly, shares, smoothstep};

const FRAMES: usize = 240;
/// A zoom covers all but e to minus this power of what remains, each second.
const ZOOM_RATE: f64 = 4.0;
/// A zoom has arrived when this share of its last distance remains.
const ARRIVAL: f64 = 0.02;

/// A camera's movement, to be played at any frame rate.
#[derive(Clone, Debug)]
pub struct Journey {
    /// Never empty.
    frames: Vec<CameraFrame>,
    seconds: f64,
    is_zoom: bool,
}

impl Journey {
    /// A NavAssist flight, from the `present` shot if there is one.
    pub fn flight(flight: &Flight, context: &Context, present: Option<Shot>) -> Self {
        match (&flight.frames(context, present, FRAMES)[..], present) {
            (&[only], Some(present)) => Self::zoom(present, only.shot),
            (frames, _) => Self::along(frames.to_vec()),
        }
    }

    /// Through a flight's frames, of which there is at least one.
    pub fn along(frames: Vec<CameraFrame>) -> Self {
        assert!(!frames.is_empty());
        Self::paced(frames, 1.8)
    }

    /// Mackinlay, Card and Robertson's zoom to a point of interest: straight at it, covering the
    /// same share of what remains in each moment.
    pub fn zoom(from: Shot, to: Shot) -> Self {
        let way = from.eye().0.distance(to.eye().0) / to.distance.min(from.distance);
        let seconds = ((way / ARRIVAL).ln() / ZOOM_RATE).max(0.3).clamp(0.3, 4.0);
        Self { frames: vec![from.into(), to.into()], seconds, is_zoom: true }
    }

    /// Straight from one target to the other, drawing back on the way if they are far apart, and
    /// turning no more than it must. It is slow, to be easy on the eyes in a headset.
    pub fn glide(from: Shot, to: Shot) -> Self {
        let near = from.distance.max(to.distance);
        let rise = (1.2 * from.target.0.distance(to.target.0) - near).max(0.0);
        let shot = |share: f64| {
            let level = from.distance.powf(1.0 - share) * to.distance.powf(share);
            Shot { distance: level + rise * (PI * share).sin(), ..from.toward(&to, share) }.into()
        };
        Self::paced(evenly(&shares().map(shot).collect::<Vec<_>>(), FRAMES), 1.1)
    }

    fn paced(frames: Vec<CameraFrame>, flow_a_second: f64) -> Self {
        let flow: f64 = frames.array_windows().map(|[from, to]| from.shot.flow_to(&to.shot)).sum();
        Self { frames, seconds: (flow / flow_a_second).max(0.5).clamp(0.5, 6.0), is_zoom: false }
    }

    /// How long it takes.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Where the camera is so many `seconds` after the start. It stays at the end.
    pub fn at(&self, seconds: f64) -> CameraFrame {
        let last = self.frames.len() - 1;
        if seconds >= self.seconds || last == 0 {
            return self.frames[last];
        }
        let covered = |seconds: f64| 1.0 - (-ZOOM_RATE * seconds.max(0.0)).exp();
        let share = match self.is_zoom {
            true => covered(seconds) / covered(self.seconds),
            false => smoothstep(seconds / self.seconds),
        };
        let place = share * last as f64;
        let before = (place as usize).min(last - 1);
        self.frames[before].toward(&self.frames[before + 1], place - before as f64)
    }
}
