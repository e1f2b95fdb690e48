//! The GPU's copy of a document.

use std::collections::BTreeMap;
use std::sync::Arc;

use bytemuck::Zeroable;
use glam::DVec3;
use skein_scene::{Changes, Color, Document, EdgeId, Id, VertexId};
use skein_view::figure::{Figure, Finish, Shape};
use skein_view::geometry::Bounds;

use crate::batch::{ElementBatch, GpuPoint, GpuSegment};
use crate::curved::CurvedEdges;
use crate::detail::Importance;
use crate::occlusion::{self, Occlusion};
use crate::source::{GeometrySource, LocalSpace};
use crate::stage::{Measurement, StageGeometry};
use crate::vulkan::{Buffer, FrameCommands};
use crate::{Result, Shading};

/// The edges of a vertex that has more than this are not followed one by one when it moves.
const MAX_FOLLOWED_DEGREE: usize = 20_000;

/// For each shape but the sphere, the vertices that have it.
pub(crate) type SolidLists = Arc<BTreeMap<Shape, Vec<u32>>>;

pub(crate) struct DrawingGeometry {
    /// A point for each slot of the vertices and a segment for each slot of the edges. A segment
    /// names its ends, so moving a vertex uploads that vertex alone.
    pub straight: ElementBatch,
    pub curved: CurvedEdges,
    pub stage: StageGeometry,
    /// The vertices that are not spheres.
    shapes: BTreeMap<VertexId, Shape>,
    pub solids: SolidLists,
    pub local: LocalSpace,
    /// No vertex is further from the local origin than this.
    pub reach: f64,
    /// No vertex is further from the local origin, along each axis, than this.
    pub extent: DVec3,
    pub background: Option<Color>,
    pub finish: Finish,
    /// `None` before the first document.
    measurement: Option<Measurement>,
    /// As they were measured.
    bounds: Option<Bounds>,
    importance: Arc<Importance>,
    occlusion: Occlusion,
    shading: Shading,
}

impl DrawingGeometry {
    pub fn new(shading: Shading) -> Self {
        Self {
            straight: ElementBatch::new("vertices and straight edges"),
            curved: CurvedEdges::new(),
            stage: StageGeometry::new(),
            shapes: BTreeMap::new(),
            solids: SolidLists::default(),
            local: LocalSpace::IDENTITY,
            reach: 0.0,
            extent: DVec3::ZERO,
            background: None,
            finish: Finish::default(),
            measurement: None,
            bounds: None,
            importance: Arc::default(),
            occlusion: Occlusion::default(),
            shading,
        }
    }

    /// Whether these `changes` are too great for an [`update`](Self::update).
    pub fn needs_rebuild(&self, document: &Document, figure: &Figure, changes: &Changes) -> bool {
        self.finish != figure.finish()
            || !self.measurement.is_some_and(|it| it.holds(document, figure, changes))
    }

    /// Takes in all of a document.
    pub fn rebuild(&mut self, document: &Document, figure: &Figure) {
        self.measurement = Some(Measurement::of(document, figure));
        self.finish = figure.finish();
        self.bounds = Bounds::of_drawing(document);
        self.local = LocalSpace::around(self.bounds, figure);
        self.importance = Importance::of(document).into();
        self.occlusion = self.occlusion_in(document, figure);
        (self.reach, self.extent) = (0.0, DVec3::ZERO);
        self.shapes.clear();
        self.curved.clear();
        self.straight.restart(document.vertex_slots(), document.edge_slots());
        self.straight.default_radius = self.local.length(figure.defaults().edge_size / 2.0) as f32;

        let (local, shading, importance) = (self.local, self.shading, &self.importance.clone());
        let source = GeometrySource { document, figure, local, shading, importance };
        for index in 0..document.vertex_slots() {
            self.set_vertex(&source, VertexId::from_index(index));
        }
        for index in 0..document.edge_slots() {
            self.set_edge(&source, EdgeId::from_index(index));
        }
        self.straight.arrange();
        self.curved.batch.arrange();
        self.list_solids();
        self.set_stage(&source);
    }

    /// Follows a document's `changes`, at a cost in step with them and with their vertices' degrees.
    pub fn update(&mut self, document: &Document, figure: &Figure, changes: &Changes) {
        self.straight.grow(document.vertex_slots(), document.edge_slots());
        let (local, shading, importance) = (self.local, self.shading, &self.importance.clone());
        let source = GeometrySource { document, figure, local, shading, importance };

        let mut has_new_shapes = false;
        for &id in &changes.vertices {
            let old = self.shapes.get(&id).copied();
            self.set_vertex(&source, id);
            has_new_shapes |= self.shapes.get(&id) != old.as_ref();
            self.straight.enclose_point(id.index());
        }
        for &id in &changes.edges {
            self.update_edge(&source, id);
        }
        for &id in changes.vertices.iter().filter(|&&id| document.has_vertex(id)) {
            self.follow_edges_of(&source, id);
        }
        if has_new_shapes {
            self.list_solids();
        }
        if changes.stage {
            self.set_stage(&source);
        }
    }

