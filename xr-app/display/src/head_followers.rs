//! Where things go around a person in a headset. Nothing here ever moves the horizon.

use glam::{DVec2, DVec3};
use skein_space::{Pose, Screen};

/// The HUD stands here, about as deep as the drawing, so that the eyes need not refocus.
const HUD: DVec3 = DVec3::new(0.0, -0.08, -0.7);
const HUD_SIZE: DVec2 = DVec2::new(0.78, 0.62);
pub const HUD_POINT_SIZE: f64 = 0.0009;
/// The HUD stays put until the head has turned or moved this far, in radians and metres.
const HUD_SLACK: (f64, f64) = (0.35, 0.15);
/// The onlookers' window spans 70°.
const MIRROR_SIDE: f64 = 1.4;
/// What follows the head covers the rest of the way at this rate, each second.
const FOLLOWING: f64 = 5.0;

/// The HUD and the onlookers' view, which follow the head at their leisure.
#[derive(Clone, Copy, Debug)]
pub struct HeadFollowers {
    body: Pose,
    is_catching_up: bool,
    gaze: Pose,
}

impl HeadFollowers {
    pub fn at(head: &Pose) -> Self {
        Self { body: head.upright(), is_catching_up: false, gaze: level(head) }
    }

    pub fn follow(&mut self, head: &Pose, seconds: f64) {
        let share = 1.0 - (-FOLLOWING * seconds).exp();
        let towards = |from: Pose, to: Pose| Pose {
            position: from.position.lerp(to.position, share),
            orientation: from.orientation.slerp(to.orientation, share),
        };
        let body = head.upright();
        let turn = self.body.orientation.angle_between(body.orientation) / HUD_SLACK.0;
        let strain = turn.max(self.body.position.distance(body.position) / HUD_SLACK.1);
        self.is_catching_up = strain > if self.is_catching_up { 0.1 } else { 1.0 };
        if self.is_catching_up {
            self.body = towards(self.body, body);
        }
        self.gaze = level(&towards(self.gaze, level(head)));
    }

    pub fn hud(&self) -> Screen {
        Screen::centred(self.body * Pose::at(HUD), HUD_SIZE)
    }

    /// What onlookers see, and from where: the person's view, steadied and without its roll.
    pub fn mirror(&self) -> (Screen, Pose) {
        (Screen::centred(self.gaze * Pose::at(DVec3::NEG_Z), DVec2::splat(MIRROR_SIDE)), self.gaze)
    }
}

fn level(head: &Pose) -> Pose {
    Pose::facing(head.position, head.position - head.forward())
}

#[cfg(test)]
mod tests {
    use glam::DQuat;

    use super::*;

    #[test]
    fn the_hud_ignores_a_glance_and_follows_a_turn() {
        let turned = |angle| Pose { orientation: DQuat::from_rotation_y(angle), ..Pose::IDENTITY };
        let mut followers = HeadFollowers::at(&Pose::IDENTITY);
        let start = followers.hud();
        (0..90).for_each(|_| followers.follow(&turned(0.3), 1.0 / 90.0));
        assert_eq!(followers.hud(), start);
        (0..180).for_each(|_| followers.follow(&turned(1.5), 1.0 / 90.0));
        assert!(followers.hud().centre().orientation.angle_between(turned(1.5).orientation) < 0.04);
    }
}
