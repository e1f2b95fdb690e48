//! A drawing as a list of simple bodies.

use std::io;

use glam::{DQuat, DVec3};
use skein_scene::{Color, Document, DrawingPoint, EdgeId, Prop, PropShape, VertexId};
use skein_view::figure::{self, Figure, Hull, Mesh, Shape, Solid};
use skein_view::geometry::Bounds;

use crate::output::Losses;

/// The camera's vertical field of view, in radians.
pub const FIELD_OF_VIEW: f64 = 0.6;
/// How many sides a rod has as triangles.
const SIDES: u32 = 10;
const GLOBE_SIDES: u32 = 96;
/// The diameter of a prop's lines, as a share of the drawing's radius.
const PROP_THICKNESS: f64 = 0.005;
/// A backdrop's lines are this share of that.
const BACKDROP_SHARE: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Form {
    Solid(Shape),
    Rod,
    Arrowhead,
    /// A sphere of the backdrop, which needs more triangles than a vertex.
    Globe,
}

/// What a body is a part of, where that matters to a flat picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The bead at an edge's bend.
    Bead,
    /// A ball that only fills the gap between two rods of a curve.
    Joint,
    Backdrop,
    Other,
}

/// A form, in its place.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub form: Form,
    /// A solid's middle, or where a rod or an arrowhead begins.
    pub from: DVec3,
    /// The end of a rod or an arrowhead, or a solid's middle again.
    pub to: DVec3,
    /// The body's diameter.
    pub size: f64,
    pub color: Color,
    /// How much of each end of an edge's rod is certain to lie inside a vertex.
    pub hidden_length: [f64; 2],
    pub part: Part,
}

/// Text that is centred at a point.
#[derive(Clone, Debug)]
pub struct Caption {
    pub at: DVec3,
    pub text: String,
    pub height: f64,
    pub color: Color,
}

/// A parallelogram of a prop.
#[derive(Clone, Copy, Debug)]
pub struct Quad {
    pub corners: [DVec3; 4],
    pub color: Color,
}

/// A drawing ready for export. Bodies are made as they are asked for, since a large drawing has millions.
#[derive(Debug)]
pub struct Scene<'a> {
    pub document: &'a Document,
    pub figure: Figure,
    /// The lines, boxes and spheres among the props.
    prop_bodies: Vec<Body>,
    pub quads: Vec<Quad>,
    pub captions: Vec<Caption>,
    /// Only flat pictures show these.
    pub hulls: Vec<Hull>,
    pub background: Color,
    /// The sphere that holds it all.
    pub centre: DVec3,
    pub radius: f64,
}

impl Form {
    pub fn mesh(self) -> Mesh {
        match self {
            Self::Solid(shape) => shape.mesh(),
            Self::Rod => Mesh::tube(SIDES),
            Self::Arrowhead => Mesh::arrowhead(SIDES),
            Self::Globe => Mesh::sphere(GLOBE_SIDES),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Solid(shape) => shape.name(),
            Self::Rod => "rod",
            Self::Arrowhead => "arrowhead",
            Self::Globe => "globe",
        }
    }
}

impl Body {
    /// `None` for a rod or an arrowhead without length.
    fn new(form: Form, [from, to]: [DVec3; 2], size: f64, color: Color) -> Option<Self> {
        let has_extent =
            matches!(form, Form::Solid(_) | Form::Globe) || (to - from).try_normalize().is_some();
        has_extent.then_some(Self {
            form,
            from,
            to,
            size,
            color,
            hidden_length: [0.0; 2],
            part: Part::Other,
        })
    }

    /// How its form's mesh is scaled and then turned, before it is moved to `from`.
    pub fn scale_and_rotation(&self) -> (DVec3, DQuat) {
        match (self.to - self.from).try_normalize() {
            Some(axis) => (
                DVec3::new(self.size, self.from.distance(self.to), self.size),
                DQuat::from_rotation_arc(DVec3::Y, axis),
            ),
            None => (DVec3::splat(self.size), DQuat::IDENTITY),
        }
    }
}

impl<'a> Scene<'a> {
    pub fn of(document: &'a Document, losses: &mut Losses) -> io::Result<Self> {
        if !document.is_placed() {
            let cause = "the graph has vertices without a position; run `skein layout` on it first";
            return Err(io::Error::other(cause));
        }
        losses.add_if(document.stage().ground || document.stage().axes, "the ground or the axes");
        losses.add_if(!document.stage().notes.is_empty(), "notes");
        let (figure, bounds) = (Figure::of(document), Bounds::of_drawing(document));
        let mut scene = Self {
            document,
            prop_bodies: Vec::new(),
            quads: Vec::new(),
            captions: Vec::new(),
            hulls: figure.hulls(document),
            background: document.stage().background.unwrap_or(figure::BACKGROUND),
            centre: bounds.map_or(DVec3::ZERO, |bounds| bounds.centre().0),
            radius: bounds.map_or(0.0, |bounds| bounds.radius),
            figure,
        };
        for prop in &document.stage().props {
            scene.add_prop(prop, PROP_THICKNESS * scene.radius);
        }
        let reach = scene.bodies().map(|body| body.to.distance(scene.centre) + body.size / 2.0);
        let radius = reach.fold(scene.radius, f64::max);
        scene.radius = if radius > 0.0 { radius } else { 1.0 };
        Ok(scene)
    }

