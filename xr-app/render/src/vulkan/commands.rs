//! Recording and submitting a frame.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use ash::vk;

use super::owned::Owned;
use super::{Acquired, Buffer, Gpu, Image, Use};
use crate::Result;

const STAGING_SIZE: usize = 4 << 20;
/// A timestamp near a multiview pass may take a query for each view, and Mesa 25 crashes without it.
const QUERIES_FOR_A_TIMESTAMP: u32 = 2;

/// The means to record one frame after another.
pub struct Commands {
    gpu: Arc<Gpu>,
    pool: Owned<vk::CommandPool>,
    buffer: vk::CommandBuffer,
    timestamps: Option<Owned<vk::QueryPool>>,
    /// The first is kept from frame to frame; more are added for a frame that needs them.
    staging: Vec<Buffer>,
    /// How much of the last staging buffer is taken.
    staged: usize,
    uploaded: usize,
    drawn: Cell<u64>,
    is_submitted: bool,
}

/// A frame that is being recorded. Submitting consumes it, and dropping it abandons it.
pub struct Frame<'a>(&'a mut Commands);

impl Commands {
    /// Prepares to record for `gpu`.
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        let pool = vk::CommandPoolCreateInfo::default().queue_family_index(gpu.queue_family);
        let queries = vk::QueryPoolCreateInfo::default()
            .query_type(vk::QueryType::TIMESTAMP)
            .query_count(2 * QUERIES_FOR_A_TIMESTAMP);
        let has_clock = gpu.properties.limits.timestamp_compute_and_graphics == vk::TRUE;
        // SAFETY: these only make objects, from complete descriptions.
        let (pool, buffer, timestamps) = unsafe {
            let pool = Owned::new(gpu, gpu.device.create_command_pool(&pool, None)?);
            let one = vk::CommandBufferAllocateInfo::default()
                .command_pool(*pool)
                .command_buffer_count(1);
            let buffer = gpu.device.allocate_command_buffers(&one)?[0];
            let queries =
                has_clock.then(|| gpu.device.create_query_pool(&queries, None)).transpose()?;
            (pool, buffer, queries.map(|queries| Owned::new(gpu, queries)))
        };
        let staging = vec![Buffer::for_staging(gpu, STAGING_SIZE)?];
        Ok(Self {
            gpu: gpu.clone(),
            pool,
            buffer,
            timestamps,
            staging,
            staged: 0,
            uploaded: 0,
            drawn: Cell::new(0),
            is_submitted: false,
        })
    }

    /// Waits for the last frame, and starts the next.
    pub fn begin(&mut self) -> Result<Frame<'_>> {
        self.gpu.wait_for_frame();
        self.staging.truncate(1);
        (self.staged, self.uploaded, self.is_submitted) = (0, 0, false);
        self.drawn.set(0);
        let device = &self.gpu.device;
        let once = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the GPU has finished with the pool and the queries.
        unsafe {
            device.reset_command_pool(*self.pool, vk::CommandPoolResetFlags::empty())?;
            device.begin_command_buffer(self.buffer, &once)?;
            if let Some(queries) = &self.timestamps {
                device.cmd_reset_query_pool(self.buffer, **queries, 0, 2 * QUERIES_FOR_A_TIMESTAMP);
            }
        }
        let frame = Frame(self);
        frame.timestamp(0);
        Ok(frame)
    }

    /// Waits for the frame that was just submitted, and says how long the GPU took, if it can tell.
    pub fn gpu_time(&self) -> Option<Duration> {
        self.gpu.wait_for_frame();
        let queries = **self.timestamps.as_ref().filter(|_| self.is_submitted)?;
        let [start, end] = [0, QUERIES_FOR_A_TIMESTAMP].map(|query| {
            let (mut ticks, flags) = ([0_u64], vk::QueryResultFlags::TYPE_64);
            // SAFETY: the query is in the pool, and `ticks` has room for its one result.
            let read = unsafe {
                self.gpu.device.get_query_pool_results(queries, query, &mut ticks, flags)
            };
            read.ok().map(|()| ticks[0])
        });
        let period = f64::from(self.gpu.properties.limits.timestamp_period);
        Some(Duration::from_nanos((end?.checked_sub(start?)? as f64 * period) as u64))
    }

    /// How many bytes of buffers and textures the last frame uploaded.
    pub fn uploaded(&self) -> usize {
        self.uploaded
    }

    /// How many corners of triangles and ends of lines the last frame's passes asked for.
    pub fn drawn(&self) -> u64 {
        self.drawn.get()
    }
}

