//! One projector's warp, as the GPU has it.

use std::ops::Range;
use std::sync::Arc;

use glam::DVec2;
use skein_space::{EyeView, LightMap, RoomPoint, Warp, WarpPoint};

use crate::Result;
use crate::vulkan::{Buffer, DescriptorSet, FrameCommands, GpuVec, SetKind};

/// A side without a blend has one of this width, which leaves all beyond the picture black.
const NO_BLEND: f64 = 1e-6;
const FULL_LIGHT: [[u16; 2]; 3] = [[u16::MAX, 0]; 3];

/// The buffers of a [`Warp`].
pub struct WarpBuffers {
    vertices: GpuVec<WarpVertex>,
    indices: GpuVec<u32>,
    map: GpuVec<[[u16; 2]; 3]>,
    set: Option<DescriptorSet>,
    /// What they hold, and how many of its indices are of triangles at full light, which come first.
    held: Option<(Arc<Warp>, u32)>,
}

/// See `Light` in `compose.wgsl`.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct LightConstants {
    pub steepness: [f32; 4],
    pub map_size: [u32; 2],
    pub gamma: f32,
    pub black_level: f32,
}

pub(crate) struct UploadedWarp<'a> {
    pub set: &'a DescriptorSet,
    pub indices: &'a Buffer,
    /// The triangles at full light, and the others.
    pub parts: [Range<u32>; 2],
    pub light: LightConstants,
    /// Whether every pixel needs the map or the black level.
    pub is_lifted: bool,
    /// The left, top, right and bottom of a rectangle that needs no clearing.
    pub covered: Option<[f32; 4]>,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct WarpVertex {
    output: [f32; 4],
    pictures: [[f32; 2]; 2],
    shade: [f32; 4],
}

impl Default for WarpBuffers {
    fn default() -> Self {
        let (vertices, indices) = (GpuVec::new("warp vertices"), GpuVec::new("warp indices"));
        Self { vertices, indices, map: GpuVec::new("light map"), set: None, held: None }
    }
}

impl WarpBuffers {
    /// Makes them hold `warp`, for pictures that are drawn with these `eyes`.
    pub fn update(
        &mut self,
        frame: &mut FrameCommands<'_>,
        warp: &Arc<Warp>,
        eyes: &[EyeView],
    ) -> Result<()> {
        let old = self.held.take();
        let is_new = old.as_ref().is_none_or(|(old, _)| !Arc::ptr_eq(old, warp));
        if is_new || warp.points.first().is_some_and(|point| point.surface.is_some()) {
            self.vertices
                .replace(&Vec::from_iter(warp.points.iter().map(|point| vertex(point, eyes))));
        }
        let map = |warp: &Warp| warp.light.as_ref().map(Arc::<LightMap>::as_ptr);
        if old.as_ref().is_none_or(|(old, _)| map(old) != map(warp)) {
            self.map.replace(warp.light.as_ref().map_or(&[FULL_LIGHT], |map| &map.pixels));
        }
        let plain = old.filter(|_| !is_new).map_or_else(|| self.sort(warp), |(_, plain)| plain);
        self.indices.upload(frame)?;
        let buffers = [self.vertices.upload(frame)?, self.map.upload(frame)?];
        DescriptorSet::update(&mut self.set, frame.gpu(), SetKind::Geometry, &buffers)?;
        self.held = Some((warp.clone(), plain));
        Ok(())
    }

    pub(crate) fn uploaded(&self) -> Option<UploadedWarp<'_>> {
        let (warp, plain) = self.held.as_ref()?;
        let light = LightConstants {
            steepness: warp.blend.map(|width| width.max(NO_BLEND).recip() as f32),
            map_size: warp.light.as_ref().map_or([1; 2], |map| map.size),
            gamma: warp.gamma as f32,
            black_level: warp.black_level as f32,
        };
        Some(UploadedWarp {
            set: self.set.as_ref()?,
            indices: self.indices.buffer()?,
            parts: [0..*plain, *plain..self.indices.items().len() as u32],
            light,
            is_lifted: warp.light.is_some() || warp.black_level > 0.0,
            covered: warp
                .covered
                .map(|[from, to]| [from.x, from.y, to.x, to.y].map(|it| it as f32)),
        })
    }

    /// Puts the triangles that need no arithmetic on their light first, and counts their indices.
    fn sort(&mut self, warp: &Warp) -> u32 {
        let [left, right, top, bottom] = warp.blend.map(|width| width - 1e-9);
        let (least, most) = (DVec2::new(left, top), 1.0 - DVec2::new(right, bottom));
        let is_full = |&index: &u32| {
            let WarpPoint { picture, gain, .. } = warp.points[index as usize];
            gain == 1.0 && picture.cmpge(least).all() && picture.cmple(most).all()
        };
        let (plain, dimmed): (Vec<[u32; 3]>, Vec<_>) =
            warp.triangles.iter().partition(|it| it.iter().all(is_full));
        self.indices.replace([&plain[..], &dimmed].concat().as_flattened());
        3 * plain.len() as u32
    }
}

fn vertex(
    &WarpPoint { output, picture, surface, gain }: &WarpPoint,
    eyes: &[EyeView],
) -> WarpVertex {
    let seen = |eye: Option<&EyeView>| eye?.project(RoomPoint(surface?));
    WarpVertex {
        output: [2.0 * output.x - output.z, output.z - 2.0 * output.y, 0.0, output.z]
            .map(|it| it as f32),
        pictures: [eyes.first(), eyes.last()]
            .map(|eye| seen(eye).unwrap_or(picture).as_vec2().to_array()),
        shade: [picture.x, picture.y, gain, 0.0].map(|it| it as f32),
    }
}
