//! A world in miniature.

#![no_main]

use bundled::techniques::{SOLID, choosing};
use skein::technique::{Aim, Frame, Intent, Placement, Pose, Probe, Shape, nearest};
use skein::{Point, parameter};

/// How far the hand may be from a vertex of the copy, in metres.
const TOUCH: f64 = 0.02;

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    let (scale, lift): (f64, f64) = (parameter("scale"), parameter("lift"));
    move |frame| {
        let Some((hand, other)) = frame.dominant.pose.zip(frame.other.pose) else {
            return Intent { pointer: None, ..Intent::usual(frame) };
        };
        let centre = Placement::from(other).transform(Point::Y * lift);
        let shrink = Placement { scale, ..other.at(centre).into() }
            * Placement::from(Pose::default().at(-frame.middle));
        let tip = shrink.inverse().transform(hand.position);
        let touched = nearest(Probe::Point(tip), TOUCH / scale, 1);
        Intent {
            pointer: Some(Pose::default().at(tip)),
            marks: vec![
                (Shape::Miniature(shrink * frame.drawing), SOLID),
                (Shape::Ball(hand.position, 0.002), SOLID),
            ],
            ..choosing(frame, Aim::Tip, touched.first())
        }
    }
}
