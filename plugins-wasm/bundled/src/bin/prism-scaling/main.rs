//! PRISM.

#![no_main]

use bundled::techniques::SOLID;
use skein::glam::DQuat;
use skein::technique::{Frame, Grip, Intent, Pose, Shape};
use skein::{Point, parameter};

/// The seconds in which a quick hand closes the gap.
const RECOVERY: f64 = 1.0;

skein::technique!(start);

#[derive(Clone, Copy)]
struct Speeds {
    least: f64,
    full: f64,
    recovery: f64,
    full_turn: f64,
}

/// The hand as it counts, behind the real one.
#[derive(Clone, Copy)]
struct Follower {
    pose: Pose,
    /// The real hand in the frame before.
    hand: Pose,
    /// For how long the hand has been quick.
    quick: f64,
    /// Whether it was lost in the frame before. What it does meanwhile does not count.
    was_lost: bool,
}

impl Follower {
    fn new(hand: Pose) -> Self {
        Self { pose: hand, hand, quick: 0.0, was_lost: false }
    }

    fn follow(mut self, hand: Pose, elapsed: f64, speeds: Speeds) -> Self {
        if self.was_lost {
            return Self { hand, was_lost: false, ..self };
        } else if elapsed == 0.0 {
            return self;
        }
        let motion = hand.position - self.hand.position;
        let speed = motion.length() / elapsed;
        let share = if speed <= speeds.least { 0.0 } else { (speed / speeds.full).min(1.0) };
        self.pose.position += motion * share;
        if speed > speeds.recovery {
            let closed = elapsed / (RECOVERY - self.quick).max(elapsed);
            self.pose.position = self.pose.position.lerp(hand.position, closed);
        }
        let turn = hand.orientation * self.hand.orientation.conjugate();
        let turn: Point = (turn * turn.w.signum()).to_scaled_axis();
        let share = (turn.length() / elapsed / speeds.full_turn).min(1.0);
        self.pose.orientation =
            (DQuat::from_scaled_axis(turn * share) * self.pose.orientation).normalize();
        Self {
            hand,
            quick: if speed > speeds.recovery { self.quick + elapsed } else { 0.0 },
            ..self
        }
    }
}

fn start() -> impl FnMut(&Frame) -> Intent {
    let speeds = Speeds {
        least: parameter("min-speed"),
        full: parameter("scaling-speed"),
        recovery: parameter("recovery-speed"),
        full_turn: parameter::<f64>("scaling-turn").to_radians(),
    };
    let (mut dragger, mut holder, mut grip) = (None::<Follower>, None::<Follower>, Grip::default());
    move |frame| {
        let hand = frame.dominant.pose;
        let follow = |it: Follower| {
            hand.map_or(Follower { was_lost: true, ..it }, |hand| {
                it.follow(hand, frame.elapsed, speeds)
            })
        };
        dragger = frame.drag.map(|drag| follow(dragger.unwrap_or(Follower::new(drag.hand))));
        holder = hand
            .filter(|_| frame.dominant.grab)
            .map(|hand| holder.map_or(Follower::new(hand), follow));
        let carry = frame
            .drag
            .zip(dragger)
            .map(|(drag, it)| drag.point + it.pose.position - drag.hand.position);
        let drawing = grip.follow(frame, holder.map(|it| it.pose));
        let gap = |it: Follower| (Shape::Curve(vec![it.hand.position, it.pose.position]), SOLID);
        Intent {
            carry,
            drawing,
            marks: dragger.into_iter().chain(holder).map(gap).collect(),
            ..Intent::usual(frame)
        }
    }
}
