//! What surrounds the graph in a drawing.

use glam::{BVec3, DVec3};
use serde::{Deserialize, Serialize};
use skein_space::DrawingPoint;

use crate::color::Color;
use crate::document::Document;

/// The background, the visual aids, the props and the notes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stage {
    /// `None` leaves the choice to the viewer.
    pub background: Option<Color>,
    /// Whether a ruled plane lies under the drawing.
    pub ground: bool,
    /// Whether the drawing's axes are shown.
    pub axes: bool,
    /// Things that explain the drawing and are no part of its graph.
    pub props: Vec<Prop>,
    /// What people have written about it.
    pub notes: Vec<Note>,
}

/// A few words that are pinned to a vertex or a place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    /// What it says.
    pub text: String,
    /// Who wrote it.
    pub by: String,
    /// The id of the vertex that it goes with.
    pub vertex: Option<String>,
    /// Where it is, while there is no such vertex.
    pub at: DrawingPoint,
}

impl Note {
    /// Where it is now.
    pub fn place(&self, document: &Document) -> DrawingPoint {
        let vertex = self.vertex.as_ref().and_then(|name| document.find(name));
        vertex.and_then(|id| document.position(id)).unwrap_or(self.at)
    }
}

/// A plane, line, box or text beside the graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prop {
    /// What and where it is.
    pub shape: PropShape,
    /// Its colour, which may be translucent.
    pub color: Color,
}

/// The geometry of a [`Prop`], in the drawing's coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum PropShape {
    /// The parallelogram whose sides run from `corner` to `first` and to `second`.
    Plane { corner: DrawingPoint, first: DrawingPoint, second: DrawingPoint },
    /// A straight line between two points.
    Line { from: DrawingPoint, to: DrawingPoint },
    /// The box along the axes that has these opposite corners.
    Box { from: DrawingPoint, to: DrawingPoint },
    /// Text that is centred `at` a point, faces the viewer, and has lines of this `height`.
    Text { at: DrawingPoint, text: String, height: f64 },
}

impl PropShape {
    /// The points that say where it is, to be moved.
    pub fn points_mut(&mut self) -> Vec<&mut DrawingPoint> {
        match self {
            Self::Plane { corner, first, second } => vec![corner, first, second],
            Self::Line { from, to } | Self::Box { from, to } => vec![from, to],
            Self::Text { at, .. } => vec![at],
        }
    }

    /// The straight lines that it is made of or bounded by. Text has none.
    pub fn outline(&self) -> Vec<[DrawingPoint; 2]> {
        match *self {
            Self::Plane { .. } => {
                let corners = self.points();
                [[0, 1], [1, 3], [3, 2], [2, 0]].map(|side| side.map(|end| corners[end])).into()
            }
            Self::Line { from, to } => vec![[from, to]],
            Self::Box { from, to } => {
                let corner = |bits: u8| {
                    let far = BVec3::new(bits & 1 != 0, bits & 2 != 0, bits & 4 != 0);
                    DrawingPoint(DVec3::select(far, to.0, from.0))
                };
                let sides = (0..8).flat_map(|bits| [1, 2, 4].map(|axis| [bits, bits | axis]));
                sides.filter(|[from, to]| from != to).map(|side| side.map(corner)).collect()
            }
            Self::Text { .. } => Vec::new(),
        }
    }

    /// For text, a ball that covers the middle of it from any side: its centre and its radius.
    pub fn ball(&self) -> Option<(DrawingPoint, f64)> {
        let Self::Text { at, text, height } = self else { return None };
        Some((*at, height.abs() * (0.25 * text.chars().take(8).count() as f64).max(0.6)))
    }

    /// What it is called.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Plane { .. } => "Plane",
            Self::Line { .. } => "Line",
            Self::Box { .. } => "Box",
            Self::Text { .. } => "Text",
        }
    }

    /// Points whose bounding box is the prop's.
    pub fn points(&self) -> Vec<DrawingPoint> {
        match *self {
            Self::Plane { corner, first, second } => {
                vec![corner, first, second, DrawingPoint(first.0 + second.0 - corner.0)]
            }
            Self::Line { from, to } | Self::Box { from, to } => vec![from, to],
            Self::Text { at, .. } => vec![at],
        }
    }
}

impl Prop {
    pub(crate) fn is_finite(&self) -> bool {
        !matches!(self.shape, PropShape::Text { height, .. } if !height.is_finite())
            && self.shape.points().iter().all(|point| point.0.is_finite())
    }
}
