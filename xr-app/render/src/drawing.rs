//! The GPU's copy of a document, which follows its edits.

use std::collections::BTreeMap;
use std::sync::Arc;

use bytemuck::Zeroable;
use glam::{DAffine3, DVec3};
use skein_scene::{Changes, Color, Document, DrawingPoint, EdgeId, Id, VertexId};
use skein_space::Placement;
use skein_view::figure::{Figure, Shape};
use skein_view::geometry::Bounds;

use crate::batch::{Batch, Point, Segment};
use crate::culling::Boxes;
use crate::curved::Curved;
use crate::stage::{Footing, StageGeometry};
use crate::vulkan::{Frame, Layouts};
use crate::{Result, Style};

/// The coordinates that the GPU gets: the drawing's, centred and scaled to a radius of about 1, so
/// that 32 bits are enough wherever the drawing lies and however large it is.
#[derive(Clone, Copy)]
pub(crate) struct Local {
    origin: DVec3,
    unit: f64,
}

impl Local {
    const IDENTITY: Self = Self { origin: DVec3::ZERO, unit: 1.0 };

    pub fn point(&self, point: DrawingPoint) -> DVec3 {
        (point.0 - self.origin) / self.unit
    }

    pub fn length(&self, length: f64) -> f64 {
        length / self.unit
    }

    pub fn to_room(self, placement: &Placement) -> DAffine3 {
        let (scale, origin) =
            (placement.scale * self.unit, placement.to_room(DrawingPoint(self.origin)));
        DAffine3::from_scale_rotation_translation(DVec3::splat(scale), placement.rotation, origin.0)
    }
}

/// What is needed to turn a document's elements into points and segments.
pub(crate) struct Source<'a> {
    pub document: &'a Document,
    pub figure: &'a Figure,
    pub local: Local,
    pub style: Style,
}

pub(crate) struct Drawing {
    /// A point for each slot of the vertices and a segment for each slot of the edges. A segment
    /// names its ends, so moving a vertex uploads that vertex alone.
    pub straight: Batch,
    pub point_boxes: Boxes,
    pub segment_boxes: Boxes,
    pub curved: Curved,
    pub stage: StageGeometry,
    /// The vertices that are not spheres.
    pub solids: BTreeMap<VertexId, Shape>,
    pub solids_have_changed: bool,
    pub local: Local,
    /// No vertex is further from the local origin than this.
    pub reach: f64,
    /// Nor further along each axis than this.
    pub extent: DVec3,
    pub background: Option<Color>,
    footing: Footing,
    style: Style,
}

impl Drawing {
    pub fn new(layouts: &Arc<Layouts>, style: Style) -> Result<Self> {
        Ok(Self {
            straight: Batch::new(layouts, "vertices and straight edges")?,
            point_boxes: Boxes::default(),
            segment_boxes: Boxes::default(),
            curved: Curved::new(layouts)?,
            stage: StageGeometry::new(layouts)?,
            solids: BTreeMap::new(),
            solids_have_changed: false,
            local: Local::IDENTITY,
            reach: 0.0,
            extent: DVec3::ZERO,
            background: None,
            footing: Footing::default(),
            style,
        })
    }

    /// Makes the next [`follow`](Self::follow) start from nothing.
    pub fn forget(&mut self) {
        self.footing = Footing::default();
    }

    /// Catches up with a document. This costs in step with the `changes`, unless the defaults are
    /// new or most vertices have changed.
    pub fn follow(&mut self, document: &Document, figure: &Figure, changes: &Changes) {
        let is_first = self.footing.is_new();
        if is_first {
            self.straight.resize(0, 0);
            self.curved.clear();
        }
        self.straight.resize(document.vertex_slots(), document.edge_slots());
        let is_wholesale = self.footing.follow(document, figure, changes);
        if is_wholesale {
            let bounds = Bounds::of_drawing(document);
            let unit =
                bounds.map_or(0.0, |bounds| bounds.radius).max(figure.defaults().vertex_size);
            self.local =
                Local { origin: bounds.map_or(DVec3::ZERO, |bounds| bounds.centre().0), unit };
            self.straight.default_radius =
                self.local.length(figure.defaults().edge_size / 2.0) as f32;
            (self.reach, self.extent, self.straight.largest_point) = (0.0, DVec3::ZERO, 0.0);
        }
        let source = Source { document, figure, local: self.local, style: self.style };

        let mut edges = changes.edges.clone();
        if is_wholesale {
            self.solids_have_changed |= !self.solids.is_empty();
            self.solids.clear();
            (0..document.vertex_slots() as u32)
                .for_each(|id| self.set_vertex(&source, VertexId(id)));
            // These have coordinates or a radius of their own, which the new unit changes.
            let sized = document.edge_attributes().column(skein_scene::key::SIZE);
            edges.extend(
                self.curved.edges().chain(sized.iter().flat_map(|it| it.iter().map(|it| it.0))),
            );
        } else {
            for &id in &changes.vertices {
                self.set_vertex(&source, id);
                if self.curved.has_any() && document.has_vertex(id) {
                    edges.extend(
                        document.incident(id).filter(|&id| !figure.is_straight(document, id)),
                    );
                }
            }
        }
        if is_first || is_wholesale && figure.resolved().sizes_edges() {
            edges = (0..document.edge_slots() as u32)
                .map(EdgeId)
                .chain(
                    changes.edges.iter().copied().filter(|id| id.index() >= document.edge_slots()),
                )
                .collect();
        }
        edges.iter().for_each(|&id| self.set_edge(&source, id));
        if is_wholesale {
            self.point_boxes.clear();
            self.segment_boxes.clear();
            self.enclose(0..document.vertex_slots(), 0..document.edge_slots());
        } else {
            self.enclose_changed(&source, &changes.vertices, &edges);
        }

        if is_wholesale || changes.stage {
            self.background = document.stage().background;
            self.stage.rebuild(&source, self.footing.ground);
        }
    }

