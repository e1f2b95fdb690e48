//! A plug-in's camera. No display's eye is ever moved: the drawing is, gently.

use std::time::Instant;

use glam::{DMat3, DQuat, DVec3};
use skein_interact::Command;
use skein_plugins::Camera;
use skein_scene::view::Home;
use skein_space::{DrawingPoint, Placement, RoomPoint};

use crate::session::Session;

const SECONDS: f64 = 1.5;

pub struct Glide {
    from: Placement,
    to: Placement,
    /// The point that the drawing turns about on the way.
    target: DrawingPoint,
    start: Instant,
    /// Where the glide last put the drawing. If it is elsewhere, the person has taken over.
    last: Placement,
}

/// The placement in which the home's viewer is at the camera's eye, and its middle at the target.
fn seen_by(Camera { eye, target }: Camera, home: &Home) -> Placement {
    let back = (eye.0 - target.0).normalize();
    let right = DVec3::Y.cross(back).normalize_or(DVec3::X);
    let facing = DQuat::from_mat3(&DMat3::from_cols(right, back.cross(right), back));
    let rotation = (home.centre.orientation * facing.conjugate()).normalize();
    Placement::putting(
        target,
        RoomPoint(home.centre.position),
        rotation,
        home.distance / eye.0.distance(target.0),
    )
}

impl Glide {
    pub fn new(camera: Camera, from: Placement, home: &Home) -> Self {
        Self {
            from,
            to: seen_by(camera, home),
            target: camera.target,
            start: Instant::now(),
            last: from,
        }
    }

    /// The placement a `share` of the time in. It starts and ends at rest.
    fn at(&self, share: f64) -> Placement {
        let (Self { from, to, target, .. }, share) = (self, share * share * (3.0 - 2.0 * share));
        let place = from.to_room(*target).0.lerp(to.to_room(*target).0, share);
        let scale = from.scale * (to.scale / from.scale).powf(share);
        Placement::putting(
            *target,
            RoomPoint(place),
            from.rotation.slerp(to.rotation, share).normalize(),
            scale,
        )
    }
}

impl Session {
    pub(super) fn glide(&mut self) {
        let Some(mut glide) = self.plugins.glide.take() else { return };
        let share = (glide.start.elapsed().as_secs_f64() / SECONDS).min(1.0);
        let placement = glide.at(share);
        if self.workspace().placement == glide.last && placement.is_usable() {
            self.command(Command::Placement(placement));
            glide.last = placement;
            self.plugins.glide = (share < 1.0).then_some(glide);
        }
    }
}

#[cfg(test)]
mod tests {
    use skein_space::Pose;

    use super::*;

    #[test]
    fn a_glide_starts_where_the_drawing_is_and_ends_with_the_viewer_at_the_eye() {
        let centre =
            Pose { position: DVec3::new(1.0, 1.5, -2.0), orientation: DQuat::from_rotation_y(0.7) };
        let home = Home { centre, size: glam::DVec2::ONE, distance: 2.0 };
        let target = DrawingPoint::new(5.0, 6.0, 7.0);
        for eye in [DrawingPoint::new(-30.0, 9.0, 1.0), DrawingPoint::new(5.0, 60.0, 7.0)] {
            let glide = Glide::new(Camera { eye, target }, Placement::IDENTITY, &home);
            assert!(glide.at(0.01).to_room(eye).0.distance(eye.0) < 0.1);
            let end = glide.at(1.0);
            assert!(end.to_room(target).0.distance(centre.position) < 1e-9);
            assert!(end.to_room(eye).0.distance(centre.transform(DVec3::Z * 2.0)) < 1e-9);
        }
    }
}
