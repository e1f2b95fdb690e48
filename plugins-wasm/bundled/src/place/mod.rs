//! What `globe` and `map` share: the vertices' places on the Earth, and its coasts.

pub mod backdrop;
mod reading;
mod unplaced;

use skein::{Graph, Point, Result, point};

pub use self::reading::numbers;

/// A place on the Earth, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// North of the equator.
    pub latitude: f64,
    /// East of Greenwich, from −180 to 180.
    pub longitude: f64,
}

impl Place {
    /// Its point on the unit sphere, with north toward +Y and longitude 0 toward +Z.
    pub fn direction(self) -> Point {
        let [(up, out), (east, front)] =
            [self.latitude, self.longitude].map(|it| it.to_radians().sin_cos());
        point(out * east, up, out * front)
    }

    /// The place that lies in a direction from the centre.
    pub fn toward(Point { x, y, z }: Point) -> Self {
        Self { latitude: y.atan2(x.hypot(z)).to_degrees(), longitude: x.atan2(z).to_degrees() }
    }
}

/// Each vertex's place: its own, or else one among its neighbours.
pub fn places(graph: &Graph) -> Result<Vec<Place>> {
    Ok(unplaced::complete(graph, &reading::given_places(graph)?))
}

/// The same meridian, from −180 to 180 degrees.
pub fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 { longitude } else { (longitude + 180.0).rem_euclid(360.0) - 180.0 }
}
