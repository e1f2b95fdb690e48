//! The place in the room where a drawing is shown.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::placement::RoomPoint;
use crate::pose::Pose;
use crate::screen::Screen;

/// Margins leave at least this share of a home's width.
const MIN_FREE: f64 = 0.25;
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
        if width < MIN_FREE * self.size.x {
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
}
