//! Write interaction techniques.
//!
//! ```
//! use skein::technique::{Frame, Intent};
//!
//! skein::technique!(start);
//!
//! /// Points with the other hand.
//! fn start() -> impl FnMut(&Frame) -> Intent {
//!     |frame| Intent { pointer: frame.other.pose, ..Intent::usual(frame) }
//! }
//! ```
//!
//! All is in the room, in metres and seconds, with Y up.

use std::cell::RefCell;
use std::ops::Mul;

use glam::{DQuat, DVec2};

use self::bindings::skein::plugin::scene as wit;
pub use self::wit::{Aim, Target};
use crate::Point;

/// The interface itself, as `wit/plugin.wit` describes it.
#[allow(missing_docs, reason = "it is generated")]
pub mod bindings {
    wit_bindgen::generate!({
        path: "../../wit",
        world: "technique",
        pub_export_macro: true,
        export_macro_name: "export_technique",
        with: {
            "skein:plugin/control@1.2.0": crate::bindings::skein::plugin::control,
            "skein:plugin/graph@1.2.0": crate::bindings::skein::plugin::graph,
        },
    });
}

/// Nobody tracks the torso, so it is taken to be this far under the head.
const TORSO_DROP: f64 = 0.3;

/// A place and a turn. A hand or a head looks along its own −Z.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Pose {
    pub position: Point,
    pub orientation: DQuat,
}

impl Pose {
    /// The direction that it points in.
    pub fn forward(self) -> Point {
        self.orientation * Point::NEG_Z
    }

    /// The point on its ray at this distance.
    pub fn ahead(self, distance: f64) -> Point {
        self.position + self.forward() * distance
    }

    /// The same turn, in another place.
    pub fn at(self, position: Point) -> Self {
        Self { position, ..self }
    }

    /// How far along its ray a point is, and how far to the side of it.
    pub fn depth_and_offset(self, point: Point) -> (f64, f64) {
        let depth = (point - self.position).dot(self.forward());
        (depth, point.distance(self.ahead(depth)))
    }
}

/// Scales a point, then turns it, then shifts it. `a * b` does `b` first.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Placement {
    pub translation: Point,
    pub rotation: DQuat,
    pub scale: f64,
}

impl Placement {
    /// Where it takes a point.
    pub fn transform(self, point: Point) -> Point {
        self.translation + self.rotation * (point * self.scale)
    }

    /// The placement that undoes it.
    pub fn inverse(self) -> Self {
        let (rotation, scale) = (self.rotation.conjugate(), self.scale.recip());
        Self { translation: rotation * self.translation * -scale, rotation, scale }
    }
}

impl Mul for Placement {
    type Output = Self;

    fn mul(self, first: Self) -> Self {
        let rotation = (self.rotation * first.rotation).normalize();
        Self {
            translation: self.transform(first.translation),
            rotation,
            scale: self.scale * first.scale,
        }
    }
}

impl From<Pose> for Placement {
    fn from(pose: Pose) -> Self {
        Self { translation: pose.position, rotation: pose.orientation, scale: 1.0 }
    }
}

/// A hand and its controls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hand {
    /// `None` while it is not tracked.
    pub pose: Option<Pose>,
    /// Whether the button that selects is down.
    pub select: bool,
    /// Whether the button that holds the drawing is down.
    pub grab: bool,
    /// To the right and forward, from −1 to 1.
    pub stick: DVec2,
}

/// How things stood at the press that began a drag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drag {
    /// What is dragged.
    pub point: Point,
    /// The dominant hand.
    pub hand: Pose,
    /// The head.
    pub head: Pose,
}

/// One moment of input.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// Its time.
    pub t: f64,
    /// The time since the frame before: 0 at first, and at most 0.25.
    pub elapsed: f64,
    /// The head.
    pub head: Pose,
    /// The hand that points.
    pub dominant: Hand,
    /// The other hand.
    pub other: Hand,
    /// Where the drawing is.
    pub drawing: Placement,
    /// The mean of the vertices.
    pub middle: Point,
    /// The drag that is under way.
    pub drag: Option<Drag>,
}

/// Where the torso is taken to be: 0.3 m under the head.
pub fn torso(head: Pose) -> Point {
    head.position - Point::Y * TORSO_DROP
}

/// Where [`nearest`] looks, and how it measures the gap to a vertex's surface.
#[derive(Clone, Copy, Debug)]
pub enum Probe {
    /// The distance from a point.
    Point(Point),
    /// The distance from a ray.
    Ray(Pose),
    /// The angle from a ray, in radians.
    Cone(Pose),
}

/// A vertex that is shown.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// For [`Target::Vertex`]. It is the same from frame to frame.
    pub id: u32,
    /// Where it is.
    pub centre: Point,
    /// Half its size.
    pub radius: f64,
    /// Zero or less if the probe touches it.
    pub gap: f64,
}

/// The vertices whose gap is at most `within`, the least gap first, and at most 64 of them. Those
/// that a ray pierces come from near to far. A frame may ask 16 times.
pub fn nearest(probe: Probe, within: f64, most: u32) -> Vec<Candidate> {
    let probe = match probe {
        Probe::Point(point) => wit::Probe::Point(point.into()),
        Probe::Ray(pose) => wit::Probe::Ray(pose.into()),
        Probe::Cone(pose) => wit::Probe::Cone(pose.into()),
    };
    let found = wit::nearest(probe, within, most).into_iter();
    found
        .map(|it| Candidate { id: it.id, centre: it.centre.into(), radius: it.radius, gap: it.gap })
        .collect()
}

