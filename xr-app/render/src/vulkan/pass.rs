//! A render pass that is being recorded.

use std::cell::Cell;
use std::ops::Range;

use ash::vk;
use bytemuck::Pod;

use super::descriptors::{PUSH_CONSTANTS, STAGES};
use super::{Buffer, Descriptors, Frame, Image, PassFormat, Pipelines, Program, Use};
use crate::Result;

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

/// The pass ends when this is dropped.
pub(crate) struct Pass<'a> {
    device: &'a ash::Device,
    commands: vk::CommandBuffer,
    pipelines: &'a mut Pipelines,
    format: PassFormat,
    drawn: &'a Cell<u64>,
}

impl<'a> Pass<'a> {
    /// Draws every layer with `draw`, in one multiview pass.
    ///
    /// A GPU that gets that wrong is given a pass for each layer.
    pub fn record(
        frame: &mut Frame<'_>,
        pipelines: &mut Pipelines,
        to: &Attachments<'_>,
        mut draw: impl FnMut(&mut Pass<'_>) -> Result<()>,
    ) -> Result<()> {
        let layers = to.color.spec.layers;
        let together = if frame.gpu().misplaces_views() { 1 } else { layers };
        (0..layers).step_by(together as usize).try_for_each(|first| {
            draw(&mut Pass::begin(frame, pipelines, to, ((1 << together) - 1) << first))
        })
    }

    fn begin(
        frame: &'a mut Frame<'_>,
        pipelines: &'a mut Pipelines,
        to: &Attachments<'_>,
        view_mask: u32,
    ) -> Self {
        for image in
            [Some(to.color), to.resolved_color, to.depth, to.resolved_depth].into_iter().flatten()
        {
            if view_mask & 1 != 0 {
                image.discard();
            }
            frame.transition(image, Use::Attachment);
        }
        let clear =
            to.clear.map(|float32| vk::ClearValue { color: vk::ClearColorValue { float32 } });
        let colors = [attachment(to.color, to.resolved_color, clear)];
        let depth =
            to.depth.map(|depth| attachment(depth, to.resolved_depth, Some(Default::default())));
        let depth = depth.unwrap_or_default();
        let spec = to.color.spec;
        let format = PassFormat {
            color: spec.format,
            depth: to.depth.map_or(vk::Format::UNDEFINED, |depth| depth.spec.format),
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
        let (device, commands) = frame.raw();
        // SAFETY: the images are in these layouts, and the borrow of the frame allows one pass.
        unsafe {
            device.cmd_begin_rendering(commands, &info);
            device.cmd_set_viewport(commands, 0, &[viewport]);
            device.cmd_set_scissor(commands, 0, &[area]);
        }
        Self { device, commands, pipelines, format, drawn: frame.drawn() }
    }

    pub fn use_program(&mut self, program: &Program) -> Result<()> {
        let pipeline = self.pipelines.get(program, self.format)?;
        // SAFETY: the pipeline was made for this pass's format.
        unsafe {
            self.device.cmd_bind_pipeline(self.commands, vk::PipelineBindPoint::GRAPHICS, pipeline)
        };
        Ok(())
    }

    pub fn bind(&mut self, set: &Descriptors) {
        let (point, layout) = (vk::PipelineBindPoint::GRAPHICS, *self.pipelines.layouts.pipeline);
        // SAFETY: a set's kind is its place in the one pipeline layout.
        unsafe {
            self.device.cmd_bind_descriptor_sets(
                self.commands,
                point,
                layout,
                set.kind as u32,
                &[set.handle],
                &[],
            );
        }
    }

    pub fn push<T: Pod>(&mut self, constants: &T) {
        const { assert!(size_of::<T>() <= PUSH_CONSTANTS as usize) };
        let (layout, bytes) = (*self.pipelines.layouts.pipeline, bytemuck::bytes_of(constants));
        // SAFETY: the bytes fit the layout's range.
        unsafe { self.device.cmd_push_constants(self.commands, layout, STAGES, 0, bytes) };
    }

    /// Draws with the program and sets that were last given. The ranges lie within their buffers.
    pub fn draw(&mut self, vertices: Range<u32>, instances: Range<u32>) {
        let (count, copies) = (vertices.len() as u32, instances.len() as u32);
        self.drawn.update(|drawn| drawn + u64::from(count) * u64::from(copies));
        // SAFETY: a pass is open, and the caller has bound what its program reads.
        unsafe {
            self.device.cmd_draw(self.commands, count, copies, vertices.start, instances.start)
        };
    }

    /// As [`draw`](Self::draw), for these 32-bit `indices` of a buffer, each plus `base`.
    pub fn draw_indexed(&mut self, buffer: &Buffer, indices: Range<u32>, base: u32) {
        assert!(indices.end as usize * size_of::<u32>() <= buffer.size());
        self.drawn.update(|drawn| drawn + indices.len() as u64);
        // SAFETY: as in `draw`, and the indices lie inside the buffer.
        unsafe {
            self.device.cmd_bind_index_buffer(
                self.commands,
                *buffer.handle,
                0,
                vk::IndexType::UINT32,
            );
            self.device.cmd_draw_indexed(
                self.commands,
                indices.len() as u32,
                1,
                indices.start,
                base as i32,
                0,
            );
        }
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        // SAFETY: this pass is the open one.
        unsafe { self.device.cmd_end_rendering(self.commands) };
    }
}

fn attachment(
    image: &Image,
    resolved: Option<&Image>,
    clear: Option<vk::ClearValue>,
) -> vk::RenderingAttachmentInfo<'static> {
    let is_kept = image.spec.samples == 1;
    let info = vk::RenderingAttachmentInfo::default()
        .image_view(*image.view)
        .image_layout(image.layout.get())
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
    let mode = if image.spec.is_depth() {
        vk::ResolveModeFlags::SAMPLE_ZERO
    } else {
        vk::ResolveModeFlags::AVERAGE
    };
    info.resolve_mode(mode)
        .resolve_image_view(*resolved.view)
        .resolve_image_layout(resolved.layout.get())
}
