//! What surrounds the graph in a drawing.

use glam::{BVec3, DVec3};
use serde::{Deserialize, Serialize};
use skein_space::DrawingPoint;

use crate::color::Color;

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

/// An opaque sphere of the backdrop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Globe {
    /// Its centre.
    pub centre: DrawingPoint,
    /// Its radius.
    pub radius: f64,
}

impl Stage {
    /// The first opaque sphere.
    pub fn globe(&self) -> Option<Globe> {
        self.props.iter().find_map(|prop| match prop.shape {
            PropShape::Sphere { centre, radius } if prop.color.is_opaque() => {
                Some(Globe { centre, radius })
            }
            _ => None,
        })
    }
}

impl Globe {
    /// Whether it is in the way from an eye outside it to a point.
    pub fn hides(&self, eye: DrawingPoint, point: DrawingPoint) -> bool {
        let [from, to] = [eye, point].map(|end| (end.0 - self.centre.0) / self.radius);
        let share = (-from.dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
        from.length_squared() > 1.0 && from.lerp(to, share).length_squared() < 1.0
    }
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

/// A plane, line, box or text beside the graph, or a part of its [backdrop](PropShape::is_backdrop).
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
    /// A ball with this `centre` and `radius`.
    Sphere { centre: DrawingPoint, radius: f64 },
    /// Thin `lines`, each through its points.
    Polylines { lines: Vec<Vec<DrawingPoint>> },
    /// As `Text`, but a part of the backdrop.
    Caption { at: DrawingPoint, text: String, height: f64 },
}

impl PropShape {
    /// Whether the positions are read against it, as against a globe. A layout makes the backdrop,
    /// the next layout takes it away, and no hand can drag it.
    pub fn is_backdrop(&self) -> bool {
        matches!(self, Self::Sphere { .. } | Self::Polylines { .. } | Self::Caption { .. })
    }

    /// Whether all its numbers are finite, and the backdrop's sizes are above 0.
    pub fn is_finite(&self) -> bool {
        let has_size = match *self {
            Self::Text { height, .. } => height.is_finite(),
            Self::Sphere { radius, .. } => radius > 0.0,
            Self::Caption { height, .. } => height.is_finite() && height > 0.0,
            _ => true,
        };
        has_size && self.points().iter().all(|point| point.0.is_finite())
    }

    /// The points that say where it is, to be moved.
    pub fn points_mut(&mut self) -> Vec<&mut DrawingPoint> {
        match self {
            Self::Plane { corner, first, second } => vec![corner, first, second],
            Self::Line { from, to } | Self::Box { from, to } => vec![from, to],
            Self::Text { at, .. } | Self::Caption { at, .. } | Self::Sphere { centre: at, .. } => {
                vec![at]
            }
            Self::Polylines { lines } => lines.iter_mut().flatten().collect(),
        }
    }

    /// The straight lines that it is made of or bounded by. Text and spheres have none.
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
            Self::Polylines { ref lines } => {
                lines.iter().flat_map(|line| line.array_windows().copied()).collect()
            }
            Self::Text { .. } | Self::Caption { .. } | Self::Sphere { .. } => Vec::new(),
        }
    }

    /// The middle of a text or a caption, its words, and the height of a line.
    pub fn text(&self) -> Option<(DrawingPoint, &str, f64)> {
        match self {
            Self::Text { at, text, height } | Self::Caption { at, text, height } => {
                Some((*at, text, *height))
            }
            _ => None,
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
            Self::Sphere { .. } => "Sphere",
            Self::Polylines { .. } => "Lines",
            Self::Caption { .. } => "Caption",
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
            Self::Caption { at, ref text, height } => {
                let reach = DVec3::X * 0.25 * height * text.chars().count() as f64;
                vec![DrawingPoint(at.0 - reach), DrawingPoint(at.0 + reach)]
            }
            Self::Sphere { centre, radius } => {
                let poles = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
                poles.map(|pole| DrawingPoint(centre.0 + pole * radius)).collect()
            }
            Self::Polylines { ref lines } => lines.concat(),
        }
    }
}

impl Prop {
    pub(crate) fn is_finite(&self) -> bool {
        self.shape.is_finite()
    }
}
