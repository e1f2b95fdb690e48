//! A plug-in's camera. No display's eye is ever moved: the drawing is, gently.

use std::time::Instant;

use skein_interact::Command;
use skein_plugins::CameraRequest;
use skein_scene::navigation::{Journey, Shot};
use skein_scene::view::Home;
use skein_space::{Placement, Pose};

use crate::session::Session;

pub struct Glide {
    journey: Journey,
    start: Instant,
    /// Where the glide last put the drawing. If it is elsewhere, the person has taken over.
    last: Placement,
}

impl Glide {
    pub fn new(CameraRequest { eye, target }: CameraRequest, from: Placement, home: &Home) -> Self {
        let orientation = Pose::facing(target.0, eye.0).orientation;
        let to = Shot { target, orientation, distance: eye.0.distance(target.0) };
        let journey = Journey::glide(Shot::of(&from, home), to);
        Self { journey, start: Instant::now(), last: from }
    }
}

impl Session {
    pub(super) fn glide(&mut self) {
        let Some(mut glide) = self.plugins.glide.take() else { return };
        let seconds = glide.start.elapsed().as_secs_f64();
        let placement = glide.journey.at(seconds).placement(&self.workspace().home);
        if self.workspace().placement == glide.last && placement.is_usable() {
            self.command(Command::Placement(placement));
            glide.last = placement;
            self.plugins.glide = (seconds < glide.journey.seconds()).then_some(glide);
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::{DQuat, DVec3};
    use skein_space::DrawingPoint;

    use super::*;

    #[test]
    fn a_glide_starts_where_the_drawing_is_and_ends_with_the_viewer_at_the_eye() {
        let centre =
            Pose { position: DVec3::new(1.0, 1.5, -2.0), orientation: DQuat::from_rotation_y(0.7) };
        let home = Home { centre, size: glam::DVec2::ONE, distance: 2.0 };
        let target = DrawingPoint::new(5.0, 6.0, 7.0);
        for eye in [DrawingPoint::new(-30.0, 9.0, 1.0), DrawingPoint::new(5.0, 60.0, 7.0)] {
            let glide = Glide::new(CameraRequest { eye, target }, Placement::IDENTITY, &home);
            let at = |seconds| glide.journey.at(seconds).placement(&home);
            assert!(at(0.01).to_room(eye).0.distance(eye.0) < 0.1);
            let end = at(glide.journey.seconds());
            assert!(end.to_room(target).0.distance(centre.position) < 1e-9);
            assert!(end.to_room(eye).0.distance(centre.transform(DVec3::Z * 2.0)) < 1e-9);
        }
    }
}
