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

    /// In the air, facing a head.
    pub fn before(head: &Pose) -> Self {
        Self::around(Pose::facing(head.transform(FLOATING), head.position))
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
