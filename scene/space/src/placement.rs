use glam::{DQuat, DVec3};
use serde::{Deserialize, Serialize};

use crate::Pose;

/// A point in the room, in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RoomPoint(pub DVec3);

/// A point in a drawing's own coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DrawingPoint(pub DVec3);

impl DrawingPoint {
    /// The point with these coordinates.
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self(DVec3::new(x, y, z))
    }
}

/// Where a drawing is in the room: it is scaled, then turned, then moved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    /// A unit quaternion.
    pub rotation: DQuat,
    /// Metres for each unit of the drawing.
    pub scale: f64,
    /// Where the drawing's origin is.
    pub translation: DVec3,
}

impl Placement {
    /// The drawing's coordinates are room metres.
    pub const IDENTITY: Self =
        Self { rotation: DQuat::IDENTITY, scale: 1.0, translation: DVec3::ZERO };

    /// The placement with this rotation and scale that puts `point` at `place`.
    pub fn putting(point: DrawingPoint, place: RoomPoint, rotation: DQuat, scale: f64) -> Self {
        Self { rotation, scale, translation: place.0 - rotation * (point.0 * scale) }
    }

    /// Whether its numbers describe a placement, and one that can be undone.
    pub fn is_usable(&self) -> bool {
        self.translation.is_finite()
            && self.rotation.is_normalized()
            && self.scale.is_normal()
            && self.scale > 0.0
    }

    /// Where a point of the drawing is in the room.
    pub fn to_room(&self, point: DrawingPoint) -> RoomPoint {
        RoomPoint(self.rotation * (point.0 * self.scale) + self.translation)
    }

    /// Which point of the drawing is at a place in the room.
    pub fn to_drawing(&self, point: RoomPoint) -> DrawingPoint {
        DrawingPoint(self.rotation.conjugate() * (point.0 - self.translation) / self.scale)
    }

    /// This placement after a rigid `motion` of the room.
    pub fn moved(&self, motion: Pose) -> Self {
        let moved = motion * Pose { position: self.translation, orientation: self.rotation };
        Self { rotation: moved.orientation, scale: self.scale, translation: moved.position }
    }

    /// This placement, shifted by `offset` metres.
    pub fn shifted(&self, offset: DVec3) -> Self {
        Self { translation: self.translation + offset, ..*self }
    }

    /// This placement, turned and scaled about a `pivot` that stays where it is.
    pub fn about(&self, pivot: RoomPoint, turn: DQuat, factor: f64) -> Self {
        let rotation = (turn * self.rotation).normalize();
        Self::putting(self.to_drawing(pivot), pivot, rotation, self.scale * factor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_survive_the_way_there_and_back_and_a_pivot_stays() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut vector = || DVec3::new(random.f64(), random.f64(), random.f64()) * 6.0 - 3.0;
        for _ in 0..200 {
            let (point, place) = (DrawingPoint(vector()), RoomPoint(vector()));
            let rotation = DQuat::from_scaled_axis(vector());
            let placement = Placement::putting(point, place, rotation, vector().x.exp());
            assert!(placement.to_room(point).0.distance(place.0) < 1e-9);
            assert!(placement.to_drawing(place).0.distance(point.0) < 1e-9);

            let turned = placement.about(place, DQuat::from_scaled_axis(vector()), 2.5);
            assert!(turned.to_room(point).0.distance(place.0) < 1e-9);

            let motion = Pose { position: vector(), orientation: rotation };
            let expected = motion.transform(place.0);
            assert!(placement.moved(motion).to_room(point).0.distance(expected) < 1e-9);
        }
    }
}
