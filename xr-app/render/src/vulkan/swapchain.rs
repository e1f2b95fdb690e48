//! Showing pictures in a window.

use std::ffi::c_char;
use std::sync::Arc;

use ash::{khr, vk};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use super::owned::Owned;
use super::{Gpu, Image, Origin};
use crate::{Error, Result};

/// How long to wait for a window's next image, in nanoseconds. A hidden window may never give one.
const ACQUIRE_TIMEOUT: u64 = 100_000_000;

/// The [`Origin`] of a GPU that draws in windows.
pub struct WindowOrigin(&'static [*const c_char]);

impl WindowOrigin {
    /// For the windows of this window system.
    pub fn new(display: &impl HasDisplayHandle) -> Result<Self> {
        let display = display.display_handle().map_err(|error| Error::Origin(error.to_string()))?;
        Ok(Self(ash_window::enumerate_required_extensions(display.as_raw())?))
    }
}

impl Origin for WindowOrigin {
    fn instance_extensions(&self) -> &[*const c_char] {
        self.0
    }
}

trait Window: HasDisplayHandle + HasWindowHandle {}

impl<T: HasDisplayHandle + HasWindowHandle> Window for T {}

/// A window's images. They are made anew whenever the window has changed.
pub struct Swapchain {
    gpu: Arc<Gpu>,
    surfaces: khr::surface::Instance,
    swapchains: khr::swapchain::Device,
    surface: vk::SurfaceKHR,
    handle: vk::SwapchainKHR,
    format: vk::SurfaceFormatKHR,
    layers: u32,
    /// Each image, and the semaphore that says it has been drawn.
    images: Vec<(Image, Owned<vk::Semaphore>)>,
    available: Owned<vk::Semaphore>,
    /// The window's size when the images were made, or `None` if they no longer suit it.
    made_for: Option<[u32; 2]>,
    _window: Arc<dyn Window>,
}

/// A window's image, to be drawn and then given to [`Frame::present`](super::Frame::present).
pub struct Acquired<'a> {
    swapchain: &'a mut Swapchain,
    index: u32,
}

