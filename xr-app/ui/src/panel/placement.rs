//! Where the panel is in the room.

use glam::{DQuat, DVec3};
use skein_space::{Pose, Quad, Screen};

use crate::canvas::PIXELS_PER_POINT;

/// The panel's width in points, unless a page asks for more.
pub const WIDTH: f32 = 340.0;
/// Between a docked panel and the edges of its screen, in points.
pub const MARGIN: f64 = 10.0;
/// Away from a screen the panel is this many points high, and a point is this many metres.
const HEIGHT: f64 = 620.0;
const POINT_SIZE: f64 = 0.00062;
/// A held panel's lower edge is here from the hand, and it leans away by this many radians.
const HELD: (DVec3, f64) = (DVec3::new(0.0, 0.04, -0.08), -0.35);
/// With no hand to hold it, the panel's middle is here from the head that opened it.
const FLOATING: DVec3 = DVec3::new(-0.22, -0.08, -0.5);
/// In a headset it comes out here from a level head, or as far to the other side.
const BESIDE: DVec3 = DVec3::new(0.3, -0.08, -0.38);
/// The least and the most that it can be resized to.
const SCALES: (f64, f64) = (0.7, 4.0);
/// It can be read within so many radians of the view's middle, and from so many of its points away.
const IN_SIGHT: (f64, f64) = (0.9, 1800.0);

/// A screen that the panel lies in, at its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dock {
    /// The screen.
    pub screen: Screen,
    /// Metres for each point.
    pub point_size: f64,
    /// The pixels of a point, where the screen is a window and so has a fixed number.
    pub pixels_per_point: Option<f32>,
}

/// Where the panel is, and how large.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PanelPlacement {
    pub(crate) quad: Quad,
    /// In points.
    pub(crate) height: f32,
    pub(crate) is_docked: bool,
    /// How finely the panel's text is drawn.
    pub(crate) pixels_per_point: f32,
}

impl PanelPlacement {
    /// At the left of a screen, from its top to its bottom.
    pub fn docked(&Dock { screen, point_size, pixels_per_point }: &Dock) -> Self {
        let half = screen.size() / 2.0 - MARGIN * point_size;
        let corner = screen.centre() * Pose::at(DVec3::new(-half.x, half.y, 0.0));
        Self {
            quad: Quad { corner, point_size },
            height: (2.0 * half.y / point_size).round().max(1.0) as f32,
            is_docked: true,
            pixels_per_point: pixels_per_point.unwrap_or(PIXELS_PER_POINT),
        }
    }

    /// Standing on a hand, like a palette.
    pub fn held(hand: &Pose) -> Self {
        let foot = *hand * Pose { position: HELD.0, orientation: DQuat::from_rotation_x(HELD.1) };
        Self::around(foot * Pose::at(DVec3::Y * HEIGHT / 2.0 * POINT_SIZE))
    }

    /// In the air to one `side` of a head, −1 for its left, and clear of a drawing that is before it.
    pub fn beside(head: &Pose, side: f64) -> Self {
        let place = head.upright().transform(BESIDE.with_x(side * BESIDE.x));
        Self::around(Pose::facing(place, head.position))
    }

    /// In the air, facing a head.
    pub fn before(head: &Pose) -> Self {
        Self::around(Pose::facing(head.transform(FLOATING), head.position))
    }

    /// In a headset: where the person has left it, `scale` times as large about its middle.
    pub fn moved(&self, motion: Pose, scale: f64) -> Self {
        let half = DVec3::new(f64::from(WIDTH), -HEIGHT, 0.0) / 2.0;
        let point_size =
            (self.quad.point_size * scale).clamp(POINT_SIZE * SCALES.0, POINT_SIZE * SCALES.1);
        let corner =
            motion * self.quad.corner * Pose::at(half * (self.quad.point_size - point_size));
        Self { quad: Quad { corner, point_size }, ..*self }
    }

    /// Whether a head can read it from where it is.
    pub fn is_seen_by(&self, head: &Pose) -> bool {
        let offset = self.quad.to_room(glam::dvec2(WIDTH.into(), HEIGHT) / 2.0).0 - head.position;
        let is_near = offset.length() < IN_SIGHT.1 * self.quad.point_size;
        self.quad.faces(head.position)
            && is_near
            && offset.angle_between(head.forward()) < IN_SIGHT.0
    }

    fn around(middle: Pose) -> Self {
        let corner =
            middle * Pose::at(DVec3::new(-f64::from(WIDTH), HEIGHT, 0.0) / 2.0 * POINT_SIZE);
        Self {
            quad: Quad { corner, point_size: POINT_SIZE },
            height: HEIGHT as f32,
            is_docked: false,
            pixels_per_point: PIXELS_PER_POINT,
        }
    }
}
