//! Shots in time.

use std::f64::consts::PI;

use skein_space::{DrawingPoint, Shot};

use super::flight::Flight;
use super::sampling::{evenly, shares, smoothstep};

const FRAMES: usize = 240;
/// A zoom covers all but e to minus this power of what remains, each second.
const ZOOM_RATE: f64 = 4.0;
/// A zoom has arrived when this share of its last distance remains.
const ARRIVAL: f64 = 0.02;

/// A camera's movement, to be played at any frame rate.
#[derive(Clone, Debug)]
pub struct Journey {
    /// Never empty.
    shots: Vec<Shot>,
    seconds: f64,
    is_zoom: bool,
}

impl Journey {
    /// A NavAssist flight, from the `present` shot if there is one.
    pub fn flight(flight: &Flight, vertices: &[DrawingPoint], present: Option<Shot>) -> Self {
        match (&flight.shots(vertices, present, FRAMES)[..], present) {
            (&[only], Some(present)) => Self::zoom(present, only),
            (shots, _) => Self::along(shots.to_vec()),
        }
    }

    /// Through a flight's frames, of which there is at least one.
    pub fn along(shots: Vec<Shot>) -> Self {
        assert!(!shots.is_empty());
        Self::paced(shots, 1.8)
    }

    /// Mackinlay, Card and Robertson's zoom to a point of interest: straight at it, covering the
    /// same share of what remains in each moment.
    pub fn zoom(from: Shot, to: Shot) -> Self {
        let way = from.eye().0.distance(to.eye().0) / to.distance.min(from.distance);
        let seconds = ((way / ARRIVAL).ln() / ZOOM_RATE).max(0.3).clamp(0.3, 4.0);
        Self { shots: vec![from, to], seconds, is_zoom: true }
    }

    /// Straight from one target to the other, drawing back on the way if they are far apart, and
    /// turning no more than it must. It is slow, to be easy on the eyes in a headset.
    pub fn glide(from: Shot, to: Shot) -> Self {
        let near = from.distance.max(to.distance);
        let rise = (1.2 * from.target.0.distance(to.target.0) - near).max(0.0);
        let shot = |share: f64| {
            let level = from.distance.powf(1.0 - share) * to.distance.powf(share);
            Shot { distance: level + rise * (PI * share).sin(), ..from.toward(&to, share) }
        };
        Self::paced(evenly(&shares().map(shot).collect::<Vec<_>>(), FRAMES), 1.1)
    }

    fn paced(shots: Vec<Shot>, flow_a_second: f64) -> Self {
        let flow: f64 = shots.array_windows().map(|[from, to]| from.flow_to(to)).sum();
        Self { shots, seconds: (flow / flow_a_second).max(0.5).clamp(0.5, 6.0), is_zoom: false }
    }

    /// How long it takes.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Where the camera is so many `seconds` after the start. It stays at the end.
    pub fn at(&self, seconds: f64) -> Shot {
        let last = self.shots.len() - 1;
        if seconds >= self.seconds || last == 0 {
            return self.shots[last];
        }
        let covered = |seconds: f64| 1.0 - (-ZOOM_RATE * seconds.max(0.0)).exp();
        let share = match self.is_zoom {
            true => covered(seconds) / covered(self.seconds),
            false => smoothstep(seconds / self.seconds),
        };
        let place = share * last as f64;
        let before = (place as usize).min(last - 1);
        self.shots[before].toward(&self.shots[before + 1], place - before as f64)
    }
}
