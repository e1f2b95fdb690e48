//! What the interaction techniques have in common.

pub mod bar;
pub mod homer;

use skein::Point;
use skein::technique::{Aim, Candidate, Frame, Intent, Pose, Shape, Target};

/// The colour of cursors and lines.
pub const SOLID: u32 = 0xffd166ff;
/// The colour of what must not hide the vertices inside it.
pub const CLEAR: u32 = 0x8ecae650;
/// The pieces of a curve.
const PIECES: u8 = 16;

/// The intent to take a vertex that the technique has chosen, or nothing.
pub fn choosing(frame: &Frame, aim: Aim, chosen: Option<&Candidate>) -> Intent {
    let target = chosen.map_or(Target::Nothing, |it| Target::Vertex(it.id));
    Intent { aim, target, ..Intent::usual(frame) }
}

/// A curve that leaves along the hand's ray and bends to a point.
pub fn bent_ray(hand: Pose, to: Point) -> (Shape, u32) {
    let elbow = hand.ahead(0.7 * hand.position.distance(to));
    let at = |share| hand.position.lerp(elbow, share).lerp(elbow.lerp(to, share), share);
    let points = (0..=PIECES).map(|piece| at(f64::from(piece) / f64::from(PIECES)));
    (Shape::Curve(points.collect()), SOLID)
}

/// A ball that looks the same size at any distance.
pub fn cursor(frame: &Frame, at: Point) -> (Shape, u32) {
    (Shape::Ball(at, 0.008 * frame.head.position.distance(at)), SOLID)
}