    pub fn upload(&mut self, frame: &mut FrameCommands<'_>, tinted: &Buffer) -> Result<()> {
        self.straight.upload(frame, tinted)?;
        self.curved.batch.upload(frame, tinted)?;
        self.stage.batch.upload(frame, tinted)
    }

    /// Uploads about so many bytes, and says whether what is left is little.
    pub fn upload_part(&mut self, frame: &mut FrameCommands<'_>, mut bytes: usize) -> Result<bool> {
        Ok(self.straight.upload_part(frame, &mut bytes)?
            && self.curved.batch.upload_part(frame, &mut bytes)?)
    }

    fn occlusion_in(&self, document: &Document, figure: &Figure) -> Occlusion {
        if self.shading != Shading::Lit
            || self.finish.is_flat
            || figure.shown().len() < occlusion::MIN_VERTICES
        {
            return Occlusion::default();
        }
        let opaque = figure.solids(document).filter(|(_, solid)| solid.color.is_opaque());
        Occlusion::among(opaque.map(|(_, solid)| {
            (self.local.point(solid.centre).as_vec3(), self.local.length(solid.size / 2.0) as f32)
        }))
    }

    /// Brings the edges along that end at a vertex which may have moved.
    fn follow_edges_of(&mut self, source: &GeometrySource<'_>, id: VertexId) {
        let GeometrySource { document, figure, .. } = *source;
        let is_hub = document.degree(id) > MAX_FOLLOWED_DEGREE;
        // Any edge may end at a vertex that stands for a group.
        if (is_hub || figure.resolved().collapsed(id).is_some())
            && let Some(centre) = self.straight.centre(id.index())
        {
            self.straight.segment_chunks.enclose_everywhere(centre);
        }
        if is_hub && !self.curved.has_any() {
            return;
        }
        for edge in document.incident(id) {
            if self.curved.has_any() && !figure.is_one_tube(document, edge) {
                self.update_edge(source, edge);
            } else {
                self.straight.enclose_segment(edge.index());
            }
        }
    }

    fn update_edge(&mut self, source: &GeometrySource<'_>, id: EdgeId) {
        self.set_edge(source, id);
        self.straight.enclose_segment(id.index());
        self.curved.enclose(id);
    }

    fn set_stage(&mut self, source: &GeometrySource<'_>) {
        self.background = source.document.stage().background;
        self.stage.rebuild(source, self.bounds);
    }

    fn list_solids(&mut self) {
        let mut lists = BTreeMap::<_, Vec<_>>::new();
        self.shapes.iter().for_each(|(id, &shape)| lists.entry(shape).or_default().push(id.0));
        self.solids = lists.into();
    }

    fn set_vertex(&mut self, source: &GeometrySource<'_>, id: VertexId) {
        let GeometrySource { document, figure, importance, .. } = *source;
        let solid = figure.solid(document, id);
        let shape = solid.map(|solid| solid.shape).filter(|&shape| shape != Shape::Sphere);
        match shape {
            Some(shape) => self.shapes.insert(id, shape),
            None => self.shapes.remove(&id),
        };
        let (point, level) = solid.map_or((GpuPoint::zeroed(), 0), |solid| {
            let centre = self.local.point(solid.centre);
            (self.reach, self.extent) =
                (self.reach.max(centre.length()), self.extent.max(centre.abs()));
            let color = self.occlusion.darken(solid.color, centre.as_vec3());
            let point = GpuPoint::sphere(centre, self.local.length(solid.size / 2.0), color);
            let point = if shape.is_some() { point.invisible() } else { point };
            (point, importance.vertex(document, figure, id))
        });
        if id.index() < self.straight.point_count() {
            self.straight.set_point(id.index(), point, level);
        }
    }

    fn set_edge(&mut self, source: &GeometrySource<'_>, id: EdgeId) {
        let GeometrySource { document, figure, importance, .. } = *source;
        let (mut segment, mut level) = (GpuSegment::zeroed(), 0);
        match figure.edge(document, id) {
            None => self.curved.remove(id),
            Some(edge) if figure.is_one_tube(document, id) => {
                self.curved.remove(id);
                let (tube, ends) = (figure.tube(document, id), [edge.source, edge.target]);
                let radius = tube.own_size.then(|| self.local.length(tube.size / 2.0));
                segment = GpuSegment::new(ends.map(Id::index), radius, tube.color, edge.directed);
                level = importance.edge(document, figure, id);
            }
            Some(_) => self.curved.set(source, id),
        }
        if id.index() < self.straight.segment_count() {
            self.straight.set_segment(id.index(), segment, level);
        }
    }
}
