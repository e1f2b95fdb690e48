//! What a hand points with, and how near that comes to a thing.

use glam::DVec3;
use skein_scene::{Document, DrawingPoint, EdgeId, Prop, VertexId};

use crate::figure::{BEND_SIZE, Figure};

/// A probe within this share of a sphere's radius from its middle is aimed squarely at it.
const BULLSEYE: f64 = 0.35;

/// Something that can be pointed at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Element {
    /// A vertex.
    Vertex(VertexId),
    /// An edge's bend, counted from 0 at its source.
    Bend(EdgeId, usize),
    /// The stretch of an edge that has this many bends before it. Without bends, the whole edge.
    Segment(EdgeId, usize),
}

impl Element {
    /// Whether it is a vertex or a bend. Those win over segments.
    pub fn is_point(self) -> bool {
        !matches!(self, Self::Segment(..))
    }

    /// Whether the document has it.
    pub fn exists(self, document: &Document) -> bool {
        match self {
            Self::Vertex(id) => document.has_vertex(id),
            Self::Bend(id, index) => document.has_edge(id) && index < document.bends(id).len(),
            Self::Segment(id, index) => document.has_edge(id) && index <= document.bends(id).len(),
        }
    }

    /// Where a vertex or a bend is, and its radius.
    pub fn ball(self, document: &Document, figure: &Figure) -> Option<(DrawingPoint, f64)> {
        match self {
            Self::Vertex(id) => {
                figure.solid(document, id).map(|solid| (solid.centre, solid.size / 2.0))
            }
            Self::Bend(id, index) if self.exists(document) && !figure.is_straight(document, id) => {
                Some((document.bends(id)[index], figure.tube(document, id).size * BEND_SIZE / 2.0))
            }
            _ => None,
        }
    }
}

/// A pointer, in the drawing's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Probe {
    /// Where the ray starts, or the tip is.
    pub origin: DrawingPoint,
    /// The ray's unit direction, or `None` for a tip, which takes what is nearest to it.
    pub direction: Option<DVec3>,
    /// The greatest [`Hit::miss`] that counts.
    pub tolerance: f64,
}

/// How a [`Probe`] meets an element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// What it meets.
    pub element: Element,
    /// How far it passes from the surface: a slope for a ray, a length for a tip. Zero if it touches.
    pub miss: f64,
    /// How far along the ray, or from the tip, the element is.
    pub distance: f64,
    /// The element's middle, or the nearest point of its centre line.
    pub point: DrawingPoint,
    /// Whether the probe is aimed squarely at it.
    pub is_bullseye: bool,
}

impl Hit {
    /// Among hits of one kind, the least is picked: what is touched first, or else is missed least.
    pub(super) fn rank(&self) -> ((f64, f64), Element) {
        ((self.miss, self.distance), self.element)
    }
}

impl Probe {
    /// How it meets one element, if that is there and within the tolerance.
    pub fn measure(&self, document: &Document, figure: &Figure, element: Element) -> Option<Hit> {
        let Element::Segment(id, _) = element else {
            let (centre, radius) = element.ball(document, figure)?;
            return self.meet(element, centre.0, radius);
        };
        let mut hits = Vec::new();
        self.meet_edge(document, figure, id, &mut Vec::new(), |hit| hits.push(hit));
        hits.into_iter()
            .filter(|hit| hit.element == element)
            .min_by(|a, b| a.miss.total_cmp(&b.miss))
    }

    /// The prop whose outline or text it misses least, by its place in the list, and the point met.
    /// The backdrop is never met.
    pub fn meet_prop(&self, props: &[Prop]) -> Option<(usize, DrawingPoint)> {
        let meet = |(index, Prop { shape, .. }): (usize, &Prop)| {
            let sides = shape.outline().into_iter();
            let nearest = sides.map(|[from, to]| (self.nearest_between(from.0, to.0), 0.0));
            let balls = nearest.chain(shape.ball().map(|(centre, radius)| (centre.0, radius)));
            balls.filter_map(move |(centre, radius)| {
                let (distance, aside) = self.split(centre);
                Some((self.miss(aside - radius, distance)?, index, DrawingPoint(centre)))
            })
        };
        let movable = props.iter().enumerate().filter(|(_, prop)| !prop.shape.is_backdrop());
        let best = movable.flat_map(meet).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((best.1, best.2))
    }

    /// Tells `found` of each straight piece of an edge that is within the tolerance.
    pub(super) fn meet_edge(
        &self,
        document: &Document,
        figure: &Figure,
        id: EdgeId,
        route: &mut Vec<DrawingPoint>,
        mut found: impl FnMut(Hit),
    ) {
        figure.route(document, id, route);
        for (index, piece) in route.windows(2).enumerate() {
            let element = Element::Segment(id, index.min(document.bends(id).len()));
            let nearest = self.nearest_between(piece[0].0, piece[1].0);
            self.meet(element, nearest, figure.tube(document, id).size / 2.0).map(&mut found);
        }
    }

    /// The least miss and distance of anything inside a box, if that is within the tolerance.
    pub(super) fn bound(&self, centre: DVec3, half_size: DVec3) -> Option<(f64, f64)> {
        let offset = centre - self.origin.0;
        // Rounding must not rule out what just touches the box's side.
        let reach = |direction: DVec3| direction.abs().dot(half_size) * (1.0 + 1e-9);
        let side = self.direction.map_or(offset, |ray| offset.reject_from_normalized(ray));
        let (outward, aside) = side.normalize_and_length();
        let gap = aside - reach(outward);
        let (along, depth) = match self.direction {
            Some(ray) => (offset.dot(ray), reach(ray)),
            None => (aside, reach(outward)),
        };
        Some((self.miss(gap, along + depth)?, along - depth))
    }

    fn meet(&self, element: Element, centre: DVec3, radius: f64) -> Option<Hit> {
        let (distance, aside) = self.split(centre);
        let (miss, is_bullseye) = (self.miss(aside - radius, distance)?, aside < BULLSEYE * radius);
        Some(Hit { element, miss, distance, point: DrawingPoint(centre), is_bullseye })
    }

    /// How far along the ray a point is, and how far to its side. For a tip, both are its distance.
    fn split(&self, point: DVec3) -> (f64, f64) {
        let offset = point - self.origin.0;
        match self.direction {
            Some(ray) => (offset.dot(ray), offset.reject_from_normalized(ray).length()),
            None => (offset.length(), offset.length()),
        }
    }

    fn miss(&self, gap: f64, along: f64) -> Option<f64> {
        let miss = match self.direction {
            Some(_) if along <= 0.0 => return None,
            Some(_) => gap.max(0.0) / along,
            None => gap.max(0.0),
        };
        (miss <= self.tolerance && !gap.is_nan()).then_some(miss)
    }

    fn nearest_between(&self, start: DVec3, end: DVec3) -> DVec3 {
        let flatten =
            |vector: DVec3| self.direction.map_or(vector, |ray| vector.reject_from_normalized(ray));
        let (to_origin, span) = (flatten(self.origin.0 - start), flatten(end - start));
        let share = to_origin.dot(span) / span.length_squared();
        start.lerp(end, if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) })
    }
}
