//! The 3D bubble cursor.

#![no_main]

use bundled::techniques::{CLEAR, choosing};
use skein::technique::{Aim, Frame, Intent, Probe, Shape, nearest};

/// The bubble stops this many metres short of the second nearest vertex.
const CLEARANCE: f64 = 0.02;
/// The shell round the target, in its radii.
const SHELL: f64 = 1.2;

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    |frame| {
        let Some(hand) = frame.dominant.pose else { return Intent::usual(frame) };
        let found = nearest(Probe::Point(hand.position), f64::INFINITY, 2);
        let mut intent = choosing(frame, Aim::Tip, found.first());
        if let (Some(first), None) = (found.first(), frame.drag) {
            let room = found.get(1).map_or(f64::INFINITY, |second| second.gap - CLEARANCE);
            let radius = (first.gap + 2.0 * first.radius).min(room).max(0.0);
            intent.marks.push((Shape::Ball(hand.position, radius), CLEAR));
            intent.marks.push((Shape::Ball(first.centre, SHELL * first.radius), CLEAR));
        }
        intent
    }
}
