//! Putting a drawing where it can be seen.

use glam::{DQuat, DVec2, DVec3};
use serde::{Deserialize, Serialize};
use skein_space::{Placement, Pose, RoomPoint, Screen};

use crate::Document;
use crate::figure::Figure;
use crate::geometry::Bounds;

/// The share of a screen's width and height that a fitted drawing may take.
const FILL: f64 = 0.9;
/// A fitted drawing's radius is at most this share of its distance, however it is turned.
const MOST_RADIUS: f64 = 0.42;
/// Margins leave at least this share of a home's width.
const LEAST_FREE: f64 = 0.25;
/// A drawing in a headset is here from the head: within reach, and a little below the eyes like a table.
const TABLE: DVec3 = DVec3::new(0.0, -0.2, -0.55);
const TABLE_SIDE: f64 = 0.62;

/// The place in the room that a drawing is fitted to: a rectangle, seen from straight ahead.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Home {
    /// The rectangle's middle. Its +Z points at the viewer.
    pub centre: Pose,
    /// Its width and height, in metres.
    pub size: DVec2,
    /// How far the viewer is from it, in metres.
    pub distance: f64,
}

impl Home {
    /// On a screen, where the eyes' focus and their convergence agree, for a viewer at `head`.
    pub fn on(screen: &Screen, head: &Pose) -> Self {
        let (centre, size) = (screen.centre(), screen.size());
        Self { centre, size, distance: centre.position.distance(head.position).max(size.y / 2.0) }
    }

    /// In a headset, for a person whose head is here, seated or standing.
    pub fn before(head: &Pose) -> Self {
        let centre = head.upright() * Pose::at(TABLE);
        Self { centre, size: DVec2::splat(TABLE_SIDE), distance: TABLE.length() }
    }

    /// Whether a point lies within its rectangle, as its viewer sees that.
    pub fn shows(&self, point: RoomPoint) -> bool {
        let seen = self.centre.inverse().transform(point.0);
        let reach = self.size / 2.0 * (1.0 - seen.z / self.distance);
        seen.truncate().abs().cmple(reach).all()
    }

    /// What is left of it beside margins of so many metres, at its left and its right. Margins that
    /// would leave too little are ignored.
    pub fn within(&self, [left, right]: [f64; 2]) -> Self {
        let width = self.size.x - left - right;
        if width < LEAST_FREE * self.size.x {
            return *self;
        }
        let centre = self.centre * Pose::at(DVec3::X * (left - right) / 2.0);
        Self { centre, size: self.size.with_x(width), ..*self }
    }

    /// Whether another is part of the same screen.
    pub fn shares_plane(&self, other: &Self) -> bool {
        let depth = self.centre.inverse().transform(other.centre.position).z;
        self.centre.orientation.abs_diff_eq(other.centre.orientation, 1e-9) && depth.abs() < 1e-9
    }

    /// The angle that its shorter side spans, in radians.
    pub fn field_of_view(&self) -> f64 {
        2.0 * (self.size.min_element() / 2.0).atan2(self.distance)
    }

    /// The placement with this `rotation` that shows all of a drawing that is not hidden, as large as suits.
    pub fn fit(&self, document: &Document, figure: &Figure, rotation: DQuat) -> Placement {
        let points = Bounds::points_shown(document, figure);
        let bounds = Bounds::around(points.clone());
        let middle = bounds.map(|bounds| bounds.centre()).unwrap_or_default();
        let margin = figure.defaults().vertex_size;
        // A drawing with next to nothing in it gets room to grow.
        let room = if document.vertex_count() < 2 { 11.0 * margin } else { 0.0 };
        let radius = (bounds.map_or(0.0, |bounds| bounds.radius) + margin).max(room).min(f64::MAX);

        let (half, to_home) =
            (self.size * FILL / 2.0, self.centre.orientation.conjugate() * rotation);
        let least = (MOST_RADIUS * self.distance).recip().max(room / radius / half.min_element());
        // How many radii of the drawing a metre must hold for this point to be in the picture.
        let needed = |point: crate::DrawingPoint| {
            let seen = to_home * ((point.0 - middle.0) / radius);
            ((seen.truncate().abs() + margin / radius) / half).max_element()
                + seen.z / self.distance
        };
        let radii_per_metre = points.map(needed).fold(least, f64::max);
        let scale = (radii_per_metre.recip() / radius).clamp(f64::MIN_POSITIVE, 1e300);
        Placement::putting(middle, RoomPoint(self.centre.position), rotation, scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_document, random_point};

    #[test]
    fn a_fitted_drawing_is_all_in_the_picture_and_not_lost_in_it() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..50 {
            let document = random_document(&mut random, 30, 40);
            let [facing, rotation] =
                [(); 2].map(|()| DQuat::from_scaled_axis(random_point(&mut random).0));
            let centre = Pose { position: random_point(&mut random).0, orientation: facing };
            let screen =
                Screen::centred(centre, DVec2::new(1.0 + random.f64(), 1.0 + random.f64()));
            let head = centre * Pose::at(DVec3::Z * 2.0);
            let placement =
                Home::on(&screen, &head).fit(&document, &Figure::of(&document), rotation);

            let view = screen.view(RoomPoint(head.position)).unwrap();
            let figure = Figure::of(&document);
            let seen = Bounds::points_shown(&document, &figure)
                .map(|point| view.project(placement.to_room(point)));
            let farthest =
                seen.map(|place| (place.unwrap() - 0.5).abs().max_element()).fold(0.0, f64::max);
            assert!((0.25..=0.5 * FILL).contains(&farthest), "{farthest}");
        }
    }
}
