//! What surrounds the graph in a drawing.

use serde::{Deserialize, Serialize};

use crate::{Color, DrawingPoint};

/// The background, the visual aids and the props.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    /// `None` leaves the choice to the viewer.
    pub background: Option<Color>,
    /// Whether a ruled plane lies under the drawing.
    pub ground: bool,
    /// Whether the drawing's axes are shown.
    pub axes: bool,
    /// Things that explain the drawing and are no part of its graph.
    pub props: Vec<Prop>,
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

impl Stage {
    pub(crate) fn is_finite(&self) -> bool {
        self.props.iter().all(|prop| {
            !matches!(prop.shape, PropShape::Text { height, .. } if !height.is_finite())
                && prop.shape.points().iter().all(|point| point.0.is_finite())
        })
    }
}
