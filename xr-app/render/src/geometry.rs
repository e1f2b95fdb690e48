//! The GPU's copy of a document, which follows its edits.

use std::collections::BTreeMap;

use bytemuck::Zeroable;
use glam::DVec3;
use skein_scene::{Changes, Color, Document, EdgeId, Id, VertexId};

use skein_view::figure::{Figure, Shape};

use crate::batch::{ElementBatch, GpuPoint, GpuSegment};
use crate::culling::RunBounds;
use crate::curved::CurvedEdges;
use crate::source::{GeometrySource, LocalSpace};
use crate::stage::{GroundCache, StageGeometry};
use crate::vulkan::FrameCommands;
use crate::{Result, Shading};

pub(crate) struct DrawingGeometry {
    /// A point for each slot of the vertices and a segment for each slot of the edges. A segment
    /// names its ends, so moving a vertex uploads that vertex alone.
    pub straight: ElementBatch,
    pub point_boxes: RunBounds,
    pub segment_boxes: RunBounds,
    pub curved: CurvedEdges,
    pub stage: StageGeometry,
    /// The vertices that are not spheres.
    pub solids: BTreeMap<VertexId, Shape>,
    pub solids_have_changed: bool,
    pub local: LocalSpace,
    /// No vertex is further from the local origin than this.
    pub reach: f64,
    /// No vertex is further from the local origin, along each axis, than this.
    pub extent: DVec3,
    pub background: Option<Color>,
    ground_cache: GroundCache,
    shading: Shading,
}

impl DrawingGeometry {
    pub fn new(shading: Shading) -> Self {
        Self {
            straight: ElementBatch::new("vertices and straight edges"),
            point_boxes: RunBounds::default(),
            segment_boxes: RunBounds::default(),
            curved: CurvedEdges::new(),
            stage: StageGeometry::new(),
            solids: BTreeMap::new(),
            solids_have_changed: false,
            local: LocalSpace::IDENTITY,
            reach: 0.0,
            extent: DVec3::ZERO,
            background: None,
            ground_cache: GroundCache::default(),
            shading,
        }
    }

    /// Makes the next [`follow`](Self::follow) start from nothing.
    pub fn forget(&mut self) {
        self.ground_cache = GroundCache::default();
    }

    /// Catches up with a document. This costs in step with the `changes`, unless the defaults are
    /// new or most vertices have changed.
    pub fn follow(&mut self, document: &Document, figure: &Figure, changes: &Changes) {
        let is_first = self.ground_cache.is_new();
        if is_first {
            self.straight.resize(0, 0);
            self.curved.clear();
        }
        self.straight.resize(document.vertex_slots(), document.edge_slots());
        let is_rebuilt = self.ground_cache.follow(document, figure, changes);
        if is_rebuilt {
            self.local = LocalSpace::around(document, figure);
            self.straight.default_radius =
                self.local.length(figure.defaults().edge_size / 2.0) as f32;
            (self.reach, self.extent, self.straight.largest_point) = (0.0, DVec3::ZERO, 0.0);
        }
        let source = GeometrySource { document, figure, local: self.local, shading: self.shading };

        let mut edges = changes.edges.clone();
        if is_rebuilt {
            self.solids_have_changed |= !self.solids.is_empty();
            self.solids.clear();
            (0..document.vertex_slots() as u32)
                .for_each(|id| self.set_vertex(&source, VertexId(id)));
            // Curved and sized edges have coordinates or a radius of their own, which the new unit changes.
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
        if is_first || is_rebuilt && figure.resolved().sizes_edges() {
            edges = (0..document.edge_slots() as u32)
                .map(EdgeId)
                .chain(
                    changes.edges.iter().copied().filter(|id| id.index() >= document.edge_slots()),
                )
                .collect();
        }
        edges.iter().for_each(|&id| self.set_edge(&source, id));
        if is_rebuilt {
            self.point_boxes.clear();
            self.segment_boxes.clear();
            self.enclose(0..document.vertex_slots(), 0..document.edge_slots());
        } else {
            self.enclose_changed(&source, &changes.vertices, &edges);
        }

        if is_rebuilt || changes.stage {
            self.background = document.stage().background;
            self.stage.rebuild(&source, self.ground_cache.ground);
        }
    }

    pub fn upload(&mut self, frame: &mut FrameCommands<'_>) -> Result<()> {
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
            if let Some(centre) = straight.points.items()[slot].centre() {
                point_boxes.grow(slot, centre);
            }
        }
        for slot in segments {
            straight.ends(slot).for_each(|end| segment_boxes.grow(slot, end));
        }
    }

    fn enclose_changed(
        &mut self,
        source: &GeometrySource<'_>,
        vertices: &[VertexId],
        edges: &[EdgeId],
    ) {
        let GeometrySource { document, figure, .. } = *source;
        let vertices = vertices.iter().copied().filter(|&id| document.has_vertex(id));
        let incident = vertices.clone().flat_map(|id| document.incident(id));
        let edges = edges.iter().copied().filter(|&id| document.has_edge(id)).chain(incident);
        self.enclose(vertices.clone().map(Id::index), edges.map(Id::index));
        // Any edge may end at a vertex that stands for a group.
        for id in vertices.filter(|&id| figure.resolved().collapsed(id).is_some()) {
            if let Some(centre) = self.straight.points.items()[id.index()].centre() {
                self.segment_boxes.grow_all(centre);
            }
        }
    }

    fn set_vertex(&mut self, source: &GeometrySource<'_>, id: VertexId) {
        let solid = source.figure.solid(source.document, id);
        let shape = solid.map(|solid| solid.shape).filter(|&shape| shape != Shape::Sphere);
        let old = match shape {
            Some(shape) => self.solids.insert(id, shape),
            None => self.solids.remove(&id),
        };
        self.solids_have_changed |= old != shape;
        let point = solid.map_or(GpuPoint::zeroed(), |solid| {
            let centre = self.local.point(solid.centre);
            (self.reach, self.extent) =
                (self.reach.max(centre.length()), self.extent.max(centre.abs()));
            let radius = self.local.length(solid.size / 2.0);
            self.straight.largest_point = self.straight.largest_point.max(radius as f32);
            let point = GpuPoint::sphere(centre, radius, solid.color);
            if shape.is_some() { point.invisible() } else { point }
        });
        if id.index() < source.document.vertex_slots() {
            self.straight.points.set(id.index(), point);
        }
    }

    fn set_edge(&mut self, source: &GeometrySource<'_>, id: EdgeId) {
        let GeometrySource { document, figure, .. } = *source;
        let mut segment = GpuSegment::zeroed();
        let edge = figure.edge(document, id);
        if edge.is_none() {
            self.curved.remove(id);
        } else if let Some(edge) = edge.filter(|_| figure.is_straight(document, id)) {
            self.curved.remove(id);
            let tube = figure.tube(document, id);
            let radius = tube.own_size.then(|| self.local.length(tube.size / 2.0));
            segment = GpuSegment::new(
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
