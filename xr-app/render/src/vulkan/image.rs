//! Images, and what they are being used for.

use std::cell::Cell;
use std::sync::Arc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::Gpu;
use super::gpu::Memory;
use super::owned::Owned;
use crate::{Error, Result};

/// What an image is used for next, which settles its layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    Attachment,
    Sampled,
    CopySource,
    CopyTarget,
    Present,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ImageSpec {
    pub format: vk::Format,
    pub size: [u32; 2],
    pub layers: u32,
    pub samples: u32,
}

impl ImageSpec {
    /// One layer of 8-bit sRGB.
    pub fn color(size: [u32; 2]) -> Self {
        Self { format: vk::Format::R8G8B8A8_SRGB, size, layers: 1, samples: 1 }
    }

    pub(super) fn is_depth(&self) -> bool {
        matches!(self.format, vk::Format::D16_UNORM | vk::Format::D32_SFLOAT)
    }

    pub(super) fn extent(&self) -> vk::Extent2D {
        vk::Extent2D { width: self.size[0], height: self.size[1] }
    }

    pub(super) fn range(&self) -> vk::ImageSubresourceRange {
        let aspect =
            if self.is_depth() { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR };
        vk::ImageSubresourceRange::default()
            .aspect_mask(aspect)
            .level_count(1)
            .layer_count(self.layers)
    }
}

/// An array of layers of pixels: one of Skein's own, or one that a swapchain lends.
pub struct Image {
    pub(super) view: Owned<vk::ImageView>,
    pub(super) handle: vk::Image,
    pub(crate) spec: ImageSpec,
    pub(super) layout: Cell<vk::ImageLayout>,
    _owner: Option<(Owned<vk::Image>, Memory)>,
}

impl Image {
    pub(crate) fn new(gpu: &Arc<Gpu>, name: &str, spec: ImageSpec) -> Result<Self> {
        use vk::ImageUsageFlags as Usage;
        let most = gpu.max_picture_side();
        if spec.size.iter().any(|&side| side > most) {
            return Err(Error::PictureTooLarge { size: spec.size, most });
        }
        let usage = match spec.samples {
            _ if spec.is_depth() => Usage::DEPTH_STENCIL_ATTACHMENT,
            1 => {
                Usage::COLOR_ATTACHMENT | Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST
            }
            _ => Usage::COLOR_ATTACHMENT,
        };
        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(spec.format)
            .extent(spec.extent().into())
            .mip_levels(1)
            .array_layers(spec.layers)
            .samples(vk::SampleCountFlags::from_raw(spec.samples))
            .usage(usage);
        // SAFETY: the image is new, gets memory that was allocated to its own requirements, and is
        // kept alive beside its view.
        unsafe {
            let handle = Owned::new(gpu, gpu.device.create_image(&info, None)?);
            gpu.label(*handle, name);
            let requirements = gpu.device.get_image_memory_requirements(*handle);
            let memory = Memory::new(gpu, name, requirements, MemoryLocation::GpuOnly, false)?;
            gpu.device.bind_image_memory(
                *handle,
                memory.allocation.memory(),
                memory.allocation.offset(),
            )?;
            let image = Self::lent(gpu, *handle, spec.format, spec.size, spec.layers)?;
            Ok(Self { spec, _owner: Some((handle, memory)), ..image })
        }
    }

    /// Wraps an image with one sample a pixel that someone else owns.
    ///
    /// # Safety
    /// `handle` must be an image of `gpu` that is as described, and must outlive the result.
    pub unsafe fn lent(
        gpu: &Arc<Gpu>,
        handle: vk::Image,
        format: vk::Format,
        size: [u32; 2],
        layers: u32,
    ) -> Result<Self> {
        let spec = ImageSpec { format, size, layers, samples: 1 };
        let info = vk::ImageViewCreateInfo::default()
            .image(handle)
            .view_type(vk::ImageViewType::TYPE_2D_ARRAY)
            .format(format)
            .subresource_range(spec.range());
        // SAFETY: the caller's promise.
        let view = Owned::new(gpu, unsafe { gpu.device.create_image_view(&info, None) }?);
        Ok(Self { view, handle, spec, layout: Cell::new(vk::ImageLayout::UNDEFINED), _owner: None })
    }

    /// Its width and height, in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.spec.size
    }

    /// Lets the next use throw its contents away.
    pub(crate) fn discard(&self) {
        self.layout.set(vk::ImageLayout::UNDEFINED);
    }

    pub(super) fn layout_for(&self, purpose: Use) -> vk::ImageLayout {
        match purpose {
            Use::Attachment if self.spec.is_depth() => {
                vk::ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL
            }
            Use::Attachment => vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL,
            Use::Sampled => vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL,
            Use::CopySource => vk::ImageLayout::TRANSFER_SRC_OPTIMAL,
            Use::CopyTarget => vk::ImageLayout::TRANSFER_DST_OPTIMAL,
            Use::Present => vk::ImageLayout::PRESENT_SRC_KHR,
        }
    }
}
