//! A flat widget in the room, and where a ray meets it.

use glam::{DVec2, DVec3};

use crate::placement::RoomPoint;
use crate::pose::Pose;

/// The plane of a menu, a panel or a card. Its points run right and down from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quad {
    /// The top left corner. The quad faces that pose's +Z.
    pub corner: Pose,
    /// Metres for each point.
    pub point_size: f64,
}

impl Quad {
    /// Where a ray meets the plane, in points. That may be outside the widget.
    pub fn meet(&self, ray: &Pose) -> Option<DVec2> {
        Some(self.corner.meet_plane(ray)? * DVec2::new(1.0, -1.0) / self.point_size)
    }

    /// Where a ray meets a widget of this `size`, in points.
    pub fn hit(&self, ray: &Pose, size: DVec2) -> Option<DVec2> {
        self.meet(ray).filter(|point| (point.cmpge(DVec2::ZERO) & point.cmple(size)).all())
    }

    /// Whether a point of the room is on the side that the quad faces.
    pub fn faces(&self, point: DVec3) -> bool {
        self.corner.inverse().transform(point).z > 0.0
    }

    /// Where one of the quad's points is in the room.
    pub fn to_room(&self, point: DVec2) -> RoomPoint {
        RoomPoint(self.corner.transform(DVec3::new(point.x, -point.y, 0.0) * self.point_size))
    }
}

impl Pose {
    /// Where a ray meets this pose's XY plane, in the pose's own metres.
    pub fn meet_plane(&self, ray: &Pose) -> Option<DVec2> {
        let ray = self.inverse() * *ray;
        let along = -ray.position.z / ray.forward().z;
        (along > 0.0 && along.is_finite())
            .then(|| (ray.position + ray.forward() * along).truncate())
    }
}

#[cfg(test)]
mod tests {
    use glam::{DQuat, dvec2, dvec3};

    use super::*;

    #[test]
    fn a_ray_aimed_at_a_point_of_a_quad_meets_it_there_and_one_aimed_away_does_not() {
        let orientation = DQuat::from_scaled_axis(dvec3(0.2, -0.5, 0.1));
        let corner = Pose { position: dvec3(-0.4, 1.8, -1.0), orientation };
        let (quad, hand, size) =
            (Quad { corner, point_size: 0.001 }, DVec3::Y, dvec2(200.0, 300.0));
        let aimed = |point| Pose::facing(hand, 2.0 * hand - quad.to_room(point).0);

        let point = dvec2(120.0, 250.0);
        assert!(quad.faces(hand) && quad.hit(&aimed(point), size).unwrap().distance(point) < 1e-9);
        assert_eq!(quad.hit(&aimed(dvec2(120.0, 301.0)), size), None);
        assert_eq!(quad.meet(&Pose::facing(hand, quad.to_room(point).0)), None);
    }
}
