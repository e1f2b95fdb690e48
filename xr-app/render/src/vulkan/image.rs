//! Images, and what they were last used for.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

use ash::vk::{self, AccessFlags2 as Access, ImageLayout as Layout, PipelineStageFlags2 as Stage};
use gpu_allocator::MemoryLocation;

use super::gpu::Gpu;
use super::owned::{Memory, Owned};
use crate::{Error, Result};

/// What an image is used for, which settles its layout and the barrier between two uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ImageUse {
    Nothing,
    Attachment,
    Sampled,
    CopySource,
    CopyTarget,
    Present,
}

/// The shape of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageSpec {
    /// What a pixel holds.
    pub format: vk::Format,
    /// The width and the height.
    pub size: [u32; 2],
    /// One for each eye.
    pub layers: u32,
    /// For each pixel.
    pub samples: u32,
}

impl ImageSpec {
    /// One layer of 8-bit sRGB.
    pub(crate) fn color(size: [u32; 2]) -> Self {
        Self { format: vk::Format::R8G8B8A8_SRGB, size, layers: 1, samples: 1 }
    }

    pub(super) fn is_depth(&self) -> bool {
        matches!(self.format, vk::Format::D16_UNORM | vk::Format::D32_SFLOAT)
    }

    pub(super) fn has_four_bytes_a_pixel(&self) -> bool {
        use vk::Format as F;
        matches!(self.format, F::R8G8B8A8_SRGB | F::R8G8B8A8_UNORM | F::B8G8R8A8_SRGB)
    }

    pub(super) fn extent(&self) -> vk::Extent2D {
        vk::Extent2D { width: self.size[0], height: self.size[1] }
    }

    fn range(&self) -> vk::ImageSubresourceRange {
        let aspect =
            if self.is_depth() { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR };
        vk::ImageSubresourceRange::default()
            .aspect_mask(aspect)
            .level_count(1)
            .layer_count(self.layers)
    }
}

/// An array of layers of pixels: one of Skein's own, or one that a swapchain lends.
///
/// It cannot be cloned, so a swapchain's image can be drawn in only while the swapchain lends it.
pub struct Image(pub(super) Arc<RawImage>);

pub(super) struct RawImage {
    pub view: Owned<vk::ImageView>,
    pub handle: vk::Image,
    pub spec: ImageSpec,
    pub usage: vk::ImageUsageFlags,
    /// As of the last command that was recorded.
    last_use: Mutex<ImageUse>,
    _owner: Arc<dyn Any + Send + Sync>,
}

/// The stages and accesses of one use of an image, the layout that it needs, and the usage flag.
struct Scope(Stage, Access, Layout, vk::ImageUsageFlags);

impl Image {
    pub(crate) fn new(gpu: &Gpu, name: &str, spec: ImageSpec) -> Result<Self> {
        use vk::ImageUsageFlags as Usage;
        let (device, max) = (&gpu.device, gpu.max_picture_side());
        if spec.size.iter().any(|side| !(1..=max).contains(side)) {
            return Err(Error::PictureSize { size: spec.size, max });
        }
        assert!(matches!((spec.layers, spec.samples), (1 | 2, 1 | 4)), "{spec:?}");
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
        // SAFETY: the image is new, and gets memory that was allocated to its own requirements.
        unsafe {
            let image = Owned::new(device, device.raw.create_image(&info, None)?);
            let handle = image.handle();
            device.label(handle, name);
            let requirements = device.raw.get_image_memory_requirements(handle);
            let memory = Memory::new(device, name, requirements, MemoryLocation::GpuOnly, false)?;
            let allocation = &memory.allocation;
            device.raw.bind_image_memory(handle, allocation.memory(), allocation.offset())?;
            Self::from_raw(gpu, handle, spec, usage, Arc::new((image, memory)))
        }
    }

    /// Wraps an image that `owner` keeps alive. Frames that draw in it keep `owner` until they finish.
    ///
    /// # Safety
    /// `handle` must be an image of `gpu` that is as described, and must live as long as `owner`. A
    /// reference to the result may be lent only while no one else uses the image, and a frame that
    /// was given it must be submitted before they do.
    pub unsafe fn from_raw(
        gpu: &Gpu,
        handle: vk::Image,
        spec: ImageSpec,
        usage: vk::ImageUsageFlags,
        owner: Arc<dyn Any + Send + Sync>,
    ) -> Result<Self> {
        let info = vk::ImageViewCreateInfo::default()
            .image(handle)
            .view_type(vk::ImageViewType::TYPE_2D_ARRAY)
            .format(spec.format)
            .subresource_range(spec.range());
        // SAFETY: the caller's promise.
        let view =
            unsafe { Owned::new(&gpu.device, gpu.device.raw.create_image_view(&info, None)?) };
        let last_use = Mutex::new(ImageUse::Nothing);
        Ok(Self(Arc::new(RawImage { view, handle, spec, usage, last_use, _owner: owner })))
    }