impl Frame<'_> {
    /// The GPU that it is for.
    pub fn gpu(&self) -> &Arc<Gpu> {
        &self.0.gpu
    }

    pub(super) fn raw(&self) -> (&ash::Device, vk::CommandBuffer) {
        (&self.0.gpu.device, self.0.buffer)
    }

    pub(super) fn drawn(&self) -> &Cell<u64> {
        &self.0.drawn
    }

    /// Submits a frame that goes to no window.
    pub fn submit(self) -> Result<()> {
        self.present(Vec::new())
    }

    /// Submits the frame, and shows these images when it is done.
    pub fn present(self, images: Vec<Acquired<'_>>) -> Result<()> {
        self.present_after(images, |_| ())
    }

    /// The same, with a `wait` between submitting and showing.
    pub fn present_after(
        self,
        images: Vec<Acquired<'_>>,
        wait: impl FnOnce(&Commands),
    ) -> Result<()> {
        images.iter().for_each(|acquired| self.transition(acquired.image(), Use::Present));
        self.timestamp(1);
        let at_any_stage = |semaphore| {
            let info = vk::SemaphoreSubmitInfo::default().semaphore(semaphore);
            info.stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
        };
        let waits: Vec<_> = images.iter().map(Acquired::available).map(at_any_stage).collect();
        let signals: Vec<_> = images.iter().map(Acquired::drawn).map(at_any_stage).collect();
        let (device, commands) = self.raw();
        let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(commands)];
        let submission = vk::SubmitInfo2::default()
            .wait_semaphore_infos(&waits)
            .command_buffer_infos(&buffers)
            .signal_semaphore_infos(&signals);
        // SAFETY: the buffer is being recorded, no pass is open as a pass borrows the frame, and
        // the queue is locked.
        unsafe {
            device.end_command_buffer(commands)?;
            device.queue_submit2(*self.gpu().queue(), &[submission], vk::Fence::null())?;
        }
        self.0.is_submitted = true;
        wait(self.0);
        images.into_iter().try_for_each(Acquired::present)
    }

    /// Copies `bytes` into a buffer. A [`barrier`](Self::barrier) comes before they are read.
    pub(crate) fn upload(&mut self, to: &Buffer, offset: usize, bytes: &[u8]) -> Result<()> {
        assert!(offset + bytes.len() <= to.size());
        self.0.uploaded += bytes.len();
        let (from, src_offset) = self.stage(bytes)?;
        let region =
            vk::BufferCopy { src_offset, dst_offset: offset as u64, size: bytes.len() as u64 };
        let (device, commands) = self.raw();
        // SAFETY: the region lies inside both buffers.
        unsafe { device.cmd_copy_buffer(commands, from, *to.handle, &[region]) };
        Ok(())
    }

    /// Sets the start of a buffer to a few bytes, between what came before and what comes next.
    pub(crate) fn set_uniforms(&self, to: &Buffer, bytes: &[u8]) {
        assert!(bytes.len() <= to.size().min(1 << 16) && bytes.len().is_multiple_of(4));
        let (device, commands) = self.raw();
        self.barrier();
        // SAFETY: the size is within the buffer's and the command's limits.
        unsafe { device.cmd_update_buffer(commands, *to.handle, 0, bytes) };
        self.barrier();
    }

    /// Copies rows of four-byte pixels into a rectangle of an image, which can then be sampled.
    pub(crate) fn upload_pixels(
        &mut self,
        to: &Image,
        corner: [u32; 2],
        size: [u32; 2],
        pixels: &[u8],
    ) -> Result<()> {
        assert_eq!(pixels.len(), size[0] as usize * size[1] as usize * 4);
        assert!((0..2).all(|axis| corner[axis] + size[axis] <= to.size()[axis]));
        self.0.uploaded += pixels.len();
        let (from, offset) = self.stage(pixels)?;
        let region = rectangle(corner, size).buffer_offset(offset);
        self.transition(to, Use::CopyTarget);
        let (device, commands) = self.raw();
        // SAFETY: the region lies inside the buffer and the image, which is in this layout.
        unsafe {
            device.cmd_copy_buffer_to_image(commands, from, to.handle, to.layout.get(), &[region])
        };
        self.transition(to, Use::Sampled);
        Ok(())
    }

    /// Copies the first layer of an image of four-byte pixels into a buffer that the host reads.
    pub(crate) fn download_pixels(&self, from: &Image, to: &Buffer) {
        assert!(from.size()[0] as usize * from.size()[1] as usize * 4 <= to.size());
        self.transition(from, Use::CopySource);
        let (device, commands) = self.raw();
        let regions = [rectangle([0, 0], from.size())];
        // SAFETY: the buffer holds the image, which is in this layout.
        unsafe {
            device.cmd_copy_image_to_buffer(
                commands,
                from.handle,
                from.layout.get(),
                *to.handle,
                &regions,
            );
        }
        self.barrier();
    }

    /// Makes all that came before visible to all that comes after, and to the host.
    pub(crate) fn barrier(&self) {
        let barriers = [vk::MemoryBarrier2::default()
            .src_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
            .src_access_mask(vk::AccessFlags2::MEMORY_WRITE)
            .dst_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS | vk::PipelineStageFlags2::HOST)
            .dst_access_mask(vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE)];
        self.depend(&vk::DependencyInfo::default().memory_barriers(&barriers));
    }

    /// Readies an image for its next use, after all that came before.
    pub(crate) fn transition(&self, image: &Image, purpose: Use) {
        let layout = image.layout_for(purpose);
        let barriers = [vk::ImageMemoryBarrier2::default()
            .src_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
            .src_access_mask(vk::AccessFlags2::MEMORY_WRITE)
            .dst_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
            .dst_access_mask(vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE)
            .old_layout(image.layout.replace(layout))
            .new_layout(layout)
            .image(image.handle)
            .subresource_range(image.spec.range())];
        self.depend(&vk::DependencyInfo::default().image_memory_barriers(&barriers));
    }

    fn depend(&self, dependency: &vk::DependencyInfo<'_>) {
        let (device, commands) = self.raw();
        // SAFETY: the buffer is being recorded, outside any pass.
        unsafe { device.cmd_pipeline_barrier2(commands, dependency) };
    }

    fn timestamp(&self, number: u32) {
        let (device, commands) = self.raw();
        if let Some(queries) = &self.0.timestamps {
            let (stage, query) =
                (vk::PipelineStageFlags2::ALL_COMMANDS, number * QUERIES_FOR_A_TIMESTAMP);
            // SAFETY: the query was reset when the frame began, and is written once.
            unsafe { device.cmd_write_timestamp2(commands, stage, **queries, query) };
        }
    }

    /// Puts `bytes` where the GPU can copy them from.
    fn stage(&mut self, bytes: &[u8]) -> Result<(vk::Buffer, u64)> {
        let Commands { gpu, staging, staged, .. } = &mut *self.0;
        if staging.last().is_none_or(|last| *staged + bytes.len() > last.size()) {
            staging.push(Buffer::for_staging(gpu, bytes.len().max(STAGING_SIZE))?);
            *staged = 0;
        }
        let (last, offset) = (staging.len() - 1, *staged);
        staging[last].bytes()[offset..][..bytes.len()].copy_from_slice(bytes);
        *staged = (offset + bytes.len()).next_multiple_of(16);
        Ok((*staging[last].handle, offset as u64))
    }
}

fn rectangle([x, y]: [u32; 2], [width, height]: [u32; 2]) -> vk::BufferImageCopy {
    let layer = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR);
    vk::BufferImageCopy::default()
        .image_subresource(layer.layer_count(1))
        .image_offset(vk::Offset3D { x: x as i32, y: y as i32, z: 0 })
        .image_extent(vk::Extent3D { width, height, depth: 1 })
}
