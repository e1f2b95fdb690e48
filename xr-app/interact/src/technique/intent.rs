//! What a plug-in says that the person means by a frame, once it has been checked.

use glam::{DQuat, DVec3};
use skein_plugins::scene as wit;
use skein_scene::{Color, VertexId};
use skein_space::{Placement, Pose, RoomPoint};

use crate::settings::Pointer;

const MAX_MARKS: usize = 64;
const MAX_POINTS: usize = 256;
/// In metres. Beyond this a renderer's single precision has nothing left.
const FARTHEST: f64 = 1e9;

/// What is lit, and taken by a press.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// Whatever the editor picks with the pointer.
    #[default]
    Pointed,
    /// The technique's own choice.
    Chosen(Option<VertexId>),
}

/// Something that a technique shows.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// A line through points.
    Curve(Vec<RoomPoint>),
    /// Its centre and radius.
    Ball(RoomPoint, f64),
    /// Round a pose's Z axis, with this radius.
    Ring(Pose, f64),
    /// A copy of the drawing.
    Miniature(Placement),
}

/// The record `intent` of `plugin.wit`, which says what each field means.
#[derive(Clone, Debug, Default, PartialEq)]
#[allow(missing_docs, reason = "`plugin.wit` has them")]
pub struct Intent {
    pub pointer: Option<Pose>,
    pub aim: Option<Pointer>,
    pub target: Target,
    pub select: bool,
    pub carry: Option<RoomPoint>,
    pub drawing: Option<Placement>,
    pub marks: Vec<(Shape, Color)>,
}

impl TryFrom<wit::Intent> for Intent {
    type Error = String;

    fn try_from(intent: wit::Intent) -> Result<Self, String> {
        let within = |field: &'static str| move |cause: String| format!("its `{field}` {cause}");
        if intent.marks.len() > MAX_MARKS {
            return Err(format!("it has more than {MAX_MARKS} marks"));
        }
        let mark = |wit::Mark { shape: given, colour }| {
            Ok((shape(given)?, Color::hex(colour >> 8).with_alpha(colour as u8)))
        };
        Ok(Self {
            pointer: intent.pointer.map(pose).transpose().map_err(within("pointer"))?,
            aim: match intent.aim {
                wit::Aim::Usual => None,
                wit::Aim::Ray => Some(Pointer::Ray),
                wit::Aim::Tip => Some(Pointer::Tip),
            },
            target: match intent.target {
                wit::Target::Pointed => Target::Pointed,
                wit::Target::Nothing => Target::Chosen(None),
                wit::Target::Vertex(id) => Target::Chosen(Some(VertexId(id))),
            },
            select: intent.select,
            carry: intent.carry.map(point).transpose().map_err(within("carry"))?,
            drawing: intent.drawing.map(placement).transpose().map_err(within("drawing"))?,
            marks: intent
                .marks
                .into_iter()
                .map(mark)
                .collect::<Result<_, _>>()
                .map_err(within("marks"))?,
        })
    }
}

pub(super) fn point(given: wit::Vec3) -> Result<RoomPoint, String> {
    let point = DVec3::from(given);
    let is_near = point.abs().cmple(DVec3::splat(FARTHEST)).all();
    is_near
        .then_some(RoomPoint(point))
        .ok_or_else(|| format!("has {given:?}, which is no place in the room"))
}

pub(super) fn pose(given: wit::Pose) -> Result<Pose, String> {
    Pose::checked(point(given.position)?.0, DQuat::from_array(given.orientation.into()))
        .ok_or_else(|| format!("has {:?}, which is no orientation", given.orientation))
}

fn placement(
    wit::Placement { translation, rotation, scale }: wit::Placement,
) -> Result<Placement, String> {
    let placement = Placement {
        translation: translation.into(),
        rotation: DQuat::from_array(rotation.into()),
        scale,
    };
    placement.is_usable().then_some(placement).ok_or_else(|| {
        format!("has the translation {translation:?}, rotation {rotation:?} and scale {scale}, which place nothing")
    })
}

fn shape(given: wit::Shape) -> Result<Shape, String> {
    let size = |radius: f64| {
        (0.0..=FARTHEST)
            .contains(&radius)
            .then_some(radius)
            .ok_or_else(|| format!("has a radius of {radius}"))
    };
    Ok(match given {
        wit::Shape::Curve(points) if points.len() > MAX_POINTS => {
            return Err(format!("has a curve of more than {MAX_POINTS} points"));
        }
        wit::Shape::Curve(points) => {
            Shape::Curve(points.into_iter().map(point).collect::<Result<_, _>>()?)
        }
        wit::Shape::Ball((centre, radius)) => Shape::Ball(point(centre)?, size(radius)?),
        wit::Shape::Ring((axis, radius)) => Shape::Ring(pose(axis)?, size(radius)?),
        wit::Shape::Miniature(copy) => Shape::Miniature(placement(copy)?),
    })
}
