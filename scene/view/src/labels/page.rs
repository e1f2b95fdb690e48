//! The plane that labels are arranged in, as one eye sees it.

use glam::{DQuat, DVec3, Vec2};
use skein_space::{RoomPoint, Screen};

/// A rectangle of a [`Page`], in its points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    /// The top left corner.
    pub min: Vec2,
    /// The bottom right corner.
    pub max: Vec2,
}

impl Area {
    /// The rectangle that reaches `half` to each side of a `centre`.
    pub fn around(centre: Vec2, half: Vec2) -> Self {
        Self { min: centre - half, max: centre + half }
    }

    /// Its middle.
    pub fn centre(&self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    /// How far a point is outside it.
    pub fn distance(&self, point: Vec2) -> f32 {
        point.distance(self.nearest(point))
    }

    /// Whether it comes within `room` of another.
    pub fn meets(&self, other: &Self, room: f32) -> bool {
        (self.min - room).cmplt(other.max).all() && (self.max + room).cmpgt(other.min).all()
    }

    pub(super) fn nearest(&self, point: Vec2) -> Vec2 {
        point.max(self.min).min(self.max)
    }

    pub(super) fn holds(&self, other: &Self) -> bool {
        self.min.cmple(other.min).all() && self.max.cmpge(other.max).all()
    }
}

/// A screen in points, which run right and down from its top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    /// Where labels may be. A headset sees far beyond its screen.
    pub area: Area,
    /// Nothing that is nearer than this many metres gets a label.
    pub near: f64,
    /// How many times their usual size its labels are.
    pub text_scale: f32,
    pub(super) eye: DVec3,
    pub(super) orientation: DQuat,
    /// From the eye to the plane, in metres.
    pub(super) distance: f64,
    point_size: f64,
    /// The point of the screen that is straight before the eye, in metres.
    foot: DVec3,
}

/// A ball as it appears on a page.
#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub centre: Vec2,
    pub radius: f32,
    /// The ball's distance, as a multiple of the page's.
    pub depth: f64,
    pub position: RoomPoint,
}

impl Page {
    /// A `screen` whose points are so many metres wide.
    pub fn new(screen: &Screen, eye: RoomPoint, point_size: f64) -> Self {
        const NEAR: f64 = 0.12;
        let (centre, size) = (screen.centre(), screen.size());
        let head = centre.inverse().transform(eye.0);
        Self {
            area: Area { min: Vec2::ZERO, max: (size / point_size).as_vec2() },
            near: NEAR,
            text_scale: 1.0,
            eye: eye.0,
            orientation: centre.orientation,
            distance: head.z.max(NEAR),
            point_size,
            foot: DVec3::new(head.x + size.x / 2.0, size.y / 2.0 - head.y, 0.0),
        }
    }

    /// A ball of the room, if its middle is on the page.
    pub(super) fn project(&self, position: RoomPoint, radius: f64) -> Option<Disc> {
        let seen = self.orientation.conjugate() * (position.0 - self.eye);
        let depth = -seen.z / self.distance;
        let centre = (self.foot + seen.with_y(-seen.y) / depth) / self.point_size;
        let (centre, radius) = (centre.truncate().as_vec2(), radius / depth / self.point_size);
        let is_seen = -seen.z > self.near && self.area.distance(centre) == 0.0;
        is_seen.then_some(Disc { centre, radius: radius as f32, depth, position })
    }
}
