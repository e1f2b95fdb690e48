//! Models, planes, and vertices that are not spheres.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use glam::DAffine3;
use skein_scene::{Color, VertexId};
use skein_view::figure::Shape;

use super::{Constants, program};
use crate::batch::Batch;
use crate::model::MeshVertex;
use crate::vulkan::{Binding, Descriptors, Frame, Layouts, Mirrored, Pass, Program, Set};
use crate::{Model, PlacedModel, Result, view};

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
    /// The models that this frame draws, each with its run of `vertices`.
    held: Vec<(Model, Range<u32>)>,
    /// The unit square in the XY plane.
    pub square: Model,
    shapes: BTreeMap<Shape, Model>,
    /// Each shape in use, and its run of `instances`.
    solids: Vec<(Model, Range<u32>)>,
}

impl Meshes {
    pub fn new(layouts: &Arc<Layouts>) -> Result<Self> {
        let vertices = Mirrored::new(&layouts.gpu, "meshes")?;
        let instances = Mirrored::new(&layouts.gpu, "solids")?;
        let buffers = Binding::Buffers(&[vertices.buffer(), instances.buffer()]);
        let set = Descriptors::new(layouts, Set::Geometry, buffers)?;
        let (held, shapes, solids) = Default::default();
        Ok(Self { set, vertices, instances, held, square: Model::square(), shapes, solids })
    }

    pub fn set_solids(&mut self, solids: &BTreeMap<VertexId, Shape>) {
        let mut by_shape: Vec<_> = solids.iter().map(|(id, &shape)| (shape, id.0)).collect();
        by_shape.sort_unstable();
        self.instances.replace(&by_shape.iter().map(|&(_, id)| id).collect::<Vec<_>>());
        self.solids.clear();
        let mut start = 0;
        for alike in by_shape.chunk_by(|left, right| left.0 == right.0) {
            let (shape, end) = (alike[0].0, start + alike.len() as u32);
            let model = self.shapes.entry(shape).or_insert_with(|| Model::of_shape(shape));
            self.solids.push((model.clone(), start..end));
            start = end;
        }
    }

    /// Holds the models that are `placed` beside its own, and lets go of any other.
    pub fn upload(&mut self, frame: &mut Frame<'_>, placed: &[PlacedModel]) -> Result<()> {
        let mut wanted = vec![&self.square];
        for model in self.solids.iter().map(|it| &it.0).chain(placed.iter().map(|it| &it.model)) {
            if !wanted.contains(&model) {
                wanted.push(model);
            }
        }
        if !wanted.iter().copied().eq(self.held.iter().map(|it| &it.0)) {
            let mut vertices = Vec::new();
            let hold = |model: &Model| {
                let start = vertices.len() as u32;
                vertices.extend_from_slice(&model.vertices);
                (model.clone(), start..vertices.len() as u32)
            };
            self.held = wanted.into_iter().map(hold).collect();
            self.vertices.replace(&vertices);
        }
        self.vertices.upload(frame)?;
        self.instances.upload(frame)?;
        self.set.point_to(Binding::Buffers(&[self.vertices.buffer(), self.instances.buffer()]));
        Ok(())
    }

    fn run(&self, model: &Model) -> Range<u32> {
        self.held.iter().find(|it| it.0 == *model).map_or(0..0, |it| it.1.clone())
    }

    /// Draws the solids at the points of `vertices`.
    pub fn draw_solids(&self, pass: &mut Pass<'_>, vertices: &Batch) -> Result<()> {
        for (model, instances) in &self.solids {
            pass.use_program(&SOLIDS)?;
            pass.bind(&vertices.set);
            pass.bind(&self.set);
            pass.draw(self.run(model), instances.clone());
        }
        Ok(())
    }

    /// Draws a model. If `tint` is translucent, this follows all that is opaque.
    pub fn draw(
        &self,
        pass: &mut Pass<'_>,
        model: &Model,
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
        pass.draw(self.run(model), 0..1);
        Ok(())
    }
}
