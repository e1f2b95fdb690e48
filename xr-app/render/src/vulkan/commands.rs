//! Recording and submitting a frame.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use ash::vk::{self, AccessFlags2 as Access, PipelineStageFlags2 as Stage};
use bytemuck::Pod;

use super::buffer::{Buffer, RawBuffer, ReadbackBuffer};
use super::device::Device;
use super::frame_slot::{FrameSlot, FrameStats, STAGING_BYTES, UNIFORM_BYTES, Uniforms};
use super::gpu::Gpu;
use super::image::{Image, ImageUse};
use crate::Result;

/// The stages and accesses by which passes read buffers.
const DRAWING: (Stage, Access) = (
    Stage::from_raw(
        Stage::INDEX_INPUT.as_raw()
            | Stage::VERTEX_SHADER.as_raw()
            | Stage::FRAGMENT_SHADER.as_raw(),
    ),
    Access::from_raw(
        Access::INDEX_READ.as_raw()
            | Access::SHADER_STORAGE_READ.as_raw()
            | Access::SHADER_SAMPLED_READ.as_raw(),
    ),
);
const COPY_WRITE: (Stage, Access) = (Stage::COPY, Access::TRANSFER_WRITE);
const COPY_ANY: (Stage, Access) = (
    Stage::COPY,
    Access::from_raw(Access::TRANSFER_READ.as_raw() | Access::TRANSFER_WRITE.as_raw()),
);

/// A frame that is being recorded. Dropping it submits what it has, as that has already been counted on.
pub struct FrameCommands<'a> {
    /// `None` once the frame has been submitted, or has failed.
    slot: Option<&'a mut FrameSlot>,
    gpu: Arc<Gpu>,
    /// The timeline's value after the frame before.
    previous: Option<u64>,
    /// The buffers that copies have named since the last barrier.
    copied: Vec<vk::Buffer>,
}

/// A frame that the GPU has been given.
pub struct SubmittedFrame<'a>(&'a mut FrameSlot);

impl SubmittedFrame<'_> {
    /// Waits until the GPU has finished it.
    pub fn wait(self) -> Result<FrameStats> {
        self.0.wait()
    }
}

impl<'a> FrameCommands<'a> {
    pub(super) fn begin(
        slot: &'a mut FrameSlot,
        number: u64,
        previous: Option<u64>,
    ) -> Result<Self> {
        let gpu = slot.gpu.clone();
        let was_recording = gpu.device.is_recording.swap(true, Ordering::Acquire);
        assert!(!was_recording, "a GPU records one frame at a time");
        let mut frame = Self { slot: None, gpu, previous, copied: Vec::new() };
        slot.begin(number)?;
        frame.slot = Some(slot);
        Ok(frame)
    }

    /// The GPU that it is for.
    pub fn gpu(&self) -> &Arc<Gpu> {
        &self.gpu
    }

    /// Waits until the GPU has finished the frame before, so that this one will start at once.
    pub fn wait_for_previous(&self) -> Result<()> {
        self.previous.map_or(Ok(()), |value| self.gpu.device.wait_for(value))
    }

