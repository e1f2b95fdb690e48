//! RayCursor.

#![no_main]

use bundled::techniques::{choosing, cursor};
use skein::glam::DVec2;
use skein::parameter;
use skein::technique::{Aim, Frame, Intent, Probe, nearest};

/// In metres.
const PAD_RADIUS: f64 = 0.02;
/// A thumb is slow up to the first of these speeds, and quick from the second.
const SPEEDS: [f64; 2] = [0.05, 0.15];
/// A stick that leans by less than this is at rest.
const STICK_REST: f64 = 0.15;
/// The seconds after a touch in which the cursor does not jump.
const HOLD: f64 = 1.0;
const FARTHEST: f64 = 100.0;

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    let (slow, quick): (f64, f64) = (parameter("slow-gain"), parameter("quick-gain"));
    let (is_pad, is_automatic) =
        (parameter::<String>("thumb") == "pad", parameter::<bool>("automatic"));
    let (mut depth, mut thumb, mut touched) = (1.0, None::<f64>, f64::NEG_INFINITY);
    move |frame| {
        // A pad that is not touched reads exactly zero.
        let stick = frame.dominant.stick;
        let is_touched = if is_pad { stick != DVec2::ZERO } else { stick.y.abs() > STICK_REST };
        let before = std::mem::replace(&mut thumb, is_touched.then_some(stick.y));
        if let (Some(now), true) = (thumb, frame.elapsed > 0.0) {
            let slid = before.map_or(0.0, |before| PAD_RADIUS * (now - before) / frame.elapsed);
            let speed = if is_pad { slid } else { now * SPEEDS[0] };
            let haste = ((speed.abs() - SPEEDS[0]) / (SPEEDS[1] - SPEEDS[0])).clamp(0.0, 1.0);
            depth = (depth + (slow + haste * (quick - slow)) * speed * frame.elapsed)
                .clamp(0.0, FARTHEST);
            touched = frame.t;
        }
        let Some(hand) = frame.dominant.pose else { return Intent::usual(frame) };
        if is_automatic
            && frame.t - touched > HOLD
            && frame.drag.is_none()
            && let [hit] = nearest(Probe::Ray(hand), 0.0, 1)[..]
        {
            let (along, offset) = hand.depth_and_offset(hit.centre);
            depth = along - (hit.radius.powi(2) - offset.powi(2)).max(0.0).sqrt();
        }
        let found = nearest(Probe::Point(hand.ahead(depth)), f64::INFINITY, 1);
        Intent {
            marks: vec![cursor(frame, hand.ahead(depth))],
            ..choosing(frame, Aim::Ray, found.first())
        }
    }
}
