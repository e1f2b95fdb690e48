//! Which wall of a room has the words: the one that the person looks at.

use glam::{DVec2, DVec3};
use skein_devices::Rig;
use skein_space::{Pose, Screen};
use skein_ui::Dock;

/// A room's first so many flat walls can have them.
const MAX_WALLS: usize = 8;
/// The words have at least so many points across, and down.
const POINTS: DVec2 = DVec2::new(960.0, 760.0);
/// Of a wall that is higher than this many metres they take a band: so high, with its middle so far above the floor.
const TALL: f64 = 2.0;
const BAND: (f64, f64) = (1.5, 1.45);
/// In that a point is at least so many pixels, and it grows until it has so many points.
const FINEST: f64 = 0.9;
const FEWEST: f64 = 600.0;
/// Another wall gets them once it is nearer to the line of sight by so many radians.
const LOYALTY: f64 = 0.2;

/// Where the panel, the prompts and the legend can be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Walls {
    docks: [Option<Dock>; MAX_WALLS],
    /// The one that has them.
    pub dock: Dock,
}

impl Walls {
    /// A floor or a ceiling has them only if it is the rig's first screen.
    pub fn of(rig: &Rig) -> Self {
        let pixel = rig.screens[0].screen.size().y / f64::from(rig.screens[0].pixels[1]);
        let dock = dock(rig.front(), pixel);
        let others =
            rig.walls().into_iter().skip(1).filter(is_upright).map(|wall| self::dock(wall, pixel));
        let mut docks = [dock].into_iter().chain(others);
        Self { docks: std::array::from_fn(|_| docks.next()), dock }
    }

    /// Follows a head.
    pub fn look(&mut self, head: &Pose) {
        let level = |direction: DVec3| direction.with_y(0.0).normalize_or_zero();
        let turn = |dock: &Dock| {
            let angle = level(head.forward())
                .dot(level(dock.screen.centre().position - head.position))
                .acos();
            if *dock == self.dock { angle - LOYALTY } else { angle }
        };
        // One who looks at their feet has not turned.
        if head.forward().y.abs() < 0.9 {
            self.dock = self
                .docks
                .into_iter()
                .flatten()
                .min_by(|a, b| turn(a).total_cmp(&turn(b)))
                .unwrap_or(self.dock);
        }
    }
}

fn is_upright(wall: &Screen) -> bool {
    (wall.centre().orientation * DVec3::Y).y > 0.9
}

/// For a wall whose pixels are so many metres high.
fn dock(mut screen: Screen, pixel: f64) -> Dock {
    let mut point_size = (screen.size() / POINTS).min_element();
    if is_upright(&screen) && screen.size().y > TALL {
        // A wall that is larger than a room is read from farther away.
        let least = BAND.0.max(screen.size().y - 3.0);
        point_size = point_size.min((least / POINTS.y).max(FINEST * pixel));
        let height = least.max(FEWEST * point_size);
        let room = (screen.size().y - height) / 2.0;
        let rise = (BAND.1 - screen.centre().position.y).clamp(-room, room);
        screen = Screen::centred(
            screen.centre() * Pose::at(DVec3::Y * rise),
            screen.size().with_y(height),
        );
    }
    Dock { screen, point_size, pixels_per_point: None }
}

#[cfg(test)]
mod tests {
    use glam::{DQuat, dvec3};

    use super::*;

    #[test]
    fn the_words_are_at_reading_height_on_the_wall_that_is_looked_at_and_stay_through_a_glance() {
        let mut walls = Walls::of(&Rig::load("cave".as_ref()).unwrap());
        for (degrees, x, z) in [
            (0.0, 0.0, -1.5),
            (48.0, 0.0, -1.5),
            (60.0, -1.5, 0.0),
            (42.0, -1.5, 0.0),
            (-100.0, 1.5, 0.0),
        ] {
            walls.look(&Pose {
                position: DVec3::Y * 1.6,
                orientation: DQuat::from_rotation_y(f64::to_radians(degrees)),
            });
            assert!(
                walls.dock.screen.centre().position.abs_diff_eq(dvec3(x, 1.45, z), 1e-9),
                "{degrees}"
            );
        }
        assert!(
            (walls.dock.screen.size().y - 1.5).abs() + (walls.dock.point_size - 0.0025).abs()
                < 1e-9
        );
    }
}
