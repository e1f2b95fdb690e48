//! A camera in a drawing. No display has one: a shot is shown by placing the drawing.

use glam::{DQuat, DVec3};
use serde::{Deserialize, Serialize};

use crate::home::Home;
use crate::placement::{DrawingPoint, Placement, RoomPoint};

/// A camera that looks at a point.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shot {
    /// What is in the middle of the picture.
    pub target: DrawingPoint,
    /// The camera looks along this rotation's −Z, with its +Y up.
    pub orientation: DQuat,
    /// From the eye to the target.
    pub distance: f64,
}

impl Shot {
    /// What a viewer of `home` sees of a drawing at `placement`.
    pub fn of(placement: &Placement, home: &Home) -> Self {
        Self {
            target: placement.to_drawing(RoomPoint(home.centre.position)),
            orientation: (placement.rotation.conjugate() * home.centre.orientation).normalize(),
            distance: home.distance / placement.scale,
        }
    }

    /// The placement that shows this to a viewer of `home`. The target lies in the screen, where
    /// stereo is at its easiest.
    pub fn placement(&self, home: &Home) -> Placement {
        let rotation = (home.centre.orientation * self.orientation.conjugate()).normalize();
        let (middle, scale) = (RoomPoint(home.centre.position), home.distance / self.distance);
        Placement::putting(self.target, middle, rotation, scale)
    }

    /// Where the camera is.
    pub fn eye(&self) -> DrawingPoint {
        DrawingPoint(self.target.0 + self.back() * self.distance)
    }

    /// Whether its numbers describe a camera.
    pub fn is_usable(&self) -> bool {
        self.target.0.is_finite()
            && self.orientation.is_normalized()
            && self.distance.is_normal()
            && self.distance > 0.0
    }

    /// The same target from another side, with the least roll. `back` is a unit vector to the eye.
    pub fn seen_from(&self, back: DVec3) -> Self {
        Self {
            orientation: (shortest_turn(self.back(), back) * self.orientation).normalize(),
            ..*self
        }
    }

    /// How much the picture changes from here to a shot nearby: the shift, the zoom and the turn.
    pub fn flow_to(&self, next: &Self) -> f64 {
        let shift = (next.target.0 - self.target.0) / (self.distance.sqrt() * next.distance.sqrt());
        let turned = self.orientation.conjugate() * next.orientation;
        let angle = 2.0 * turned.xyz().length().atan2(turned.w.abs());
        DVec3::new(shift.length(), (next.distance / self.distance).ln(), angle).length()
    }

    /// The unit vector from the target to the eye.
    pub fn back(&self) -> DVec3 {
        self.orientation * DVec3::Z
    }

    /// The shot that lies a `share` of the way to another.
    pub fn toward(&self, other: &Self, share: f64) -> Self {
        Self {
            target: DrawingPoint(self.target.0.lerp(other.target.0, share)),
            orientation: self.orientation.slerp(other.orientation, share).normalize(),
            distance: self.distance * (1.0 - share) + other.distance * share,
        }
    }
}

/// The least rotation from one unit vector to another, exact for the smallest angles too.
pub fn shortest_turn(from: DVec3, to: DVec3) -> DQuat {
    let cosine = from.dot(to);
    if cosine < -0.999 {
        DQuat::from_rotation_arc(from, to)
    } else {
        DQuat::from_vec4(from.cross(to).extend(1.0 + cosine)).normalize()
    }
}
