//! The depth ray.

#![no_main]

use bundled::techniques::{choosing, cursor};
use skein::parameter;
use skein::technique::{Aim, Frame, Intent, Probe, nearest, torso};

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    let (rest, gain): (f64, f64) = (parameter("rest"), parameter("gain"));
    move |frame| {
        let Some(hand) = frame.dominant.pose else { return Intent::usual(frame) };
        let marker = hand.ahead(gain * (hand.position.distance(torso(frame.head)) - rest).max(0.0));
        let pierced = nearest(Probe::Ray(hand), 0.0, u32::MAX);
        let chosen = pierced
            .iter()
            .min_by(|a, b| a.centre.distance(marker).total_cmp(&b.centre.distance(marker)));
        Intent { marks: vec![cursor(frame, marker)], ..choosing(frame, Aim::Ray, chosen) }
    }
}