impl Swapchain {
    /// Prepares to draw in `window`, with a GPU that came from a [`WindowOrigin`].
    pub fn new<W: HasDisplayHandle + HasWindowHandle + 'static>(
        gpu: &Arc<Gpu>,
        window: Arc<W>,
    ) -> Result<Self> {
        let (entry, instance) = (&gpu.instance.entry, &gpu.instance.handle);
        let cannot_present = || Error::CannotPresent(gpu.name());
        let display = window.display_handle().map_err(|_| cannot_present())?.as_raw();
        let raw = window.window_handle().map_err(|_| cannot_present())?.as_raw();
        let mut swapchain = Self {
            gpu: gpu.clone(),
            surfaces: khr::surface::Instance::new(entry, instance),
            swapchains: khr::swapchain::Device::new(instance, &gpu.device),
            available: semaphore(gpu)?,
            // SAFETY: the window is kept for as long as the surface.
            surface: unsafe { ash_window::create_surface(entry, instance, display, raw, None) }?,
            handle: vk::SwapchainKHR::null(),
            format: Default::default(),
            layers: 1,
            images: Vec::new(),
            made_for: None,
            _window: window,
        };
        let Self { surfaces, surface, .. } = &swapchain;
        // SAFETY: the surface and the GPU belong to one instance.
        let formats = unsafe {
            if !surfaces.get_physical_device_surface_support(
                gpu.physical,
                gpu.queue_family,
                *surface,
            )? {
                return Err(cannot_present());
            }
            surfaces.get_physical_device_surface_formats(gpu.physical, *surface)?
        };
        let is_srgb = |offer: &vk::SurfaceFormatKHR| {
            matches!(offer.format, vk::Format::B8G8R8A8_SRGB | vk::Format::R8G8B8A8_SRGB)
        };
        swapchain.format = formats.into_iter().find(is_srgb).ok_or_else(cannot_present)?;
        Ok(swapchain)
    }

    /// Gives each image a layer for each eye, as quad-buffer stereo needs. False if the window's
    /// surface has only one.
    pub fn use_stereo_layers(&mut self) -> Result<bool> {
        let has_two = self.capabilities()?.max_image_array_layers >= 2;
        if has_two {
            (self.layers, self.made_for) = (2, None);
        }
        Ok(has_two)
    }

    fn capabilities(&self) -> Result<vk::SurfaceCapabilitiesKHR> {
        let Self { surfaces, gpu, surface, .. } = self;
        // SAFETY: the surface and the GPU belong to one instance.
        Ok(unsafe { surfaces.get_physical_device_surface_capabilities(gpu.physical, *surface) }?)
    }

    /// The next image of a window of this `size`, or `None` if it has none to give just now.
    pub fn acquire(&mut self, size: [u32; 2]) -> Result<Option<Acquired<'_>>> {
        // The last frame has then waited on `available`, so that it can be signalled again.
        self.gpu.wait_for_frame();
        if self.made_for != Some(size) {
            self.remake(size)?;
        }
        if self.made_for.is_none() {
            return Ok(None);
        }
        // SAFETY: the swapchain is current, and the semaphore is unsignalled.
        let next = unsafe {
            self.swapchains.acquire_next_image(
                self.handle,
                ACQUIRE_TIMEOUT,
                *self.available,
                vk::Fence::null(),
            )
        };
        match next {
            Ok((index, _)) => return Ok(Some(Acquired { swapchain: self, index })),
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => self.made_for = None,
            Err(vk::Result::TIMEOUT | vk::Result::NOT_READY) => {}
            Err(error) => return Err(error.into()),
        }
        Ok(None)
    }

    fn remake(&mut self, window_size: [u32; 2]) -> Result<()> {
        let gpu = &self.gpu;
        self.made_for = None;
        let can = self.capabilities()?;
        let (least, most) = (can.min_image_extent, can.max_image_extent);
        let width = window_size[0].max(least.width).min(most.width);
        let height = window_size[1].max(least.height).min(most.height);
        if window_size.contains(&0) || width == 0 || height == 0 {
            return Ok(());
        }
        let most_images = if can.max_image_count == 0 { u32::MAX } else { can.max_image_count };
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(self.surface)
            .min_image_count(can.min_image_count.max(2).min(most_images))
            .image_format(self.format.format)
            .image_color_space(self.format.color_space)
            .image_extent(vk::Extent2D { width, height })
            .image_array_layers(self.layers)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(can.current_transform)
            .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE)
            .present_mode(vk::PresentModeKHR::FIFO)
            .clipped(true)
            .old_swapchain(self.handle);
        self.images.clear();
        // SAFETY: the GPU is idle and the old images' views are gone. The new images' views are
        // dropped before their swapchain, here and in `drop`.
        unsafe {
            let handle = self.swapchains.create_swapchain(&info, None)?;
            self.swapchains.destroy_swapchain(std::mem::replace(&mut self.handle, handle), None);
            for image in self.swapchains.get_swapchain_images(handle)? {
                let image =
                    Image::lent(gpu, image, self.format.format, [width, height], self.layers)?;
                self.images.push((image, semaphore(gpu)?));
            }
        }
        self.made_for = Some(window_size);
        Ok(())
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        self.gpu.wait_for_frame();
        self.images.clear();
        // SAFETY: the GPU is idle, and the window is dropped after this.
        unsafe {
            self.swapchains.destroy_swapchain(self.handle, None);
            self.surfaces.destroy_surface(self.surface, None);
        }
    }
}

impl Acquired<'_> {
    /// The image to draw into.
    pub fn image(&self) -> &Image {
        &self.swapchain.images[self.index as usize].0
    }

    pub(super) fn available(&self) -> vk::Semaphore {
        *self.swapchain.available
    }

    pub(super) fn drawn(&self) -> vk::Semaphore {
        *self.swapchain.images[self.index as usize].1
    }

    pub(super) fn present(self) -> Result<()> {
        let (waits, handles, indices) = ([self.drawn()], [self.swapchain.handle], [self.index]);
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&waits)
            .swapchains(&handles)
            .image_indices(&indices);
        // SAFETY: the image was acquired, a submitted frame signals its semaphore, and the queue
        // is locked.
        let shown =
            unsafe { self.swapchain.swapchains.queue_present(*self.swapchain.gpu.queue(), &info) };
        match shown {
            Ok(false) => {}
            Ok(true) | Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => self.swapchain.made_for = None,
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }
}

fn semaphore(gpu: &Arc<Gpu>) -> Result<Owned<vk::Semaphore>> {
    // SAFETY: this only makes an object.
    Ok(Owned::new(gpu, unsafe { gpu.device.create_semaphore(&Default::default(), None) }?))
}
