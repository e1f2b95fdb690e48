//! Go-Go.

#![no_main]

use skein::parameter;
use skein::technique::{Aim, Frame, Grip, Intent, torso};

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    let (threshold, k): (f64, f64) = (parameter("threshold"), parameter("k"));
    let mut grip = Grip::default();
    move |frame| {
        let pointer = frame.dominant.pose.map(|hand| {
            let (direction, r) = (hand.position - torso(frame.head)).normalize_and_length();
            hand.at(hand.position + direction * k * (r - threshold).max(0.0).powi(2))
        });
        let drawing = grip.follow(frame, pointer.filter(|_| frame.dominant.grab));
        Intent { pointer, aim: Aim::Tip, drawing, ..Intent::usual(frame) }
    }
}