    /// Submits a frame that goes to no window.
    pub fn submit(self) -> Result<SubmittedFrame<'a>> {
        // SAFETY: there are no semaphores.
        unsafe { self.submit_signalling(&[]) }
    }

    /// # Safety
    /// The semaphores must be unsignalled, and be kept by this frame.
    pub(super) unsafe fn submit_signalling(
        mut self,
        signals: &[vk::Semaphore],
    ) -> Result<SubmittedFrame<'a>> {
        self.finish_copies()?;
        let slot = self.slot.take().ok_or(vk::Result::ERROR_DEVICE_LOST)?;
        // SAFETY: a pass borrows the frame, so none is open, and each command kept what it names.
        unsafe { slot.submit(signals) }?;
        Ok(SubmittedFrame(slot))
    }

    /// The slot, whose command buffer is being recorded.
    pub(super) fn slot(&mut self) -> Result<&mut FrameSlot> {
        Ok(self.slot.as_deref_mut().ok_or(vk::Result::ERROR_DEVICE_LOST)?)
    }

    /// Gives passes of this frame a block of uniforms.
    pub(crate) fn push_uniforms<T: Pod>(&mut self, block: &T) -> Result<Uniforms> {
        const { assert!(size_of::<T>() <= UNIFORM_BYTES) };
        self.slot()?.push_uniforms(bytemuck::bytes_of(block))
    }

    /// Copies each part's bytes to its offset in a buffer. The offsets must rise, without overlap.
    /// If the staging buffer fills up, this waits for the GPU to empty it.
    pub(crate) fn upload<'b>(
        &mut self,
        Buffer(to): &Buffer,
        parts: impl IntoIterator<Item = (usize, &'b [u8])>,
    ) -> Result<()> {
        let (mut regions, mut staging, mut end) = (Vec::new(), vk::Buffer::null(), 0);
        for (mut offset, mut bytes) in parts {
            assert!(end <= offset && offset <= to.size && bytes.len() <= to.size - offset);
            end = offset + bytes.len();
            while !bytes.is_empty() {
                if self.slot()?.staging_room() == 0 {
                    self.copy(staging, to, &std::mem::take(&mut regions))?;
                    self.flush()?;
                }
                let slot = self.slot()?;
                let (piece, rest) = bytes.split_at(bytes.len().min(slot.staging_room()));
                let (buffer, src_offset) = slot.stage(piece);
                let (dst_offset, size) = (offset as u64, piece.len() as u64);
                regions.push(vk::BufferCopy { src_offset, dst_offset, size });
                (staging, offset, bytes) = (buffer, offset + piece.len(), rest);
            }
        }
        self.copy(staging, to, &regions)
    }

    /// Copies all of a buffer to the start of a larger one.
    pub(crate) fn copy_buffer(&mut self, Buffer(from): &Buffer, Buffer(to): &Buffer) -> Result<()> {
        assert!(from.size < to.size);
        self.prepare_copy(from)?;
        self.copy(from.handle.handle(), to, &[vk::BufferCopy::default().size(from.size as u64)])
    }

    /// Copies rows of four-byte pixels into a rectangle of an image, which can then be sampled.
    pub(crate) fn upload_pixels(
        &mut self,
        to: &Image,
        [left, mut top]: [u32; 2],
        [width, height]: [u32; 2],
        pixels: &[u8],
    ) -> Result<()> {
        let (spec, row) = (to.spec(), width as usize * 4);
        assert!(spec.has_four_bytes_a_pixel() && pixels.len() == row * height as usize);
        let fits =
            |start: u32, length, side| start.checked_add(length).is_some_and(|it| it <= side);
        assert!(fits(left, width, spec.size[0]) && fits(top, height, spec.size[1]));
        for band in pixels.chunks(STAGING_BYTES / row.max(1) * row.max(1)) {
            if self.slot()?.staging_room() < band.len() {
                self.flush()?;
            }
            self.transition(to, ImageUse::CopyTarget)?;
            let (slot, rows) = (self.slot()?, (band.len() / row) as u32);
            let (from, offset) = slot.stage(band);
            let region = rectangle([left, top], [width, rows]).buffer_offset(offset);
            let (device, layout) = (&slot.gpu.device.raw, to.0.layout_for(ImageUse::CopyTarget));
            // SAFETY: the region lies inside the buffer and the image, which is kept and in this layout.
            unsafe {
                device.cmd_copy_buffer_to_image(slot.commands, from, to.0.handle, layout, &[region])
            };
            top += rows;
        }
        self.transition(to, ImageUse::Sampled)
    }

    /// Copies the first layer of an image of four-byte pixels into a buffer that the host reads.
    pub(crate) fn download_pixels(
        &mut self,
        from: &Image,
        ReadbackBuffer(to): &ReadbackBuffer,
    ) -> Result<()> {
        let spec = from.spec();
        let bytes = spec.size[0] as usize * spec.size[1] as usize * 4;
        assert!(spec.has_four_bytes_a_pixel() && bytes <= to.size);
        self.transition(from, ImageUse::CopySource)?;
        self.prepare_copy(to)?;
        let (slot, regions) = (self.slot()?, [rectangle([0, 0], spec.size)]);
        let (device, layout) = (&slot.gpu.device.raw, from.0.layout_for(ImageUse::CopySource));
        // SAFETY: both are kept, the buffer holds the image, and the image is in this layout.
        unsafe {
            device.cmd_copy_image_to_buffer(
                slot.commands,
                from.0.handle,
                layout,
                to.handle.handle(),
                &regions,
            );
        }
        self.memory_barrier(COPY_WRITE, (Stage::HOST, Access::HOST_READ))
    }

    /// Readies an image for its next use.
    pub(crate) fn transition(&mut self, image: &Image, next: ImageUse) -> Result<()> {
        if next == ImageUse::Sampled && image.0.last_use() == next {
            return Ok(());
        }
        self.transition_all(&[image], next, true)
    }

    /// Readies images for their next use, and keeps them.
    pub(super) fn transition_all(
        &mut self,
        images: &[&Image],
        next: ImageUse,
        keeps_contents: bool,
    ) -> Result<()> {
        let slot = self.slot()?;
        for Image(image) in images {
            assert_same_device(image.view.device(), &slot.gpu);
            slot.keep(image);
            let barriers = [image.barrier_to(next, keeps_contents)];
            let info = vk::DependencyInfo::default().image_memory_barriers(&barriers);
            // SAFETY: no pass is open, the image is kept, and the barrier starts from its last use.
            unsafe { slot.gpu.device.raw.cmd_pipeline_barrier2(slot.commands, &info) };
        }
        Ok(())
    }

    /// Makes the copies so far visible to the passes and the copies that follow.
    pub(super) fn finish_copies(&mut self) -> Result<()> {
        if self.copied.is_empty() {
            return Ok(());
        }
        self.copied.clear();
        self.memory_barrier(COPY_WRITE, (DRAWING.0 | COPY_ANY.0, DRAWING.1 | COPY_ANY.1))
    }

    /// Keeps a buffer that a copy is about to name, and orders the copy after the buffer's last use.
    fn prepare_copy(&mut self, buffer: &Arc<RawBuffer>) -> Result<()> {
        assert_same_device(buffer.handle.device(), &self.gpu);
        self.slot()?.keep(buffer);
        let handle = buffer.handle.handle();
        if self.copied.is_empty() {
            // An earlier pass, of this frame or the last, may still be reading.
            self.memory_barrier((DRAWING.0, Access::NONE), (Stage::COPY, Access::NONE))?;
        } else if self.copied.contains(&handle) {
            self.memory_barrier(COPY_WRITE, COPY_ANY)?;
        }
        self.copied.push(handle);
        Ok(())
    }

    /// `from` is the staging buffer, or has been [prepared](Self::prepare_copy).
    fn copy(
        &mut self,
        from: vk::Buffer,
        to: &Arc<RawBuffer>,
        regions: &[vk::BufferCopy],
    ) -> Result<()> {
        if regions.is_empty() {
            return Ok(());
        }
        self.prepare_copy(to)?;
        let slot = self.slot()?;
        // SAFETY: both buffers are kept, and the two callers check that the regions lie inside them.
        unsafe {
            slot.gpu.device.raw.cmd_copy_buffer(slot.commands, from, to.handle.handle(), regions)
        };
        Ok(())
    }

    fn memory_barrier(&mut self, before: (Stage, Access), after: (Stage, Access)) -> Result<()> {
        let barriers = [vk::MemoryBarrier2::default()
            .src_stage_mask(before.0)
            .src_access_mask(before.1)
            .dst_stage_mask(after.0)
            .dst_access_mask(after.1)];
        let (slot, info) = (self.slot()?, vk::DependencyInfo::default().memory_barriers(&barriers));
        // SAFETY: a pass borrows the frame, so none is open.
        unsafe { slot.gpu.device.raw.cmd_pipeline_barrier2(slot.commands, &info) };
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.finish_copies()?;
        let slot = self.slot.take().ok_or(vk::Result::ERROR_DEVICE_LOST)?;
        // SAFETY: as in `submit_signalling`. After an error the slot is not put back.
        unsafe { slot.flush() }?;
        self.slot = Some(slot);
        Ok(())
    }
}

impl Drop for FrameCommands<'_> {
    fn drop(&mut self) {
        if self.finish_copies().is_ok()
            && let Some(slot) = self.slot.take()
        {
            // SAFETY: as in `submit_signalling`. The next frame finds a lost device too.
            let _lost = unsafe { slot.submit(&[]) };
        }
        self.gpu.device.is_recording.store(false, Ordering::Release);
    }
}

pub(super) fn assert_same_device(device: &Arc<Device>, gpu: &Gpu) {
    assert!(Arc::ptr_eq(device, &gpu.device), "an object is used on a GPU that did not make it");
}

fn rectangle([x, y]: [u32; 2], [width, height]: [u32; 2]) -> vk::BufferImageCopy {
    let layer = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR);
    vk::BufferImageCopy::default()
        .image_subresource(layer.layer_count(1))
        .image_offset(vk::Offset3D { x: x as i32, y: y as i32, z: 0 })
        .image_extent(vk::Extent3D { width, height, depth: 1 })
}
