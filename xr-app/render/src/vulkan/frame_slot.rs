//! All that one frame in flight has to itself.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::buffer::RawBuffer;
use super::descriptors;
use super::gpu::Gpu;
use super::layouts::SetKind;
use super::owned::Owned;
use crate::{Error, Result};

/// The bytes that a frame can upload without waiting for the GPU. The buffer never grows.
pub(crate) const STAGING_BYTES: usize = 8 << 20;
/// The room for one block of uniforms. It is a multiple of every device's alignment.
pub(super) const UNIFORM_BYTES: usize = 8192;
const MAX_UNIFORMS: usize = 256;
/// A timestamp near a multiview pass may take a query for each view, and Mesa 25 crashes without it.
const QUERIES_FOR_A_TIMESTAMP: u32 = 2;
/// The most timestamps in a frame: for its start and its end, and on a software rasteriser for
/// each [hand-over](FrameSlot::hand_over).
const MAX_TIMESTAMPS: [u32; 2] = [2, 64];

/// What a frame has done.
#[derive(Clone, Copy, Debug, Default)]
pub struct FrameStats {
    /// How many frames its ring had begun before it.
    pub number: u64,
    /// How long the GPU took, if it can tell.
    pub gpu_time: Option<Duration>,
    /// How many fragments were shaded, if they were counted.
    pub fragments: Option<u64>,
    /// The corners of triangles and the ends of lines that its passes asked for.
    pub vertices: u64,
    /// The bytes of buffers and textures that it uploaded.
    pub uploaded_bytes: usize,
    /// How often its recording stopped: to build a pipeline, or to wait for room to upload.
    pub stalls: u32,
}

/// Where a block of uniforms lies in its frame's buffer.
#[derive(Clone, Copy)]
pub(crate) struct Uniforms(u32);

impl Uniforms {
    pub(super) fn offset(self) -> u32 {
        self.0
    }
}

/// A slot is *pending* from a submission until it has been seen to finish. Only then is its memory
/// written, its pool reset, or what it keeps let go.
pub(super) struct FrameSlot {
    pub commands: vk::CommandBuffer,
    pool: Owned<vk::CommandPool>,
    timestamps: Option<Owned<vk::QueryPool>>,
    /// The numbers of those that no hand-over has written yet.
    spare_timestamps: Range<u32>,
    fragments: Option<Owned<vk::QueryPool>>,
    staging: RawBuffer,
    staged_bytes: usize,
    pub uniform_set: vk::DescriptorSet,
    _uniform_pool: Owned<vk::DescriptorPool>,
    uniforms: RawBuffer,
    uniform_count: usize,
    /// All that the commands name.
    kept: Vec<Arc<dyn Any + Send + Sync>>,
    /// The timeline's value after the submission that is pending.
    pending: Option<u64>,
    pub stats: FrameStats,
    /// Whether `stats` is that of a whole frame that has finished.
    is_measured: bool,
    pub gpu: Arc<Gpu>,
}

impl FrameSlot {
    pub fn new(gpu: &Arc<Gpu>, counts_fragments: bool) -> Result<Self> {
        let device = &gpu.device;
        let mapped =
            |name, size, usage| RawBuffer::new(gpu, name, size, usage, MemoryLocation::CpuToGpu);
        let staging = mapped("staging", STAGING_BYTES, vk::BufferUsageFlags::TRANSFER_SRC)?;
        let uniforms =
            mapped("uniforms", MAX_UNIFORMS * UNIFORM_BYTES, vk::BufferUsageFlags::UNIFORM_BUFFER)?;
        let (uniform_set, uniform_pool) = gpu.layouts.allocate(SetKind::View)?;
        let block = vk::DescriptorBufferInfo::default().buffer(uniforms.handle.handle());
        let block = [block.range(UNIFORM_BYTES as u64)];
        let write =
            descriptors::write(uniform_set, 0, SetKind::View.types()[0]).buffer_info(&block);

        let pool = vk::CommandPoolCreateInfo::default().queue_family_index(device.queue_family());
        let timestamps = vk::QueryPoolCreateInfo::default()
            .query_type(vk::QueryType::TIMESTAMP)
            .query_count(timestamp_count(gpu) * QUERIES_FOR_A_TIMESTAMP);
        let fragments = vk::QueryPoolCreateInfo::default()
            .query_type(vk::QueryType::PIPELINE_STATISTICS)
            .pipeline_statistics(vk::QueryPipelineStatisticFlags::FRAGMENT_SHADER_INVOCATIONS)
            .query_count(2);
        let has_clock = device.limits().timestamp_compute_and_graphics == vk::TRUE;
        // SAFETY: the objects are new, from complete descriptions, and `drop` waits for the GPU.
        unsafe {
            device.raw.update_descriptor_sets(&[write], &[]);
            let pool = Owned::new(device, device.raw.create_command_pool(&pool, None)?);
            let one = vk::CommandBufferAllocateInfo::default()
                .command_pool(pool.handle())
                .command_buffer_count(1);
            let queries = |info, is_wanted: bool| -> Result<_> {
                let made = is_wanted.then(|| device.raw.create_query_pool(info, None));
                Ok(made.transpose()?.map(|it| Owned::new(device, it)))
            };
            Ok(Self {
                commands: device.raw.allocate_command_buffers(&one)?[0],
                pool,
                timestamps: queries(&timestamps, has_clock)?,
                spare_timestamps: 0..0,
                fragments: queries(&fragments, counts_fragments && device.counts_fragments)?,
                staging,
                staged_bytes: 0,
                uniform_set,
                _uniform_pool: uniform_pool,
                uniforms,
                uniform_count: 0,
                kept: Vec::new(),
                pending: None,
                stats: FrameStats::default(),
                is_measured: false,
                gpu: gpu.clone(),
            })
        }
    }