    /// Its width and height, in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.0.spec.size
    }

    pub(crate) fn spec(&self) -> ImageSpec {
        self.0.spec
    }
}

impl RawImage {
    pub fn last_use(&self) -> ImageUse {
        *self.last_use.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn layout_for(&self, purpose: ImageUse) -> Layout {
        self.scope(purpose).2
    }

    /// Notes the image's next use, and gives the barrier that must be recorded before it. Unless the
    /// image `keeps_contents`, they are thrown away.
    pub fn barrier_to(
        &self,
        next: ImageUse,
        keeps_contents: bool,
    ) -> vk::ImageMemoryBarrier2<'static> {
        let Scope(dst_stage, dst_access, new_layout, usage) = self.scope(next);
        assert!(self.usage.contains(usage), "the image was not made for {next:?}");
        let mut last_use = self.last_use.lock().unwrap_or_else(PoisonError::into_inner);
        let Scope(src_stage, src_access, old_layout, _) =
            self.scope(std::mem::replace(&mut last_use, next));
        let writes = Access::COLOR_ATTACHMENT_WRITE
            | Access::DEPTH_STENCIL_ATTACHMENT_WRITE
            | Access::TRANSFER_WRITE;
        vk::ImageMemoryBarrier2::default()
            .src_stage_mask(src_stage)
            .src_access_mask(src_access & writes)
            .dst_stage_mask(dst_stage)
            .dst_access_mask(dst_access)
            .old_layout(if keeps_contents { old_layout } else { Layout::UNDEFINED })
            .new_layout(new_layout)
            .image(self.handle)
            .subresource_range(self.spec.range())
    }

    fn scope(&self, purpose: ImageUse) -> Scope {
        use vk::ImageUsageFlags as Usage;
        match purpose {
            ImageUse::Nothing => {
                Scope(Stage::NONE, Access::NONE, Layout::UNDEFINED, Usage::empty())
            }
            // Vulkan counts a resolve as a write of colour, even that of depth.
            ImageUse::Attachment if self.spec.is_depth() => Scope(
                Stage::EARLY_FRAGMENT_TESTS
                    | Stage::LATE_FRAGMENT_TESTS
                    | Stage::COLOR_ATTACHMENT_OUTPUT,
                Access::DEPTH_STENCIL_ATTACHMENT_READ
                    | Access::DEPTH_STENCIL_ATTACHMENT_WRITE
                    | Access::COLOR_ATTACHMENT_READ
                    | Access::COLOR_ATTACHMENT_WRITE,
                Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                Usage::DEPTH_STENCIL_ATTACHMENT,
            ),
            ImageUse::Attachment => Scope(
                Stage::COLOR_ATTACHMENT_OUTPUT,
                Access::COLOR_ATTACHMENT_READ | Access::COLOR_ATTACHMENT_WRITE,
                Layout::COLOR_ATTACHMENT_OPTIMAL,
                Usage::COLOR_ATTACHMENT,
            ),
            ImageUse::Sampled => Scope(
                Stage::FRAGMENT_SHADER,
                Access::SHADER_SAMPLED_READ,
                Layout::SHADER_READ_ONLY_OPTIMAL,
                Usage::SAMPLED,
            ),
            ImageUse::CopySource => Scope(
                Stage::COPY,
                Access::TRANSFER_READ,
                Layout::TRANSFER_SRC_OPTIMAL,
                Usage::TRANSFER_SRC,
            ),
            ImageUse::CopyTarget => Scope(
                Stage::COPY,
                Access::TRANSFER_WRITE,
                Layout::TRANSFER_DST_OPTIMAL,
                Usage::TRANSFER_DST,
            ),
            // A semaphore orders the showing, and a fence the next use.
            ImageUse::Present => {
                Scope(Stage::NONE, Access::NONE, Layout::PRESENT_SRC_KHR, Usage::empty())
            }
        }
    }
}
