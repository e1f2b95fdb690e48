//! Meshes, planes, and vertices that are not spheres.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use skein_view::figure::Shape;

use super::ElementConstants;
use super::impostors::VisibleBatch;
use crate::geometry::SolidLists;
use crate::mesh::MeshVertex;
use crate::vulkan::{
    DepthMode, DescriptorSet, FrameCommands, GpuVec, Pass, SetKind, ShaderProgram, Topology,
    shaders,
};
use crate::{MeshInstance, Result, TriangleMesh, view};

const SOLIDS: ShaderProgram = ShaderProgram::new(
    (shaders::SOLID_VERTEX, shaders::OPAQUE_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
const OPAQUE: ShaderProgram = ShaderProgram::new(
    (shaders::MODEL_VERTEX, shaders::OPAQUE_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
const TRANSLUCENT: ShaderProgram = ShaderProgram::new(
    (shaders::MODEL_VERTEX, shaders::TRANSLUCENT_FRAGMENT),
    Topology::Triangles,
    DepthMode::Translucent,
);
const OUTLINE: ShaderProgram = ShaderProgram::new(
    (shaders::MODEL_VERTEX, shaders::OUTLINE_FRAGMENT),
    Topology::Triangles,
    DepthMode::Translucent,
);
pub(crate) const PROGRAMS: &[ShaderProgram] = &[SOLIDS, OPAQUE, TRANSLUCENT, OUTLINE];

pub(crate) struct MeshPass {
    /// `None` until the first upload.
    set: Option<DescriptorSet>,
    vertices: GpuVec<MeshVertex>,
    /// The vertices of the graph that are solids, by shape.
    instances: GpuVec<u32>,
    /// The meshes that this frame draws, each with its run of `vertices`.
    held: Vec<(TriangleMesh, Range<u32>)>,
    /// The unit square in the XY plane.
    pub square: TriangleMesh,
    shapes: BTreeMap<Shape, TriangleMesh>,
    /// Each shape in use, and its run of `instances`.
    solids: Vec<(TriangleMesh, Range<u32>)>,
    /// What `instances` was made from.
    lists: SolidLists,
}

impl MeshPass {
    pub fn new() -> Self {
        let (vertices, instances) = (GpuVec::new("meshes"), GpuVec::new("solids"));
        let (set, held, shapes, solids, lists) = Default::default();
        Self {
            set,
            vertices,
            instances,
            held,
            square: TriangleMesh::square(),
            shapes,
            solids,
            lists,
        }
    }

    pub fn set_solids(&mut self, lists: &SolidLists) {
        if Arc::ptr_eq(&self.lists, lists) {
            return;
        }
        self.solids.clear();
        let mut instances = Vec::new();
        for (&shape, vertices) in lists.iter() {
            let start = instances.len() as u32;
            instances.extend_from_slice(vertices);
            let mesh = self.shapes.entry(shape).or_insert_with(|| TriangleMesh::of_shape(shape));
            self.solids.push((mesh.clone(), start..instances.len() as u32));
        }
        self.instances.replace(&instances);
        self.lists = lists.clone();
    }

    /// Holds the meshes that are `placed` beside its own, and lets go of any other.
    pub fn upload(&mut self, frame: &mut FrameCommands<'_>, placed: &[MeshInstance]) -> Result<()> {
        let mut wanted = vec![&self.square];
        for mesh in self.solids.iter().map(|it| &it.0).chain(placed.iter().map(|it| &it.mesh)) {
            if !wanted.contains(&mesh) {
                wanted.push(mesh);
            }
        }
        if !wanted.iter().copied().eq(self.held.iter().map(|it| &it.0)) {
            let mut vertices = Vec::new();
            let hold = |mesh: &TriangleMesh| {
                let start = vertices.len() as u32;
                vertices.extend_from_slice(&mesh.vertices);
                (mesh.clone(), start..vertices.len() as u32)
            };
            self.held = wanted.into_iter().map(hold).collect();
            self.vertices.replace(&vertices);
        }
        let buffers = [self.vertices.upload(frame)?, self.instances.upload(frame)?];
        DescriptorSet::update(&mut self.set, frame.gpu(), SetKind::Geometry, &buffers)
    }

    fn run(&self, mesh: &TriangleMesh) -> Range<u32> {
        self.held.iter().find(|it| it.0 == *mesh).map_or(0..0, |it| it.1.clone())
    }

    /// Draws the solids at the points of `vertices`.
    pub fn draw_solids(&self, pass: &mut Pass<'_>, vertices: &VisibleBatch<'_>) -> Result<()> {
        let Some(own) = &self.set else { return Ok(()) };
        for (mesh, instances) in &self.solids {
            pass.use_program(&SOLIDS)?;
            vertices.bind(pass);
            pass.bind(own);
            pass.draw(self.run(mesh), instances.clone());
        }
        Ok(())
    }

    /// Draws a mesh. If its tint is translucent, this follows all that is opaque.
    pub fn draw(
        &self,
        pass: &mut Pass<'_>,
        &MeshInstance { ref mesh, transform, tint, is_outline }: &MeshInstance,
    ) -> Result<()> {
        let Some(set) = &self.set else { return Ok(()) };
        pass.use_program(match (is_outline, tint.is_opaque()) {
            (true, _) => &OUTLINE,
            (false, true) => &OPAQUE,
            (false, false) => &TRANSLUCENT,
        })?;
        pass.bind(set);
        pass.push(&ElementConstants {
            rows: view::rows(transform),
            tint: tint.linear(),
            ..Default::default()
        });
        pass.draw(self.run(mesh), 0..1);
        Ok(())
    }
}