    /// Waits for the slot's last frame, and starts to record the frame of this `number`.
    pub fn begin(&mut self, number: u64) -> Result<()> {
        self.restart()?;
        (self.uniform_count, self.is_measured) = (0, false);
        self.stats = FrameStats { number, ..FrameStats::default() };
        // SAFETY: the buffer has just been begun.
        unsafe { self.start_queries() };
        Ok(())
    }

    /// Submits the frame.
    ///
    /// # Safety
    /// It must be being recorded, outside any pass, and the slot must keep all that it names.
    /// `signals` must be unsignalled, and be kept too.
    pub unsafe fn submit(&mut self, signals: &[vk::Semaphore]) -> Result<()> {
        if self.stats.stalls > 0 {
            tracing::debug!("frame {} stalled {} times", self.stats.number, self.stats.stalls);
        }
        let device = &self.gpu.device;
        // SAFETY: the caller's promise, and the queries were started with the buffer.
        unsafe {
            if let Some(queries) = &self.fragments {
                device.raw.cmd_end_query(self.commands, queries.handle(), 0);
            }
            self.write_timestamp(1);
            self.pending = Some(device.submit(self.commands, signals)?);
        }
        Ok(())
    }

    /// Runs what has been recorded so far and waits for it, which empties the staging buffer.
    ///
    /// # Safety
    /// As for [`submit`](Self::submit). After an error the frame is no longer being recorded.
    pub unsafe fn flush(&mut self) -> Result<()> {
        // SAFETY: the caller's promise.
        unsafe { self.submit(&[]) }?;
        self.restart()?;
        (self.stats.stalls, self.is_measured) = (self.stats.stalls + 1, false);
        // SAFETY: the buffer has just been begun.
        unsafe { self.start_queries() };
        Ok(())
    }

    /// Whether a [hand-over](Self::hand_over) would do anything.
    pub fn can_hand_over(&self) -> bool {
        !self.spare_timestamps.is_empty()
    }

    /// Lets a software rasteriser start on the pixels of what has been drawn so far. Lavapipe has
    /// one thread for vertices, and its threads for pixels idle until a pass ends or a timestamp
    /// is written.
    ///
    /// # Safety
    /// The command buffer must be being recorded.
    pub unsafe fn hand_over(&mut self) {
        if let Some(number) = self.spare_timestamps.next() {
            // SAFETY: the caller's promise, and each number is given out once after a reset.
            unsafe { self.write_timestamp(number) };
        }
    }

    /// The stats of the slot's frame, if that has finished. This does not wait.
    pub fn poll(&mut self) -> Option<FrameStats> {
        if self.pending.is_some_and(|value| self.gpu.device.has_reached(value)) {
            // The next frame finds a lost device too.
            let _lost = self.wait();
        }
        self.is_measured.then_some(self.stats)
    }

    /// Waits for the slot's frame, and lets go of what it kept.
    pub fn wait(&mut self) -> Result<FrameStats> {
        let Some(value) = self.pending else { return Ok(self.stats) };
        let outcome = self.gpu.device.wait_for(value);
        self.pending = None;
        self.kept.clear();
        outcome?;
        let [start, end] = [0, QUERIES_FOR_A_TIMESTAMP].map(|it| read(&self.timestamps, it));
        let ticks = end.zip(start).and_then(|(end, start)| end.checked_sub(start));
        let period = f64::from(self.gpu.device.limits().timestamp_period);
        self.stats.gpu_time =
            ticks.map(|ticks| Duration::from_nanos((ticks as f64 * period) as u64));
        (self.stats.fragments, self.is_measured) = (read(&self.fragments, 0), true);
        Ok(self.stats)
    }

