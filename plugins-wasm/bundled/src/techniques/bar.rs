//! The bar between the hands, by which Spindle and its kin hold the drawing.

use skein::Point;
use skein::glam::DQuat;
use skein::technique::{Aim, Frame, Grip, Intent, Placement, Pose, Shape};

use super::SOLID;

/// Hands that are closer than this many metres give no direction and no scale.
const SHORTEST: f64 = 0.01;
const WHEEL_RADIUS: f64 = 0.04;

/// The two hands, in this frame or an earlier one.
#[derive(Clone, Copy, Debug)]
pub struct Bar {
    /// The dominant hand.
    pub dominant: Pose,
    /// Halfway between the hands.
    pub middle: Point,
    /// From the other hand to the dominant one.
    pub span: Point,
}

impl Bar {
    fn of(frame: &Frame) -> Option<Self> {
        let (dominant, other) = (frame.dominant.pose?, frame.other.pose?.position);
        let (middle, span) = (dominant.position.midpoint(other), dominant.position - other);
        (span.length() >= SHORTEST).then_some(Self { dominant, middle, span })
    }
}

/// How the techniques differ.
pub struct Rule<Roll> {
    /// The radians by which the drawing rolls about the bar, from one frame to the next.
    pub roll: Roll,
    /// Whether the drawing turns about its own middle, and not the bar's.
    pub is_threaded: bool,
    /// Whether a wheel is drawn at the dominant hand.
    pub has_wheel: bool,
}

/// The technique. The bar's middle points, and with both hands grabbing it holds the drawing.
pub fn technique(mut rule: Rule<impl FnMut(Bar, Bar) -> f64>) -> impl FnMut(&Frame) -> Intent {
    // The bar when it took hold and in the frame before, the way to the pivot, and the roll so far.
    let (mut held, mut grip) = (None::<(Bar, Bar, Point, f64)>, Grip::default());
    move |frame| {
        let bar = Bar::of(frame);
        held = bar.filter(|_| frame.dominant.grab && frame.other.grab).map(|bar| match held {
            Some((first, last, offset, roll)) => {
                (first, bar, offset, roll + (rule.roll)(last, bar))
            }
            None if rule.is_threaded => (bar, bar, frame.middle - bar.middle, 0.0),
            None => (bar, bar, Point::ZERO, 0.0),
        });
        let handle = held.map(|(first, bar, offset, roll)| {
            let axis = bar.span.normalize();
            let swing = DQuat::from_rotation_arc(first.span.normalize(), axis);
            Placement {
                translation: bar.middle + offset,
                rotation: DQuat::from_axis_angle(axis, roll) * swing,
                scale: bar.span.length() / first.span.length(),
            }
        });
        let drawing = grip.follow(frame, handle).or(Some(frame.drawing));
        let mut marks = Vec::new();
        if let Some(Bar { dominant, middle, span }) = bar {
            let pivot = handle.map_or(middle, |it| it.translation);
            marks.push((Shape::Curve(vec![pivot - span / 2.0, pivot + span / 2.0]), SOLID));
            let orientation = DQuat::from_rotation_arc(Point::Z, span.normalize());
            let wheel = Shape::Ring(Pose { orientation, ..dominant }, WHEEL_RADIUS);
            marks.extend(rule.has_wheel.then_some((wheel, SOLID)));
        }
        let pointer = bar.map(|bar| Pose::default().at(bar.middle));
        Intent { pointer, aim: Aim::Tip, drawing, marks, ..Intent::usual(frame) }
    }
}
