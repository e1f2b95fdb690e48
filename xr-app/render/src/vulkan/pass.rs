//! A render pass that is being recorded.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use bytemuck::Pod;

use super::buffer::Buffer;
use super::commands::{FrameCommands, assert_same_device};
use super::descriptors::DescriptorSet;
use super::frame_slot::{FrameSlot, Uniforms};
use super::image::{Image, ImageSpec, ImageUse};
use super::layouts::{PUSH_CONSTANTS, STAGES, SetKind};
use super::pipeline::{PassFormat, ShaderProgram};
use crate::Result;

/// A software rasteriser is first [handed](FrameSlot::hand_over) so many vertices, which make
/// whole primitives of any kind, and then each time as many as it has had.
const FIRST_HAND_OVER: u32 = 6 * 256;

/// What a pass draws into, with a view for each layer. Old contents are thrown away.
pub(crate) struct Attachments<'a> {
    pub color: &'a Image,
    /// Where a multisampled `color` ends up.
    pub resolved_color: Option<&'a Image>,
    pub depth: Option<&'a Image>,
    /// Where a multisampled `depth` ends up.
    pub resolved_depth: Option<&'a Image>,
    /// `None` if the pass covers every pixel.
    pub clear: Option<[f32; 4]>,
}

impl Attachments<'_> {
    fn images(&self) -> Vec<&Image> {
        let all = [Some(self.color), self.resolved_color, self.depth, self.resolved_depth];
        all.into_iter().flatten().collect()
    }

    /// Panics unless the images can be drawn into together, since the GPU would write past one's end.
    fn assert_alike(&self) {
        let color = self.color.spec();
        let depth =
            ImageSpec { format: self.depth.map_or(color.format, |it| it.spec().format), ..color };
        let is_depth_alike = self.depth.is_none_or(|it| it.spec() == depth && depth.is_depth());
        assert!(!color.is_depth() && is_depth_alike, "the attachments differ from {color:?}");
        for (resolved, drawn) in [(self.resolved_color, color), (self.resolved_depth, depth)] {
            let is_resolve =
                |it: &Image| drawn.samples > 1 && it.spec() == ImageSpec { samples: 1, ..drawn };
            assert!(resolved.is_none_or(is_resolve), "{drawn:?} cannot be resolved there");
        }
        assert!(self.depth.is_some() || self.resolved_depth.is_none());
    }
}

/// The pass ends when this is dropped.
pub(crate) struct Pass<'a> {
    slot: &'a mut FrameSlot,
    format: PassFormat,
    /// A bit for each set that the program reads, or `None` before there is a program.
    needed_sets: Option<u8>,
    bound_sets: u8,
    /// The vertices before the last hand-over, and since.
    vertices: [u32; 2],
    /// Whether the programs that are given from now on leave the clearings out.
    pub clears: bool,
}

