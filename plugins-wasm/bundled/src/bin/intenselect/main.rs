//! IntenSelect.

#![no_main]

use std::collections::BTreeMap;

use bundled::techniques::{bent_ray, choosing};
use skein::parameter;
use skein::technique::{Aim, Candidate, Frame, Intent, Probe, nearest};

/// The time constants of a score that rises and of one that falls, in seconds.
const RISE: f64 = 0.133;
const FALL: f64 = 0.2;
/// A score that falls below this is forgotten.
const LEAST: f64 = 0.01;
/// Within a metre the cone is wider than its angle. It is searched as it is at this depth.
const NEAREST: f64 = 0.1;

/// Only so many of the vertices that are nearest to the ray come to have a score.
const MOST: u32 = 16;

skein::technique!(start);

fn start() -> impl FnMut(&Frame) -> Intent {
    let (angle, power) = (parameter::<f64>("angle").to_radians(), parameter::<f64>("compensation"));
    let widest = (NEAREST.powf(power - 1.0) * angle.tan()).atan();
    let mut scores = BTreeMap::<u32, (Candidate, f64)>::new();
    move |frame| {
        let Some(hand) = frame.dominant.pose else { return Intent::usual(frame) };
        for found in nearest(Probe::Cone(hand), widest, MOST) {
            scores.entry(found.id).or_insert((found, 0.0)).0 = found;
        }
        let [rise, fall] = [RISE, FALL].map(|time| 1.0 - (-frame.elapsed / time).exp());
        scores.retain(|_, (vertex, score)| {
            let (depth, offset) = hand.depth_and_offset(vertex.centre);
            let aimed = (1.0 - offset.atan2(depth.max(0.0).powf(power)) / angle).max(0.0);
            *score += (aimed - *score) * if aimed > *score { rise } else { fall };
            aimed > 0.0 || *score > LEAST
        });
        let best = scores.values().max_by(|a, b| a.1.total_cmp(&b.1)).map(|it| &it.0);
        let bent = best.filter(|_| frame.drag.is_none()).map(|it| bent_ray(hand, it.centre));
        Intent { marks: bent.into_iter().collect(), ..choosing(frame, Aim::Ray, best) }
    }
}
