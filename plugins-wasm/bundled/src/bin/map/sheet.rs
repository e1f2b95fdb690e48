//! The rectangle of the Earth that a map shows.

use bundled::place::{Place, wrapped};
use skein::glam::DVec2;
use skein::{Point, point};

/// The margin round the vertices, as a share of their longer extent.
const MARGIN: f64 = 0.08;
/// The margin round a single place, in degrees.
const LONE_MARGIN: f64 = 10.0;
/// Places that lie within so many degrees across the 180th meridian get a map that is centred on it.
const MAX_PACIFIC_SPAN: f64 = 120.0;

/// A unit of the map is a degree of latitude.
pub struct Sheet {
    /// The meridian from which x is measured: 0 or 180.
    meridian: f64,
    /// What a degree of longitude measures at the middle latitude.
    stretch: f64,
    /// The corners, in degrees east of that meridian and north.
    min: DVec2,
    max: DVec2,
}

impl Sheet {
    pub fn around(places: &[Place]) -> Self {
        let bounds = |meridian: f64| {
            let all = places.iter().map(|&place| degrees(place, meridian));
            [all.clone().reduce(DVec2::min), all.reduce(DVec2::max)].map(Option::unwrap_or_default)
        };
        let span = |meridian| bounds(meridian)[1].x - bounds(meridian)[0].x;
        let meridian =
            if span(0.0) > 180.0 && span(180.0) < MAX_PACIFIC_SPAN { 180.0 } else { 0.0 };
        let [min, max] = bounds(meridian);
        let stretch = min.y.midpoint(max.y).to_radians().cos().max(0.1);
        let extent = ((max - min) * DVec2::new(stretch, 1.0)).max_element();
        let margin = DVec2::new(1.0 / stretch, 1.0)
            * if extent > 0.0 { MARGIN * extent } else { LONE_MARGIN };
        let world = DVec2::new(180.0, 90.0);
        Self { meridian, stretch, min: (min - margin).max(-world), max: (max + margin).min(world) }
    }

    pub fn project(&self, place: Place) -> Point {
        self.point(degrees(place, self.meridian))
    }

    pub fn longer_side(&self) -> f64 {
        self.point(self.max - self.min).max_element()
    }

    pub fn frame(&self) -> Vec<Point> {
        let Self { min, max, .. } = *self;
        [min, min.with_x(max.x), max, max.with_x(min.x), min].map(|it| self.point(it)).into()
    }

    /// The parts of a line that are on the sheet.
    pub fn clip(&self, line: &[Place]) -> Vec<Vec<Point>> {
        let mut parts: Vec<Vec<Point>> = Vec::new();
        for ends in line.windows(2) {
            let [from, mut to] = [ends[0], ends[1]].map(|end| degrees(end, self.meridian));
            // A step round the back of the map goes off its side.
            to.x =
                if (to.x - from.x).abs() > 180.0 { to.x + 360_f64.copysign(from.x) } else { to.x };
            let Some([from, to]) = self.clip_segment(from, to) else { continue };
            match parts.last_mut() {
                Some(part) if part.last() == Some(&self.point(from)) => part.push(self.point(to)),
                _ => parts.push(vec![self.point(from), self.point(to)]),
            }
        }
        parts
    }

    fn clip_segment(&self, from: DVec2, to: DVec2) -> Option<[DVec2; 2]> {
        // Along an axis that the segment does not move on, both shares are infinite.
        let [first, second] = [self.min, self.max].map(|corner| (corner - from) / (to - from));
        let enters = first.min(second).max_element().max(0.0);
        let leaves = first.max(second).min_element().min(1.0);
        (enters < leaves && from != to).then(|| [enters, leaves].map(|share| from.lerp(to, share)))
    }

    fn point(&self, degrees: DVec2) -> Point {
        point(degrees.x * self.stretch, degrees.y, 0.0)
    }
}

fn degrees(place: Place, meridian: f64) -> DVec2 {
    DVec2::new(wrapped(place.longitude - meridian), place.latitude)
}
