//! Buffers, and arrays that the GPU keeps a copy of.

use std::sync::Arc;

use ash::vk;
use bytemuck::Pod;
use gpu_allocator::MemoryLocation;

use super::gpu::Memory;
use super::owned::Owned;
use super::{Frame, Gpu};
use crate::{Error, Result};

pub(crate) struct Buffer {
    pub(super) handle: Owned<vk::Buffer>,
    memory: Memory,
    size: usize,
}

impl Buffer {
    /// A buffer that shaders read, and that [`Frame::upload`] fills.
    pub fn for_shaders(gpu: &Arc<Gpu>, name: &str, size: usize) -> Result<Self> {
        use vk::BufferUsageFlags as Usage;
        let usage = Usage::STORAGE_BUFFER | Usage::UNIFORM_BUFFER | Usage::INDEX_BUFFER;
        Self::new(gpu, name, size, usage | Usage::TRANSFER_DST, MemoryLocation::GpuOnly)
    }

    /// A buffer that the GPU writes and the host reads.
    pub fn for_reading(gpu: &Arc<Gpu>, size: usize) -> Result<Self> {
        Self::new(
            gpu,
            "readback",
            size,
            vk::BufferUsageFlags::TRANSFER_DST,
            MemoryLocation::GpuToCpu,
        )
    }

    pub(super) fn for_staging(gpu: &Arc<Gpu>, size: usize) -> Result<Self> {
        Self::new(
            gpu,
            "staging",
            size,
            vk::BufferUsageFlags::TRANSFER_SRC,
            MemoryLocation::CpuToGpu,
        )
    }

    fn new(
        gpu: &Arc<Gpu>,
        name: &str,
        size: usize,
        usage: vk::BufferUsageFlags,
        location: MemoryLocation,
    ) -> Result<Self> {
        let info = vk::BufferCreateInfo::default().size(size as u64).usage(usage);
        // SAFETY: the buffer is new, and gets memory that was allocated to its own requirements.
        unsafe {
            let handle = Owned::new(gpu, gpu.device.create_buffer(&info, None)?);
            gpu.label(*handle, name);
            let requirements = gpu.device.get_buffer_memory_requirements(*handle);
            let memory = Memory::new(gpu, name, requirements, location, true)?;
            gpu.device.bind_buffer_memory(
                *handle,
                memory.allocation.memory(),
                memory.allocation.offset(),
            )?;
            Ok(Self { handle, memory, size })
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The contents of a buffer that the host can see.
    pub fn bytes(&mut self) -> &mut [u8] {
        let mapped = self.memory.allocation.mapped_slice_mut();
        &mut mapped.expect("only buffers that are mapped are read or written")[..self.size]
    }
}

/// Changes are tracked, and uploaded, in runs of this many items.
const RUN: usize = 64;

/// An array on the host whose copy on the GPU is brought up to date where it differs.
pub(crate) struct Mirrored<T> {
    name: &'static str,
    items: Vec<T>,
    is_stale: Vec<bool>,
    stale: Vec<usize>,
    buffer: Buffer,
}

impl<T: Pod> Mirrored<T> {
    pub fn new(gpu: &Arc<Gpu>, name: &'static str) -> Result<Self> {
        let buffer = Buffer::for_shaders(gpu, name, RUN * size_of::<T>())?;
        Ok(Self { name, items: Vec::new(), is_stale: Vec::new(), stale: Vec::new(), buffer })
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn buffer(&self) -> &Buffer {
        &self.buffer
    }

    /// Cuts the array, or lengthens it with zeros.
    pub fn resize(&mut self, length: usize) {
        let old = self.items.len();
        self.items.resize(length, T::zeroed());
        if length > old {
            (old / RUN..length.div_ceil(RUN)).for_each(|run| self.touch(run));
        }
    }

    pub fn set(&mut self, index: usize, item: T) {
        if bytemuck::bytes_of(&self.items[index]) != bytemuck::bytes_of(&item) {
            self.items[index] = item;
            self.touch(index / RUN);
        }
    }

    pub fn replace(&mut self, items: &[T]) {
        self.resize(items.len());
        for (run, new) in items.chunks(RUN).enumerate() {
            let old = &mut self.items[run * RUN..][..new.len()];
            if bytemuck::cast_slice::<T, u8>(old) != bytemuck::cast_slice::<T, u8>(new) {
                old.copy_from_slice(new);
                self.touch(run);
            }
        }
    }

    fn touch(&mut self, run: usize) {
        self.is_stale.resize(self.is_stale.len().max(run + 1), false);
        if !std::mem::replace(&mut self.is_stale[run], true) {
            self.stale.push(run);
        }
    }

    /// Uploads what has changed. It may replace the buffer, so it comes before the frame uses it.
    pub fn upload(&mut self, frame: &mut Frame<'_>) -> Result<()> {
        let bytes = size_of_val(self.items.as_slice());
        if bytes > self.buffer.size() {
            let most = frame.gpu().properties.limits.max_storage_buffer_range as usize;
            if bytes > most {
                return Err(Error::DrawingTooLarge { bytes: bytes as u64, most: most as u64 });
            }
            self.buffer =
                Buffer::for_shaders(frame.gpu(), self.name, (bytes + bytes / 4).min(most))?;
            (0..self.items.len().div_ceil(RUN)).for_each(|run| self.touch(run));
        }
        self.stale.sort_unstable();
        for runs in self.stale.chunk_by(|left, right| left + 1 == *right) {
            let start = runs[0] * RUN;
            let end = (start + runs.len() * RUN).min(self.items.len());
            if start < end {
                let bytes = bytemuck::cast_slice(&self.items[start..end]);
                frame.upload(&self.buffer, start * size_of::<T>(), bytes)?;
            }
        }
        self.stale.drain(..).for_each(|run| self.is_stale[run] = false);
        Ok(())
    }
}