/// Something to show.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Through at most 256 points.
    Curve(Vec<Point>),
    /// Its centre and radius.
    Ball(Point, f64),
    /// Round a pose's Z axis, with this radius.
    Ring(Pose, f64),
    /// A copy of the drawing.
    Miniature(Placement),
}

/// What the person means by a frame.
#[derive(Clone, Debug)]
pub struct Intent {
    /// What the person points with, in place of the dominant hand.
    pub pointer: Option<Pose>,
    /// How the pointer picks.
    pub aim: Aim,
    /// What is lit, and taken by a press.
    pub target: Target,
    /// What the editor takes for the dominant hand's `select`.
    pub select: bool,
    /// Where the point that is dragged goes. With `None`, it follows the pointer rigidly.
    pub carry: Option<Point>,
    /// Where the drawing goes. With `None`, a hand that grabs holds it as usual.
    pub drawing: Option<Placement>,
    /// At most 64 shapes, each with its colour as 0xRRGGBBAA.
    pub marks: Vec<(Shape, u32)>,
}

impl Intent {
    /// What the editor does without a technique.
    pub fn usual(frame: &Frame) -> Self {
        Self {
            pointer: frame.dominant.pose,
            aim: Aim::Usual,
            target: Target::Pointed,
            select: frame.dominant.select,
            carry: None,
            drawing: None,
            marks: Vec::new(),
        }
    }
}

/// Lets the drawing follow a handle, such as a hand that is drawn far from the real one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grip(Option<Placement>);

impl Grip {
    /// Where the drawing goes, as the `handle` has moved since the frame before. `None` lets go.
    pub fn follow(
        &mut self,
        frame: &Frame,
        handle: Option<impl Into<Placement>>,
    ) -> Option<Placement> {
        let now = handle.map(Into::into);
        let before = std::mem::replace(&mut self.0, now);
        let moved = now.zip(before).filter(|(now, before)| now != before);
        now.map(|_| {
            moved.map_or(frame.drawing, |(now, before)| now * before.inverse() * frame.drawing)
        })
    }
}

/// Makes a function of the type `fn() -> impl FnMut(&Frame) -> Intent` the technique.
#[macro_export]
macro_rules! technique {
    ($start:path) => {
        const _: () = {
            use $crate::technique::bindings::{self, exports::skein::plugin::steering};

            struct Technique;

            impl steering::Guest for Technique {
                fn start() {
                    $crate::technique::enter(|| ::std::boxed::Box::new($start()))
                }

                fn step(frame: steering::Frame) -> steering::Intent {
                    $crate::technique::step(frame)
                }
            }

    bindings::export_technique!(Technique with_types_in bindings);
        };
    };
}

type Step = Box<dyn FnMut(&Frame) -> Intent>;

thread_local! {
    static STEP: RefCell<Step> = RefCell::new(Box::new(Intent::usual));
}

#[doc(hidden)]
pub fn enter(start: fn() -> Step) {
    crate::report_panics();
    STEP.set(start());
}

#[doc(hidden)]
pub fn step(frame: wit::Frame) -> wit::Intent {
    let wit::Frame { t, elapsed, head, dominant, other, drawing, middle, drag } = frame;
    let [dominant, other] = [dominant, other].map(|wit::Hand { pose, select, grab, stick }| Hand {
        pose: pose.map(Into::into),
        select,
        grab,
        stick: stick.into(),
    });
    let drag =
        drag.map(|it| Drag { point: it.point.into(), hand: it.hand.into(), head: it.head.into() });
    let (head, drawing, middle) = (head.into(), drawing.into(), middle.into());
    let frame = Frame { t, elapsed, head, dominant, other, drawing, middle, drag };
    let Intent { pointer, aim, target, select, carry, drawing, marks } =
        STEP.with_borrow_mut(|step| step(&frame));
    let marks = marks.into_iter().map(|(shape, colour)| wit::Mark { shape: shape.into(), colour });
    wit::Intent {
        pointer: pointer.map(Into::into),
        aim,
        target,
        select,
        carry: carry.map(Into::into),
        drawing: drawing.map(Into::into),
        marks: marks.collect(),
    }
}

impl From<wit::Pose> for Pose {
    fn from(wit::Pose { position, orientation }: wit::Pose) -> Self {
        Self { position: position.into(), orientation: DQuat::from_array(orientation.into()) }
    }
}

impl From<Pose> for wit::Pose {
    fn from(Pose { position, orientation }: Pose) -> Self {
        Self { position: position.into(), orientation: orientation.into() }
    }
}

impl From<wit::Placement> for Placement {
    fn from(wit::Placement { translation, rotation, scale }: wit::Placement) -> Self {
        Self {
            translation: translation.into(),
            rotation: DQuat::from_array(rotation.into()),
            scale,
        }
    }
}

impl From<Placement> for wit::Placement {
    fn from(Placement { translation, rotation, scale }: Placement) -> Self {
        Self { translation: translation.into(), rotation: rotation.into(), scale }
    }
}

impl From<Shape> for wit::Shape {
    fn from(shape: Shape) -> Self {
        match shape {
            Shape::Curve(points) => Self::Curve(points.into_iter().map(Into::into).collect()),
            Shape::Ball(centre, radius) => Self::Ball((centre.into(), radius)),
            Shape::Ring(pose, radius) => Self::Ring((pose.into(), radius)),
            Shape::Miniature(placement) => Self::Miniature(placement.into()),
        }
    }
}
