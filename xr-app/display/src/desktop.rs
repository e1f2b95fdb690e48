//! A desktop window is a small wall with a fixed head.

use glam::{DVec2, DVec3};
use skein_space::{Home, Pose, Screen};

/// Where the person at a desk is taken to be: standing at the room's origin.
pub const HEAD: Pose = Pose::at(DVec3::new(0.0, 1.6, 0.0));
/// The size that a window opens at.
pub const WINDOW: [u32; 2] = [1200, 800];
/// With these a window spans 40° on its shorter side, and stereo has a wall's gentle parallax.
const DISTANCE: f64 = 1.5;
const SHORTER_SIDE: f64 = 1.1;

/// The screen that a picture of this shape stands for, straight ahead of `head`.
pub fn screen(head: &Pose, pixels: [u32; 2]) -> Screen {
    let shape = DVec2::from(pixels.map(|side| f64::from(side.max(1))));
    let centre = *head * Pose::at(DVec3::NEG_Z * DISTANCE);
    Screen::centred(centre, shape / shape.min_element() * SHORTER_SIDE)
}

/// Where a drawing is fitted to in a window that has just opened.
pub fn home() -> Home {
    Home::on(&screen(&HEAD, WINDOW), &HEAD)
}
