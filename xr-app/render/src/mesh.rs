//! Triangle meshes, from glTF or from the solids of vertices.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3};
use gltf::buffer::Source;
use skein_view::figure::{Mesh, Shape};

use crate::{Error, Result};

/// Textures are not read. A surface that has one gets this colour, in linear light.
const TEXTURED: [f32; 4] = [0.2, 0.23, 0.3, 1.0];

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct MeshVertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub color: [u8; 4],
}

/// Coloured triangles. A clone shares them, and a renderer uploads them once for all its clones.
#[derive(Clone, Debug, Default)]
pub struct TriangleMesh {
    /// Three for each triangle.
    pub(crate) vertices: Arc<[MeshVertex]>,
}

/// Only a mesh's clones are equal to it.
impl PartialEq for TriangleMesh {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.vertices, &other.vertices)
    }
}

impl TriangleMesh {
    /// A white mesh from the positions and normals of its triangles' corners.
    pub(crate) fn white(corners: impl IntoIterator<Item = (Vec3, Vec3)>) -> Self {
        let vertex = |(position, normal)| MeshVertex { position, normal, color: [255; 4] };
        Self { vertices: corners.into_iter().map(vertex).collect() }
    }

    /// The solid of a vertex, with a diameter of 1.
    pub fn of_shape(shape: Shape) -> Self {
        Self::of_mesh(&shape.mesh())
    }

    /// A white mesh.
    pub fn of_mesh(mesh: &Mesh) -> Self {
        let corners = mesh.triangles.iter().flatten().map(|&corner| corner as usize);
        Self::white(corners.map(|corner| (mesh.positions[corner], mesh.normals[corner])))
    }

    /// Its triangles, for [`from_bytes`](Self::from_bytes) on another machine.
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.vertices)
    }

    /// The mesh that has these [`bytes`](Self::bytes).
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let each = bytes.chunks_exact(size_of::<MeshVertex>());
        Self { vertices: each.map(bytemuck::pod_read_unaligned).collect() }
    }

    /// The unit square in the XY plane.
    pub(crate) fn square() -> Self {
        let (a, b, c, d) = (Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y);
        Self::white([a, b, c, a, c, d].map(|corner| (corner, Vec3::Z)))
    }

    /// The triangles of a binary glTF file's first scene, in their materials' base colours.
    pub fn from_glb(bytes: &[u8]) -> Result<Self> {
        let file =
            gltf::Gltf::from_slice(bytes).map_err(|error| Error::Model(error.to_string()))?;
        let mut vertices = Vec::new();
        let roots = file.scenes().take(1).flat_map(|scene| scene.nodes());
        let mut pending: Vec<_> = roots.map(|node| (node, Mat4::IDENTITY)).collect();
        // A file whose nodes form a cycle would otherwise never end.
        for _ in 0..file.nodes().len() {
            let Some((node, parent)) = pending.pop() else { break };
            let transform = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
            pending.extend(node.children().map(|child| (child, transform)));
            for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
                Self::add(&mut vertices, &primitive, file.blob.as_deref(), transform).ok_or_else(
                    || Error::Model(format!("node {} lacks triangles with normals", node.index())),
                )?;
            }
        }
        Ok(Self { vertices: vertices.into() })
    }

    fn add(
        vertices: &mut Vec<MeshVertex>,
        primitive: &gltf::Primitive<'_>,
        blob: Option<&[u8]>,
        transform: Mat4,
    ) -> Option<()> {
        let reader =
            primitive.reader(|buffer| blob.filter(|_| matches!(buffer.source(), Source::Bin)));
        let corners: Vec<_> = reader.read_positions()?.zip(reader.read_normals()?).collect();
        let indices: Vec<_> = match reader.read_indices() {
            Some(indices) => indices.into_u32().collect(),
            None => (0..corners.len() as u32).collect(),
        };
        let material = primitive.material().pbr_metallic_roughness();
        let is_textured = material.base_color_texture().is_some();
        let linear = if is_textured { TEXTURED } else { material.base_color_factor() };
        let color = linear.map(|channel| (channel.powf(1.0 / 2.2) * 255.0).round() as u8);
        let turn_normal = transform.inverse().transpose();
        for index in indices {
            let &(position, normal) = corners.get(index as usize)?;
            let position = transform.transform_point3(position.into());
            vertices.push(MeshVertex {
                position,
                normal: turn_normal.transform_vector3(normal.into()),
                color,
            });
        }
        (primitive.mode() == gltf::mesh::Mode::Triangles).then_some(())
    }
}