    pub fn upload(&mut self, frame: &mut Frame<'_>) -> Result<()> {
        self.straight.upload(frame)?;
        self.curved.batch.upload(frame)?;
        self.stage.batch.upload(frame)
    }

    /// Makes the boxes hold these points and segments.
    fn enclose(
        &mut self,
        points: impl Iterator<Item = usize>,
        segments: impl Iterator<Item = usize>,
    ) {
        let Self { straight, point_boxes, segment_boxes, .. } = self;
        for slot in points {
            let centre = straight.points.items()[slot].centre();
            centre.into_iter().for_each(|centre| point_boxes.grow(slot, centre));
        }
        for slot in segments {
            straight.ends(slot).for_each(|end| segment_boxes.grow(slot, end));
        }
    }

    fn enclose_changed(&mut self, source: &Source<'_>, vertices: &[VertexId], edges: &[EdgeId]) {
        let Source { document, figure, .. } = *source;
        let vertices = vertices.iter().copied().filter(|&id| document.has_vertex(id));
        let incident = vertices.clone().flat_map(|id| document.incident(id));
        let edges = edges.iter().copied().filter(|&id| document.has_edge(id)).chain(incident);
        self.enclose(vertices.clone().map(Id::index), edges.map(Id::index));
        // Any edge may end at a vertex that stands for a group.
        for id in vertices.filter(|&id| figure.resolved().collapsed(id).is_some()) {
            let centre = self.straight.points.items()[id.index()].centre();
            centre.into_iter().for_each(|centre| self.segment_boxes.grow_all(centre));
        }
    }

    fn set_vertex(&mut self, source: &Source<'_>, id: VertexId) {
        let solid = source.figure.solid(source.document, id);
        let shape = solid.map(|solid| solid.shape).filter(|&shape| shape != Shape::Sphere);
        let old = match shape {
            Some(shape) => self.solids.insert(id, shape),
            None => self.solids.remove(&id),
        };
        self.solids_have_changed |= old != shape;
        let point = solid.map_or(Point::zeroed(), |solid| {
            let centre = self.local.point(solid.centre);
            (self.reach, self.extent) =
                (self.reach.max(centre.length()), self.extent.max(centre.abs()));
            let radius = self.local.length(solid.size / 2.0);
            self.straight.largest_point = self.straight.largest_point.max(radius as f32);
            let point = Point::sphere(centre, radius, solid.color);
            if shape.is_some() { point.unseen() } else { point }
        });
        if id.index() < source.document.vertex_slots() {
            self.straight.points.set(id.index(), point);
        }
    }

    fn set_edge(&mut self, source: &Source<'_>, id: EdgeId) {
        let Source { document, figure, .. } = *source;
        let mut segment = Segment::zeroed();
        let edge = figure.edge(document, id);
        if edge.is_none() {
            self.curved.remove(id);
        } else if let Some(edge) = edge.filter(|_| figure.is_straight(document, id)) {
            self.curved.remove(id);
            let tube = figure.tube(document, id);
            let radius = tube.own_size.then(|| self.local.length(tube.size / 2.0));
            segment = Segment::new(
                [edge.source.index(), edge.target.index()],
                radius,
                tube.color,
                edge.directed,
            );
        } else {
            self.curved.set(source, id);
        }
        if id.index() < document.edge_slots() {
            self.straight.set_segment(id.index(), segment);
        }
    }
}
