//! HOMER, fed with a hand whose motion may be scaled.

use skein::Point;
use skein::technique::{Aim, Frame, Grip, Intent, Pose, Shape, torso};

use super::{SOLID, cursor};

/// A hand that is nearer to the torso counts as this far from it, in metres.
const NEAREST_HAND: f64 = 0.05;

/// Something far away, which the hand moves as if its arm reached that far.
#[derive(Clone, Copy)]
struct Reach {
    /// The ratio of its distance from the torso to the hand's, when it was taken.
    gain: f64,
    at: Point,
    /// The hand in the frame before, if it was tracked.
    hand: Option<Point>,
}

impl Reach {
    fn new(point: Point, hand: Pose, head: Pose) -> Self {
        let arm = hand.position.distance(torso(head)).max(NEAREST_HAND);
        Self { gain: point.distance(torso(head)) / arm, at: point, hand: Some(hand.position) }
    }

    /// What the hand does while it is lost does not count.
    fn follow(&mut self, frame: &Frame, scaling: impl Fn(f64) -> f64) -> Point {
        let now = frame.dominant.pose.map(|hand| hand.position);
        if let (Some(before), Some(now), true) =
            (std::mem::replace(&mut self.hand, now), now, frame.elapsed > 0.0)
        {
            let motion = now - before;
            self.at += motion * self.gain * scaling(motion.length() / frame.elapsed);
        }
        self.at
    }
}

/// The technique. `scaling` gives the share of the hand's motion that counts at each speed.
pub fn homer(scaling: impl Fn(f64) -> f64 + Copy) -> impl FnMut(&Frame) -> Intent {
    let (mut dragged, mut held, mut grip) = (None::<Reach>, None::<Reach>, Grip::default());
    move |frame| {
        let hand = frame.dominant.pose;
        dragged = frame.drag.map(|it| dragged.unwrap_or(Reach::new(it.point, it.hand, it.head)));
        let holder = hand.filter(|_| frame.dominant.grab);
        held = holder.map(|hand| held.unwrap_or(Reach::new(frame.middle, hand, frame.head)));
        let [carry, middle] =
            [&mut dragged, &mut held].map(|reach| Some(reach.as_mut()?.follow(frame, scaling)));
        let drawing = grip.follow(frame, hand.zip(middle).map(|(hand, middle)| hand.at(middle)));
        let arm = |(hand, end): (Pose, Point)| {
            [(Shape::Curve(vec![hand.position, end]), SOLID), cursor(frame, end)]
        };
        let marks = hand.zip(middle).into_iter().flat_map(arm).collect();
        Intent { aim: Aim::Ray, carry, drawing, marks, ..Intent::usual(frame) }
    }
}
