//! Models, planes, and vertices that are not spheres.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use glam::DAffine3;
use skein_scene::figure::Shape;
use skein_scene::{Color, VertexId};

use super::{Constants, program};
use crate::batch::Batch;
use crate::model::MeshVertex;
use crate::vulkan::{Binding, Descriptors, Frame, Layouts, Mirrored, Pass, Program, Set};
use crate::{Model, ModelId, Result, view};

const SOLIDS: Program =
    program!("meshes", c"solid_vertex", c"opaque_fragment", TRIANGLE_LIST, Opaque);
const OPAQUE: Program =
    program!("meshes", c"model_vertex", c"opaque_fragment", TRIANGLE_LIST, Opaque);
const TRANSLUCENT: Program =
    program!("meshes", c"model_vertex", c"translucent_fragment", TRIANGLE_LIST, Translucent);

pub(crate) struct Meshes {
    set: Descriptors,
    vertices: Mirrored<MeshVertex>,
    /// The vertices of the graph that are solids, by shape.
    instances: Mirrored<u32>,
    /// Each model's run of `vertices`.
    models: Vec<Range<u32>>,
    shapes: BTreeMap<Shape, ModelId>,
    /// Each shape in use, and its run of `instances`.
    solids: Vec<(ModelId, Range<u32>)>,
}

impl Meshes {
    /// The unit square in the XY plane.
    pub const SQUARE: ModelId = ModelId(0);

    pub fn new(layouts: &Arc<Layouts>) -> Result<Self> {
        let vertices = Mirrored::new(&layouts.gpu, "meshes")?;
        let instances = Mirrored::new(&layouts.gpu, "solids")?;
        let buffers = Binding::Buffers(&[vertices.buffer(), instances.buffer()]);
        let set = Descriptors::new(layouts, Set::Geometry, buffers)?;
        let (models, shapes, solids) = Default::default();
        let mut meshes = Self { set, vertices, instances, models, shapes, solids };
        meshes.add(&Model::square());
        Ok(meshes)
    }

    pub fn add(&mut self, model: &Model) -> ModelId {
        let start = self.vertices.items().len();
        self.vertices.replace(&[self.vertices.items(), &model.vertices].concat());
        self.models.push(start as u32..self.vertices.items().len() as u32);
        ModelId(self.models.len() - 1)
    }

    pub fn replace(&mut self, id: ModelId, model: &Model) {
        assert_eq!(self.models[id.0].len(), model.vertices.len());
        for (index, &vertex) in self.models[id.0].clone().zip(&model.vertices) {
            self.vertices.set(index as usize, vertex);
        }
    }

    /// The model of a shape, with a diameter of 1.
    pub fn shape(&mut self, shape: Shape) -> ModelId {
        if !self.shapes.contains_key(&shape) {
            let model = self.add(&Model::of_shape(shape));
            self.shapes.insert(shape, model);
        }
        self.shapes[&shape]
    }

    pub fn set_solids(&mut self, solids: &BTreeMap<VertexId, Shape>) {
        let mut by_shape: Vec<_> = solids.iter().map(|(id, &shape)| (shape, id.0)).collect();
        by_shape.sort_unstable();
        self.instances.replace(&by_shape.iter().map(|&(_, id)| id).collect::<Vec<_>>());
        self.solids.clear();
        let mut start = 0;
        for alike in by_shape.chunk_by(|left, right| left.0 == right.0) {
            let (model, end) = (self.shape(alike[0].0), start + alike.len() as u32);
            self.solids.push((model, start..end));
            start = end;
        }
    }

    pub fn upload(&mut self, frame: &mut Frame<'_>) -> Result<()> {
        self.vertices.upload(frame)?;
        self.instances.upload(frame)?;
        self.set.point_to(Binding::Buffers(&[self.vertices.buffer(), self.instances.buffer()]));
        Ok(())
    }

    /// Draws the solids at the points of `vertices`.
    pub fn draw_solids(&self, pass: &mut Pass<'_>, vertices: &Batch) -> Result<()> {
        for (model, instances) in &self.solids {
            pass.use_program(&SOLIDS)?;
            pass.bind(&vertices.set);
            pass.bind(&self.set);
            pass.draw(self.models[model.0].clone(), instances.clone());
        }
        Ok(())
    }

    /// Draws a model. If `tint` is translucent, this follows all that is opaque.
    pub fn draw(
        &self,
        pass: &mut Pass<'_>,
        model: ModelId,
        transform: DAffine3,
        tint: Color,
    ) -> Result<()> {
        pass.use_program(if tint.is_opaque() { &OPAQUE } else { &TRANSLUCENT })?;
        pass.bind(&self.set);
        pass.push(&Constants {
            rows: view::rows(transform),
            tint: tint.linear(),
            ..Default::default()
        });
        pass.draw(self.models[model.0].clone(), 0..1);
        Ok(())
    }
}