    /// The vertices that are shown, in order.
    pub fn vertices(&self) -> impl Iterator<Item = (VertexId, Body)> {
        self.figure.solids(self.document).filter_map(|(id, solid)| {
            Some((
                id,
                Body::new(Form::Solid(solid.shape), [solid.centre.0; 2], solid.size, solid.color)?,
            ))
        })
    }

    /// The rods, arrowheads and beads of the edges, and then the bodies of the props.
    pub fn other_bodies(&self) -> impl Iterator<Item = Body> {
        let mut route = Vec::new();
        let edges = self.document.edges().flat_map(move |(id, _)| self.edge_bodies(id, &mut route));
        edges.chain(self.prop_bodies.iter().copied())
    }

    pub fn bodies(&self) -> impl Iterator<Item = Body> {
        self.vertices().map(|(_, body)| body).chain(self.other_bodies())
    }

    pub fn label(&self, id: VertexId) -> Option<String> {
        self.document.vertex_attributes().label(id).map(ToString::to_string)
    }

    /// The position from which a camera that looks along −Z sees the whole scene.
    pub fn camera(&self) -> DVec3 {
        self.centre + DVec3::Z * 1.05 * self.radius / (FIELD_OF_VIEW / 2.0).sin()
    }

    /// `route` is only scratch space.
    fn edge_bodies(&self, id: EdgeId, route: &mut Vec<DrawingPoint>) -> Vec<Body> {
        let (document, figure, mut bodies) = (self.document, &self.figure, Vec::new());
        let Some(edge) = figure.edge(document, id) else { return bodies };
        let tube = figure.tube(document, id);
        let [Some(source), Some(target)] =
            [edge.source, edge.target].map(|it| figure.solid(document, it))
        else {
            return bodies;
        };
        let blend = source.color.mix(target.color, 0.5);
        let color =
            tube.color.unwrap_or(blend.mix(figure::EDGE_NEUTRAL, figure::EDGE_NEUTRAL_SHARE));
        let has_gaps = figure.strokes(document, id, route);
        let first = if route.len() > 2 { tube.size } else { source.size };
        if let [.., before, end] = &mut route[..]
            && edge.directed
            && let Some(back) = (before.0 - end.0).try_normalize()
        {
            let run = before.0.distance(end.0);
            let tip = (target.size / 2.0).min(run / 2.0);
            let [length, width] = figure::arrowhead(tube.size, run, [first / 2.0, tip]);
            let ends = [tip + length, tip].map(|distance| end.0 + back * distance);
            bodies.extend(Body::new(Form::Arrowhead, ends, width, color));
            end.0 = ends[0];
        }
        let gaps = usize::from(has_gaps);
        for [from, to] in route.array_windows().skip(gaps).step_by(1 + gaps) {
            let hidden_length = [depth_in(&source, from.0), depth_in(&target, to.0)];
            if let Some(rod) = Body::new(Form::Rod, [from.0, to.0], tube.size, color) {
                bodies.push(Body { hidden_length, ..rod });
            }
        }
        let (size, joints) = match has_gaps {
            true => (1.0, &route[1..route.len() - 1]),
            false => (figure::joint_size(document.bends(id).len()), document.bends(id)),
        };
        let part = if size > 1.0 { Part::Bead } else { Part::Joint };
        for bend in joints {
            let ball = Body::new(Form::Solid(Shape::Sphere), [bend.0; 2], size * tube.size, color);
            bodies.extend(ball.map(|ball| Body { part, ..ball }));
        }
        bodies
    }

    fn add_prop(&mut self, prop: &Prop, thickness: f64) {
        let color = self.figure.finish().theme.prop(prop);
        match prop.shape {
            PropShape::Sphere { centre, radius } => {
                self.prop_bodies.extend(Body::new(Form::Globe, [centre.0; 2], 2.0 * radius, color));
            }
            PropShape::Line { .. } | PropShape::Box { .. } | PropShape::Polylines { .. } => {
                let thickness =
                    thickness * if prop.shape.is_backdrop() { BACKDROP_SHARE } else { 1.0 };
                for ends in prop.shape.outline() {
                    let rod = Body::new(Form::Rod, ends.map(|end| end.0), thickness, color);
                    let part = if prop.shape.is_backdrop() { Part::Backdrop } else { Part::Other };
                    self.prop_bodies.extend(rod.map(|rod| Body { part, ..rod }));
                }
            }
            PropShape::Plane { .. } => {
                let sides = prop.shape.outline();
                let corners = std::array::from_fn(|side| sides[side][0].0);
                self.quads.push(Quad { corners, color });
            }
            PropShape::Text { at, ref text, height }
            | PropShape::Caption { at, ref text, height } => {
                self.captions.push(Caption { at: at.0, text: text.clone(), height, color });
            }
        }
    }
}

/// How far a point is inside a vertex, at least.
fn depth_in(solid: &Solid, point: DVec3) -> f64 {
    let radius = solid.size * if solid.shape == Shape::Sphere { 0.5 } else { 0.22 };
    (radius - solid.centre.0.distance(point)).max(0.0)
}

/// Red, green and blue in sRGB, and opacity, each from 0 to 1 and to three places.
pub fn srgb_components(color: Color) -> [f64; 4] {
    color.0.map(|level| (f64::from(level) / 0.255).round() / 1000.0)
}
