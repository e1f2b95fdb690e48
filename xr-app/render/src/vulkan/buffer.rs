//! Buffers: on the GPU for shaders, and mapped for the host.

use std::sync::Arc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::gpu::Gpu;
use super::owned::{Memory, Owned};
use crate::Result;

/// A buffer and its memory. The GPU may use it only through an `Arc` that a frame keeps, or as a part
/// of that frame's slot.
pub(super) struct RawBuffer {
    pub handle: Owned<vk::Buffer>,
    memory: Memory,
    pub size: usize,
}

impl RawBuffer {
    pub fn new(
        gpu: &Gpu,
        name: &str,
        size: usize,
        usage: vk::BufferUsageFlags,
        location: MemoryLocation,
    ) -> Result<Self> {
        let device = &gpu.device;
        let info = vk::BufferCreateInfo::default().size(size.max(1) as u64).usage(usage);
        // SAFETY: the buffer is new, and gets memory that was allocated to its own requirements.
        unsafe {
            let handle = Owned::new(device, device.raw.create_buffer(&info, None)?);
            device.label(handle.handle(), name);
            let requirements = device.raw.get_buffer_memory_requirements(handle.handle());
            let memory = Memory::new(device, name, requirements, location, true)?;
            let allocation = &memory.allocation;
            device.raw.bind_buffer_memory(
                handle.handle(),
                allocation.memory(),
                allocation.offset(),
            )?;
            Ok(Self { handle, memory, size })
        }
    }

    /// The contents of a buffer that the host can see.
    ///
    /// # Safety
    /// No submitted command that names the buffer may be unfinished while the result lives.
    pub unsafe fn mapped(&mut self) -> &mut [u8] {
        let mapped = self.memory.allocation.mapped_slice_mut();
        &mut mapped.expect("only buffers that are mapped are read or written")[..self.size]
    }
}

/// A buffer that shaders read, and that only a frame's copies change.
#[derive(Clone)]
pub(crate) struct Buffer(pub(super) Arc<RawBuffer>);

impl Buffer {
    pub fn new(gpu: &Gpu, name: &str, size: usize) -> Result<Self> {
        use vk::BufferUsageFlags as Usage;
        let usage = Usage::STORAGE_BUFFER
            | Usage::UNIFORM_TEXEL_BUFFER
            | Usage::INDEX_BUFFER
            | Usage::TRANSFER_SRC
            | Usage::TRANSFER_DST;
        Ok(Self(Arc::new(RawBuffer::new(gpu, name, size, usage, MemoryLocation::GpuOnly)?)))
    }

    /// The most bytes that a shader can read of one.
    pub fn max_size(gpu: &Gpu) -> usize {
        let limits = gpu.device.limits();
        limits.max_storage_buffer_range.min(limits.max_texel_buffer_elements.saturating_mul(4))
            as usize
    }

    pub fn size(&self) -> usize {
        self.0.size
    }
}

/// A buffer that the GPU writes and the host reads.
pub(crate) struct ReadbackBuffer(pub(super) Arc<RawBuffer>);

impl ReadbackBuffer {
    pub fn new(gpu: &Gpu, size: usize) -> Result<Self> {
        let (usage, location) = (vk::BufferUsageFlags::TRANSFER_DST, MemoryLocation::GpuToCpu);
        Ok(Self(Arc::new(RawBuffer::new(gpu, "readback", size, usage, location)?)))
    }

    /// The contents, or `None` until the frame that writes them has been seen to finish.
    pub fn bytes(&mut self) -> Option<&[u8]> {
        // SAFETY: a frame that names the buffer keeps a clone of the `Arc`, and there is none.
        Arc::get_mut(&mut self.0).map(|buffer| &*unsafe { buffer.mapped() })
    }
}
