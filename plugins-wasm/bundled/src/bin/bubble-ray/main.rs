//! The bubble ray.

#![no_main]

use bundled::techniques::{SOLID, bent_ray, choosing};
use skein::technique::{Aim, Frame, Intent, Probe, Shape, nearest};

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    let is_angular = skein::parameter::<String>("measure") == "angular";
    move |frame| {
        let Some(hand) = frame.dominant.pose else { return Intent::usual(frame) };
        let probe = if is_angular { Probe::Cone(hand) } else { Probe::Ray(hand) };
        let found = nearest(probe, f64::INFINITY, 1);
        let mut intent = choosing(frame, Aim::Ray, found.first());
        if let Some(missed) = found.first().filter(|it| it.gap > 0.0 && frame.drag.is_none()) {
            let (depth, offset) = hand.depth_and_offset(missed.centre);
            let disc = Shape::Ring(hand.at(hand.ahead(depth)), (offset - missed.radius).max(0.0));
            intent.marks = vec![(disc, SOLID), bent_ray(hand, missed.centre)];
        }
        intent
    }
}
