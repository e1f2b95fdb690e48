//! The runtime's images, with a layer for each eye.

use std::sync::Arc;

use ash::vk::{self, Handle};
use openxr as xr;
use skein_render::{Gpu, Image};

use crate::Result;

pub(crate) struct XrSwapchain {
    /// Before the handle, whose images they are views of.
    pub images: Vec<Image>,
    handle: xr::Swapchain<xr::Vulkan>,
}

impl XrSwapchain {
    pub fn new(
        session: &xr::Session<xr::Vulkan>,
        gpu: &Arc<Gpu>,
        format: vk::Format,
        usage_flags: xr::SwapchainUsageFlags,
        size: [u32; 2],
    ) -> Result<Self> {
        let handle = session.create_swapchain(&xr::SwapchainCreateInfo {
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
        // SAFETY: the runtime made each image on this GPU as just described, and `handle` outlives it.
        let lent = |image| unsafe { Image::lent(gpu, vk::Image::from_raw(image), format, size, 2) };
        let images = handle
            .enumerate_images()?
            .into_iter()
            .map(lent)
            .collect::<skein_render::Result<_>>()?;
        Ok(Self { images, handle })
    }

    /// Waits for the next image, and returns its place in `images`.
    pub fn acquire(&mut self) -> Result<usize> {
        let index = self.handle.acquire_image()?;
        self.handle.wait_image(xr::Duration::INFINITE)?;
        Ok(index as usize)
    }

    /// Gives the image back, once the work that draws it has been submitted.
    pub fn release(&mut self) -> Result<()> {
        Ok(self.handle.release_image()?)
    }

    /// All of one eye's layer.
    pub fn layer(&self, eye: usize) -> xr::SwapchainSubImage<'_, xr::Vulkan> {
        let [width, height] = self.images[0].size().map(|side| side as i32);
        let rect = xr::Rect2Di {
            offset: xr::Offset2Di::default(),
            extent: xr::Extent2Di { width, height },
        };
        xr::SwapchainSubImage::new()
            .swapchain(&self.handle)
            .image_array_index(eye as u32)
            .image_rect(rect)
    }
}
