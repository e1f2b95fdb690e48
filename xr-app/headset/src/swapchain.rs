//! The runtime's images, with a layer for each eye.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ash::vk::{self, Handle};
use openxr as xr;
use skein_render::{DEPTH_FORMAT, Gpu, Image, ImageSpec};

use crate::Result;

type RawSwapchain = xr::Swapchain<xr::Vulkan>;

pub(crate) struct XrSwapchain {
    /// Each keeps `raw` alive, and so does a frame that has drawn in one.
    pub images: Vec<Image>,
    raw: Arc<Mutex<RawSwapchain>>,
    gpu: Arc<Gpu>,
}

impl XrSwapchain {
    /// # Safety
    /// `session` must have been made on `gpu`. An image may be lent only between `acquire` and
    /// `release`, and the frame that was given it must be submitted before `release`.
    pub unsafe fn new(
        session: &xr::Session<xr::Vulkan>,
        gpu: &Arc<Gpu>,
        format: vk::Format,
        size: [u32; 2],
    ) -> Result<Self> {
        use {vk::ImageUsageFlags as Usage, xr::SwapchainUsageFlags as XrUsage};
        let (usage_flags, usage) = if format == DEPTH_FORMAT {
            (XrUsage::DEPTH_STENCIL_ATTACHMENT, Usage::DEPTH_STENCIL_ATTACHMENT)
        } else {
            (XrUsage::COLOR_ATTACHMENT, Usage::COLOR_ATTACHMENT)
        };
        let raw = session.create_swapchain(&xr::SwapchainCreateInfo {
            create_flags: xr::SwapchainCreateFlags::EMPTY,
            usage_flags,
            format: format.as_raw() as u32,
            sample_count: 1,
            width: size[0],
            height: size[1],
            face_count: 1,
            array_size: 2,
            mip_count: 1,
        })?;
        let handles = raw.enumerate_images()?.into_iter().map(vk::Image::from_raw);
        let (raw, spec) =
            (Arc::new(Mutex::new(raw)), ImageSpec { format, size, layers: 2, samples: 1 });
        // SAFETY: the runtime made each image on this GPU as just described, and the caller's promise.
        let wrap = |handle| unsafe { Image::from_raw(gpu, handle, spec, usage, raw.clone()) };
        let images = handles.map(wrap).collect::<skein_render::Result<_>>()?;
        Ok(Self { images, raw, gpu: gpu.clone() })
    }

    /// Waits for the next image, and returns its place in `images`.
    pub fn acquire(&self) -> Result<usize> {
        let (mut raw, _queue) = (self.raw(), self.gpu.lock_queue());
        let index = raw.acquire_image()?;
        raw.wait_image(xr::Duration::INFINITE)?;
        Ok(index as usize)
    }

    /// Gives the image back, once the work that draws it has been submitted.
    pub fn release(&self) -> Result<()> {
        let (mut raw, _queue) = (self.raw(), self.gpu.lock_queue());
        Ok(raw.release_image()?)
    }

    fn raw(&self) -> MutexGuard<'_, RawSwapchain> {
        self.raw.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// All of one eye's layer, of a swapchain that lives as long as `self`.
    pub fn layer(&self, eye: usize) -> xr::sys::SwapchainSubImage {
        let [width, height] = self.images[0].size().map(|side| side as i32);
        let (offset, extent) = (xr::Offset2Di::default(), xr::Extent2Di { width, height });
        xr::sys::SwapchainSubImage {
            swapchain: self.raw().as_raw(),
            image_rect: xr::Rect2Di { offset, extent },
            image_array_index: eye as u32,
        }
    }
}
