use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::{Pose, RoomPoint};

/// The distance between the eyes unless the person gives theirs, in metres.
pub const DEFAULT_IPD: f64 = 0.064;

/// One of a person's eyes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Eye {
    /// On the head's −X side.
    Left,
    /// On the head's +X side.
    Right,
}

impl Eye {
    /// In the order of a stereo pair's layers.
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// Where this eye is, for a `head` whose position is midway between eyes `ipd` apart.
    pub fn position(self, head: &Pose, ipd: f64) -> RoomPoint {
        let side = match self {
            Self::Left => -0.5,
            Self::Right => 0.5,
        };
        RoomPoint(head.transform(DVec3::X * side * ipd))
    }
}

/// An asymmetric field of view, as the tangents of four signed angles from the view's −Z.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fov {
    /// Negative when the picture reaches to the left of the axis.
    pub left: f64,
    /// Greater than `left`.
    pub right: f64,
    /// Greater than `down`.
    pub up: f64,
    /// Negative when the picture reaches below the axis.
    pub down: f64,
}

/// All that the renderer knows of a display: where one picture is seen from, and how wide it is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct EyeView {
    /// The eye's position, and the picture plane's orientation.
    pub pose: Pose,
    /// The picture's edges.
    pub fov: Fov,
}

impl EyeView {
    /// The point midway between these eyes.
    pub fn midway(eyes: &[Self]) -> RoomPoint {
        RoomPoint(eyes.iter().map(|eye| eye.pose.position).sum::<DVec3>() / eyes.len() as f64)
    }

    /// Where `point` is seen, from (0, 0) at the picture's top left to (1, 1) at its bottom right.
    /// `None` if it is not in front of the eye.
    pub fn project(&self, point: RoomPoint) -> Option<DVec2> {
        let Fov { left, right, up, down } = self.fov;
        let seen = self.pose.inverse().transform(point.0);
        let slope = seen.truncate() / -seen.z;
        (seen.z < 0.0)
            .then(|| DVec2::new((slope.x - left) / (right - left), (up - slope.y) / (up - down)))
    }

    /// The unit direction in the room that [`project`](Self::project) takes to `place`.
    pub fn direction(&self, place: DVec2) -> DVec3 {
        let Fov { left, right, up, down } = self.fov;
        let seen = DVec3::new(left + place.x * (right - left), up - place.y * (up - down), -1.0);
        self.pose.orientation * seen.normalize()
    }
}
