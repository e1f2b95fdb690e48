//! Where a vertex is at each time.

use glam::DVec3;
use skein_space::DrawingPoint;

use super::window::Window;
use crate::value::Value;

/// Times in order, each with a place. There is at least one.
#[derive(Debug)]
pub(super) struct Trajectory(Vec<(f64, DVec3)>);

impl Trajectory {
    /// Reads a JSON list of `[time, x, y, z]`.
    pub fn of(value: &Value) -> Option<Self> {
        let (Value::Text(json) | Value::Json(json)) = value else { return None };
        let samples: Vec<[f64; 4]> = serde_json::from_str(json).ok()?;
        let is_usable = !samples.is_empty()
            && samples.is_sorted_by(|early, late| early[0] < late[0])
            && samples.as_flattened().iter().all(|number| number.abs() < 1e100);
        let samples = samples.iter().map(|&[time, x, y, z]| (time, DVec3::new(x, y, z)));
        is_usable.then(|| Self(samples.collect()))
    }

    /// The place at the middle of a window, or without one the mean of all places.
    pub fn at(&self, window: Option<Window>) -> DrawingPoint {
        let Some(time) = window.map(Window::middle) else {
            return DrawingPoint(self.0.iter().map(|it| it.1).sum::<DVec3>() / self.0.len() as f64);
        };
        let next = self.0.partition_point(|sample| sample.0 <= time);
        let [(start, from), (end, to)] =
            [next.saturating_sub(1), next.min(self.0.len() - 1)].map(|index| self.0[index]);
        DrawingPoint(if start < end { from.lerp(to, (time - start) / (end - start)) } else { from })
    }

    /// Whether a vertex is where this put it. One that a hand or a layout has since moved is not.
    pub fn holds(&self, position: DrawingPoint, window: Option<Window>) -> bool {
        let tolerance = 1e-5 * (1.0 + position.0.length());
        [window, None].iter().any(|&it| self.at(it).0.distance(position.0) <= tolerance)
    }
}
