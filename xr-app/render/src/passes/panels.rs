//! What `egui` paints, drawn straight onto planes in the room, so that it is sharp in each eye.

use std::collections::HashMap;
use std::ops::Range;

use ash::vk;
use bytemuck::{Pod, Zeroable};
use egui::epaint::{ImageDelta, Primitive};
use egui::{ImageData, TextureId, TexturesDelta};
use glam::Vec4;

use crate::vulkan::{
    DepthMode, DescriptorSet, FrameCommands, GpuVec, Image, ImageSpec, Pass, SetKind,
    ShaderProgram, Topology, shaders,
};
use crate::{FrameScene, Result};

const ON_TOP: ShaderProgram = ShaderProgram::new(
    (shaders::PANEL_VERTEX, shaders::PANEL_FRAGMENT),
    Topology::Triangles,
    DepthMode::Overlay,
);
const OCCLUDED: ShaderProgram = ShaderProgram::new(
    (shaders::PANEL_VERTEX, shaders::PANEL_FRAGMENT),
    Topology::Triangles,
    DepthMode::Translucent,
);
pub(crate) const PROGRAMS: &[ShaderProgram] = &[ON_TOP, OCCLUDED];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct PanelVertex {
    place: [f32; 2],
    uv: [f32; 2],
    color: [u8; 4],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct PanelConstants {
    corner: Vec4,
    steps: [Vec4; 2],
    clip: [f32; 4],
}

struct DrawCall {
    constants: PanelConstants,
    texture: TextureId,
    is_occluded: bool,
    is_backdrop: bool,
    indices: Range<u32>,
    first_vertex: u32,
}

struct Texture {
    set: DescriptorSet,
    image: Image,
}

pub(crate) struct PanelPass {
    /// `None` until the first upload.
    set: Option<DescriptorSet>,
    vertices: GpuVec<PanelVertex>,
    indices: GpuVec<u32>,
    textures: HashMap<TextureId, Texture>,
    /// Textures that `egui` has given up, but that this frame may still draw with.
    stale: Vec<TextureId>,
    calls: Vec<DrawCall>,
}

impl PanelPass {
    pub fn new() -> Self {
        let (vertices, indices) = (GpuVec::new("panel vertices"), GpuVec::new("panel indices"));
        let (set, textures, stale, calls) = Default::default();
        Self { set, vertices, indices, textures, stale, calls }
    }

    pub fn update_textures(
        &mut self,
        frame: &mut FrameCommands<'_>,
        delta: &TexturesDelta,
    ) -> Result<()> {
        for id in std::mem::replace(&mut self.stale, delta.free.iter().copied().collect()) {
            self.textures.remove(&id);
        }
        for (&id, changes) in &delta.set {
            changes.iter().try_for_each(|change| self.update_texture(frame, id, change))?;
        }
        Ok(())
    }

    fn update_texture(
        &mut self,
        frame: &mut FrameCommands<'_>,
        id: TextureId,
        change: &ImageDelta,
    ) -> Result<()> {
        let ImageData::Color(pixels) = &change.image;
        let size = change.image.resolution().map(|side| side as u32);
        if change.is_whole() {
            // Not sRGB: the shader multiplies as `egui` expects, and only then takes the gamma out.
            let spec = ImageSpec { format: vk::Format::R8G8B8A8_UNORM, ..ImageSpec::color(size) };
            let image = Image::new(frame.gpu(), "panel texture", spec)?;
            let set = DescriptorSet::of_texture(frame.gpu(), &image)?;
            self.textures.insert(id, Texture { set, image });
        }
        let Some(texture) = self.textures.get(&id) else { return Ok(()) };
        let corner = change.pos.unwrap_or_default().map(|side| side as u32);
        let bytes: Vec<u8> = pixels.pixels().iter().flat_map(egui::Color32::to_array).collect();
        frame.upload_pixels(&texture.image, corner, size, &bytes)
    }

    pub fn upload(&mut self, frame: &mut FrameCommands<'_>, scene: &FrameScene) -> Result<()> {
        let mut vertices = Vec::with_capacity(self.vertices.items().len());
        let mut indices = Vec::with_capacity(self.indices.items().len());
        self.calls.clear();
        let panels = scene.panels.iter().enumerate();
        for ((index, panel), painted) in
            panels.flat_map(|it| it.1.primitives.iter().map(move |each| (it, each)))
        {
            let Primitive::Mesh(mesh) = &painted.primitive else { continue };
            let (clip, start) = (painted.clip_rect, indices.len() as u32);
            indices.extend_from_slice(&mesh.indices);
            self.calls.push(DrawCall {
                constants: PanelConstants {
                    corner: panel.corner.position.as_vec3().extend(1.0),
                    steps: panel.steps().map(|step| step.as_vec3().extend(0.0)),
                    clip: [clip.min.x, clip.min.y, clip.max.x, clip.max.y],
                },
                texture: mesh.texture_id,
                is_occluded: panel.is_occluded,
                is_backdrop: index < scene.backdrops,
                indices: start..indices.len() as u32,
                first_vertex: vertices.len() as u32,
            });
            vertices.extend(mesh.vertices.iter().map(|vertex| PanelVertex {
                place: vertex.pos.into(),
                uv: vertex.uv.into(),
                color: vertex.color.to_array(),
            }));
        }
        self.vertices.replace(&vertices);
        self.indices.replace(&indices);
        let buffers = [self.vertices.upload(frame)?, self.indices.upload(frame)?];
        DescriptorSet::update(&mut self.set, frame.gpu(), SetKind::Geometry, &buffers)
    }

    /// Draws the backdrop, or all other panels.
    pub fn draw(&self, pass: &mut Pass<'_>, is_backdrop: bool) -> Result<()> {
        let (Some(set), Some(indices)) = (&self.set, self.indices.buffer()) else { return Ok(()) };
        let mut last = None;
        for call in self.calls.iter().filter(|call| call.is_backdrop == is_backdrop) {
            let Some(texture) = self.textures.get(&call.texture) else { continue };
            let state = (call.is_occluded, call.texture);
            if last.replace(state) != Some(state) {
                pass.use_program(if call.is_occluded { &OCCLUDED } else { &ON_TOP })?;
                pass.bind(set);
                pass.bind(&texture.set);
            }
            pass.push(&call.constants);
            pass.draw_indexed(indices, call.indices.clone(), call.first_vertex);
        }
        Ok(())
    }
}