    pub fn pending(&self) -> Option<u64> {
        self.pending
    }

    /// Keeps an object alive until the frame has finished.
    pub fn keep(&mut self, object: &Arc<impl Any + Send + Sync>) {
        self.kept.push(object.clone());
    }

    /// How many more bytes can be staged.
    pub fn staging_room(&self) -> usize {
        STAGING_BYTES - self.staged_bytes
    }

    /// Puts `bytes` where the GPU can copy them from, and gives the buffer and their offset.
    pub fn stage(&mut self, bytes: &[u8]) -> (vk::Buffer, u64) {
        assert!(self.pending.is_none());
        let offset = self.staged_bytes;
        // SAFETY: only this slot's commands name the buffer, and none is pending.
        (unsafe { self.staging.mapped() })[offset..][..bytes.len()].copy_from_slice(bytes);
        self.staged_bytes = (offset + bytes.len()).next_multiple_of(16);
        self.stats.uploaded_bytes += bytes.len();
        (self.staging.handle.handle(), offset as u64)
    }

    pub fn push_uniforms(&mut self, bytes: &[u8]) -> Result<Uniforms> {
        assert!(self.pending.is_none() && bytes.len() <= UNIFORM_BYTES);
        if self.uniform_count == MAX_UNIFORMS {
            return Err(Error::TooManyScreens);
        }
        let offset = self.uniform_count * UNIFORM_BYTES;
        // SAFETY: only this slot's commands name the buffer, and none is pending.
        (unsafe { self.uniforms.mapped() })[offset..][..bytes.len()].copy_from_slice(bytes);
        self.uniform_count += 1;
        Ok(Uniforms(offset as u32))
    }

    fn restart(&mut self) -> Result<()> {
        self.wait()?;
        self.staged_bytes = 0;
        let device = &self.gpu.device.raw;
        let once = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the GPU has finished with the pool.
        unsafe {
            device.reset_command_pool(self.pool.handle(), vk::CommandPoolResetFlags::empty())?;
            Ok(device.begin_command_buffer(self.commands, &once)?)
        }
    }

    /// # Safety
    /// The command buffer must have just been begun.
    unsafe fn start_queries(&mut self) {
        self.spare_timestamps = 2..timestamp_count(&self.gpu);
        let device = &self.gpu.device.raw;
        // SAFETY: the caller's promise, and the pools have these queries.
        unsafe {
            if let Some(queries) = &self.timestamps {
                let count = self.spare_timestamps.end * QUERIES_FOR_A_TIMESTAMP;
                device.cmd_reset_query_pool(self.commands, queries.handle(), 0, count);
            }
            self.write_timestamp(0);
            if let Some(queries) = &self.fragments {
                device.cmd_reset_query_pool(self.commands, queries.handle(), 0, 2);
                device.cmd_begin_query(self.commands, queries.handle(), 0, Default::default());
            }
        }
    }

    /// Notes when all earlier commands have finished, so a frame's time leaves out the frame before.
    ///
    /// # Safety
    /// The command buffer must be being recorded, and the query reset and not yet written.
    unsafe fn write_timestamp(&self, number: u32) {
        if let Some(queries) = &self.timestamps {
            let (stage, query) =
                (vk::PipelineStageFlags2::ALL_COMMANDS, number * QUERIES_FOR_A_TIMESTAMP);
            let device = &self.gpu.device.raw;
            // SAFETY: the caller's promise.
            unsafe { device.cmd_write_timestamp2(self.commands, stage, queries.handle(), query) };
        }
    }
}

impl Drop for FrameSlot {
    fn drop(&mut self) {
        let _lost = self.wait();
    }
}

fn timestamp_count(gpu: &Gpu) -> u32 {
    MAX_TIMESTAMPS[usize::from(gpu.is_software())]
}

/// The result of a query that a finished frame has written.
fn read(queries: &Option<Owned<vk::QueryPool>>, query: u32) -> Option<u64> {
    let (queries, mut result) = (queries.as_ref()?, [0_u64]);
    let (device, flags) = (&queries.device().raw, vk::QueryResultFlags::TYPE_64);
    // SAFETY: the query is in the pool, and `result` has room for its one value.
    let read =
        unsafe { device.get_query_pool_results(queries.handle(), query, &mut result, flags) };
    read.ok().map(|()| result[0])
}