impl<'a> Pass<'a> {
    /// Draws every layer with `draw`, which is called once for each of the GPU's view masks.
    pub fn record(
        frame: &mut FrameCommands<'_>,
        to: &Attachments<'_>,
        mut draw: impl FnMut(&mut Pass<'_>) -> Result<()>,
    ) -> Result<()> {
        to.assert_alike();
        frame.finish_copies()?;
        for (index, view_mask) in frame.gpu().view_masks(to.color.spec().layers).enumerate() {
            frame.transition_all(&to.images(), ImageUse::Attachment, index > 0)?;
            draw(&mut Pass::begin(frame.slot()?, to, view_mask))?;
        }
        // A resolve writes depth in the stage of colour, which an OpenXR runtime does not wait for.
        frame.transition_all(to.resolved_depth.as_slice(), ImageUse::Attachment, true)
    }

    fn begin(slot: &'a mut FrameSlot, to: &Attachments<'_>, view_mask: u32) -> Self {
        let clear =
            to.clear.map(|float32| vk::ClearValue { color: vk::ClearColorValue { float32 } });
        let colors = [attachment(to.color, to.resolved_color, clear)];
        let depth =
            to.depth.map(|depth| attachment(depth, to.resolved_depth, Some(Default::default())));
        let depth = depth.unwrap_or_default();
        let spec = to.color.spec();
        let format = PassFormat {
            color: spec.format,
            depth: to.depth.map_or(vk::Format::UNDEFINED, |depth| depth.spec().format),
            samples: spec.samples,
            view_mask,
        };
        let area = vk::Rect2D::from(spec.extent());
        let info = vk::RenderingInfo::default()
            .render_area(area)
            .view_mask(view_mask)
            .color_attachments(&colors)
            .depth_attachment(&depth);
        let [width, height] = spec.size.map(|side| side as f32);
        let viewport = vk::Viewport { width, height, max_depth: 1.0, ..Default::default() };
        let (device, commands) = (&slot.gpu.device.raw, slot.commands);
        // SAFETY: `record` has checked the images, kept them and put them in these layouts, and the
        // borrow of the slot allows one pass.
        unsafe {
            device.cmd_begin_rendering(commands, &info);
            device.cmd_set_viewport(commands, 0, &[viewport]);
            device.cmd_set_scissor(commands, 0, &[area]);
        }
        let (needed_sets, bound_sets, vertices, clears) = Default::default();
        let mut pass = Self { slot, format, needed_sets, bound_sets, vertices, clears };
        pass.push(&[0_u8; PUSH_CONSTANTS as usize]);
        pass
    }

    /// Draws in one tile from now on, of so many `tiles` across and down an image of this `size`.
    pub fn keep_to_tile(&mut self, size: [u32; 2], tiles: [u32; 2], index: u32) {
        let place = [index % tiles[0], index / tiles[0] % tiles[1]];
        let edge = |step| [0, 1].map(|axis| size[axis] * (place[axis] + step) / tiles[axis]);
        let ([left, top], [right, bottom]) = (edge(0), edge(1));
        let extent = vk::Extent2D { width: right - left, height: bottom - top };
        let area = vk::Rect2D { offset: vk::Offset2D { x: left as i32, y: top as i32 }, extent };
        let [x, y, width, height] =
            [left, top, extent.width.max(1), extent.height.max(1)].map(|it| it as f32);
        let viewport = vk::Viewport { x, y, width, height, min_depth: 0.0, max_depth: 1.0 };
        let (device, commands) = (&self.slot.gpu.device.raw, self.slot.commands);
        // SAFETY: a pass is open, and both are dynamic states of every pipeline.
        unsafe {
            device.cmd_set_viewport(commands, 0, &[viewport]);
            device.cmd_set_scissor(commands, 0, &[area]);
        }
    }

    /// Whether its GPU can draw large points.
    pub fn has_sprites(&self) -> bool {
        self.slot.gpu.device.has_sprites
    }

    /// Draws with a program from now on. Its pipeline is built here if it was not built ahead.
    pub fn use_program(&mut self, program: &ShaderProgram) -> Result<()> {
        let program = &program.clearing(self.clears);
        let FrameSlot { gpu, commands, stats, .. } = &mut *self.slot;
        let (pipeline, is_new) = gpu.pipelines().get(&gpu.layouts, program, self.format)?;
        stats.stalls += u32::from(is_new);
        self.needed_sets = Some(program.sets());
        // SAFETY: the pipeline was made for this pass's format, and the slot keeps its `Gpu`.
        unsafe {
            gpu.device.raw.cmd_bind_pipeline(*commands, vk::PipelineBindPoint::GRAPHICS, pipeline)
        };
        Ok(())
    }

    pub fn bind(&mut self, DescriptorSet(set): &DescriptorSet) {
        assert_same_device(set.pool.device(), &self.slot.gpu);
        let is_ready = set.image.as_ref().is_none_or(|it| it.last_use() == ImageUse::Sampled);
        assert!(is_ready, "an image is sampled while it has another use");
        self.slot.keep(set);
        // SAFETY: the set is this GPU's, is kept, and has no dynamic offset.
        unsafe { self.bind_raw(set.kind, set.handle, &[]) };
    }

    pub fn bind_uniforms(&mut self, uniforms: Uniforms) {
        // SAFETY: the set is the slot's own, and each slot's buffer has a block at every such offset.
        unsafe { self.bind_raw(SetKind::View, self.slot.uniform_set, &[uniforms.offset()]) };
    }

    /// # Safety
    /// `set` must be of this `kind` and take these `offsets`, and must outlive the frame.
    unsafe fn bind_raw(&mut self, kind: SetKind, set: vk::DescriptorSet, offsets: &[u32]) {
        let FrameSlot { gpu, commands, .. } = &*self.slot;
        let (point, layout) = (vk::PipelineBindPoint::GRAPHICS, gpu.layouts.pipeline.handle());
        self.bound_sets |= 1 << kind as u8;
        // SAFETY: the caller's promise, and a set's kind is its place in the one pipeline layout.
        unsafe {
            gpu.device.raw.cmd_bind_descriptor_sets(
                *commands,
                point,
                layout,
                kind as u32,
                &[set],
                offsets,
            );
        }
    }

    pub fn push<T: Pod>(&mut self, constants: &T) {
        const { assert!(size_of::<T>() <= PUSH_CONSTANTS as usize && size_of::<T>().is_multiple_of(4)) };
        let FrameSlot { gpu, commands, .. } = &*self.slot;
        let (layout, bytes) = (gpu.layouts.pipeline.handle(), bytemuck::bytes_of(constants));
        // SAFETY: the bytes fit the layout's range.
        unsafe { gpu.device.raw.cmd_push_constants(*commands, layout, STAGES, 0, bytes) };
    }

    /// Draws with the program and the sets that were last given.
    pub fn draw(&mut self, vertices: Range<u32>, instances: Range<u32>) {
        let copies = instances.len() as u32;
        self.in_parts(vertices, copies, |device, commands, first, count| {
            // SAFETY: a pass is open, its program has what it reads, and buffers are read robustly.
            unsafe { device.cmd_draw(commands, count, copies, first, instances.start) };
        });
    }

    /// As [`draw`](Self::draw), for these 32-bit `indices` of a buffer, each plus `base`.
    pub fn draw_indexed(&mut self, Buffer(buffer): &Buffer, indices: Range<u32>, base: u32) {
        assert!(indices.end as usize * size_of::<u32>() <= buffer.size);
        assert!(Arc::ptr_eq(buffer.handle.device(), &self.slot.gpu.device));
        self.slot.keep(buffer);
        let handle = buffer.handle.handle();
        self.in_parts(indices, 1, |device, commands, first, count| {
            // SAFETY: as in `draw`, and the indices lie inside the buffer, which is kept.
            unsafe {
                device.cmd_bind_index_buffer(commands, handle, 0, vk::IndexType::UINT32);
                device.cmd_draw_indexed(commands, count, 1, first, base as i32, 0);
            }
        });
    }

    /// Calls `draw` with the first and the count of each part of some vertices, and makes the
    /// hand-overs between the parts. Panics unless the draw has all that it needs.
    fn in_parts(
        &mut self,
        mut vertices: Range<u32>,
        copies: u32,
        draw: impl Fn(&ash::Device, vk::CommandBuffer, u32, u32),
    ) {
        let is_ready = self.needed_sets.is_some_and(|needed| needed & !self.bound_sets == 0);
        assert!(is_ready, "a draw lacks its program, or a set that its shaders read");
        self.slot.stats.vertices += vertices.len() as u64 * u64::from(copies);
        while !vertices.is_empty() {
            let [before, since] = self.vertices;
            let due = (before / 6 * 6).max(FIRST_HAND_OVER);
            let most = if self.slot.can_hand_over() && copies == 1 { due } else { u32::MAX };
            let count = most.min(vertices.len() as u32);
            draw(&self.slot.gpu.device.raw, self.slot.commands, vertices.start, count);
            vertices.start += count;
            let since = since.saturating_add(count.saturating_mul(copies));
            self.vertices = if since < due {
                [before, since]
            } else {
                // SAFETY: a pass is open.
                unsafe { self.slot.hand_over() };
                [before.saturating_add(since), 0]
            };
        }
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        // SAFETY: this pass is the open one.
        unsafe { self.slot.gpu.device.raw.cmd_end_rendering(self.slot.commands) };
    }
}

fn attachment(
    image: &Image,
    resolved: Option<&Image>,
    clear: Option<vk::ClearValue>,
) -> vk::RenderingAttachmentInfo<'static> {
    let is_kept = image.spec().samples == 1;
    let info = vk::RenderingAttachmentInfo::default()
        .image_view(image.0.view.handle())
        .image_layout(image.0.layout_for(ImageUse::Attachment))
        .load_op(if clear.is_some() {
            vk::AttachmentLoadOp::CLEAR
        } else {
            vk::AttachmentLoadOp::DONT_CARE
        })
        .clear_value(clear.unwrap_or_default())
        .store_op(if is_kept {
            vk::AttachmentStoreOp::STORE
        } else {
            vk::AttachmentStoreOp::DONT_CARE
        });
    let Some(resolved) = resolved else { return info };
    let mode = if image.spec().is_depth() {
        vk::ResolveModeFlags::SAMPLE_ZERO
    } else {
        vk::ResolveModeFlags::AVERAGE
    };
    info.resolve_mode(mode)
        .resolve_image_view(resolved.0.view.handle())
        .resolve_image_layout(resolved.0.layout_for(ImageUse::Attachment))
}
