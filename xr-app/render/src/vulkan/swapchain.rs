//! Showing pictures in a window.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ash::{khr, vk};

use super::commands::{FrameCommands, SubmittedFrame};
use super::device::Device;
use super::gpu::Gpu;
use super::image::{Image, ImageSpec, ImageUse};
use super::owned::Owned;
use super::surface::{Surface, SurfaceOffer, WindowHandles};
use crate::{Error, Result};

/// A window's images. They are made anew whenever the window has changed.
pub struct Swapchain {
    /// `None` before the window has had a size, and after a failure to replace them.
    images: Option<ImageSet>,
    format: vk::SurfaceFormatKHR,
    mode: vk::PresentModeKHR,
    layers: u32,
    surface: Arc<Surface>,
    gpu: Arc<Gpu>,
}

/// The images of one `VkSwapchainKHR`.
struct ImageSet {
    images: Vec<Image>,
    raw: Arc<RawSwapchain>,
    /// The window's size when the images were made, or `None` if they no longer suit it.
    made_for: Option<[u32; 2]>,
    /// The image that has been acquired and not yet presented.
    held: Option<u32>,
    /// Signalled when the window has let go of the held image. The host waits for that, and not the
    /// GPU, so that the head can be read afterwards and a frame's time is its own.
    fence: Owned<vk::Fence>,
    is_fence_pending: bool,
}

/// Each of its images keeps it, and so does each frame that has drawn in one.
struct RawSwapchain {
    handle: vk::SwapchainKHR,
    functions: khr::swapchain::Device,
    /// For each image, the semaphore that says it has been drawn.
    drawn: Vec<Owned<vk::Semaphore>>,
    device: Arc<Device>,
    _surface: Arc<Surface>,
}

/// A window's image, to be drawn and then given to [`FrameCommands::present`]. If it is not, the
/// swapchain gives the same one next time.
pub struct AcquiredImage<'a> {
    set: &'a mut ImageSet,
    index: u32,
}

impl Swapchain {
    /// Prepares to draw in `window`, with a GPU that was [made for it](Gpu::for_windows). Presenting
    /// waits for the screen's refresh.
    pub fn new(gpu: &Arc<Gpu>, window: Arc<dyn WindowHandles>) -> Result<Self> {
        let Device { instance, adapter, .. } = &*gpu.device;
        let surface = Arc::new(Surface::new(instance, window)?);
        let cannot_present = || Error::CannotPresent(gpu.name());
        // SAFETY: the surface and the adapter belong to one instance.
        if !unsafe { surface.is_supported(adapter, gpu.device.queue_family()) } {
            return Err(cannot_present());
        }
        let (format, mode) = (Default::default(), vk::PresentModeKHR::FIFO);
        let mut swapchain =
            Self { images: None, format, mode, layers: 1, surface, gpu: gpu.clone() };
        let is_srgb = |offer: &vk::SurfaceFormatKHR| {
            matches!(offer.format, vk::Format::B8G8R8A8_SRGB | vk::Format::R8G8B8A8_SRGB)
        };
        let formats = swapchain.offer()?.formats;
        swapchain.format = formats.into_iter().find(is_srgb).ok_or_else(cannot_present)?;
        Ok(swapchain)
    }

    /// Makes presenting replace the picture that waits to be shown, and so never wait itself, where
    /// the window's surface allows that. Something else must then set the pace.
    pub fn use_mailbox(&mut self) -> Result<()> {
        if self.offer()?.modes.contains(&vk::PresentModeKHR::MAILBOX) {
            self.mode = vk::PresentModeKHR::MAILBOX;
            self.invalidate();
        }
        Ok(())
    }

    /// Gives each image a layer for each eye, as quad-buffer stereo needs. False if the window's
    /// surface has only one.
    pub fn use_stereo_layers(&mut self) -> Result<bool> {
        let has_two = self.offer()?.limits.max_image_array_layers >= 2;
        if has_two {
            self.layers = 2;
            self.invalidate();
        }
        Ok(has_two)
    }

    /// The shape of its images, if the window had this `size`.
    pub(crate) fn spec(&self, size: [u32; 2]) -> ImageSpec {
        ImageSpec { format: self.format.format, size, layers: self.layers, samples: 1 }
    }

    /// The next image of a window of this `size`, or `None` if it gives none within `timeout`.
    pub fn acquire(
        &mut self,
        size: [u32; 2],
        timeout: Duration,
    ) -> Result<Option<AcquiredImage<'_>>> {
        if self.images.as_ref().is_none_or(|set| set.made_for != Some(size)) {
            self.remake(size)?;
        }
        match &mut self.images {
            Some(set) if set.made_for.is_some() => set.acquire(timeout),
            _ => Ok(None),
        }
    }

    fn offer(&self) -> Result<SurfaceOffer> {
        // SAFETY: `new` has found that the adapter supports the surface.
        unsafe { self.surface.offer(&self.gpu.device.adapter) }
    }

    fn invalidate(&mut self) {
        if let Some(set) = &mut self.images {
            set.made_for = None;
        }
    }

    fn remake(&mut self, window_size: [u32; 2]) -> Result<()> {
        self.invalidate();
        let (device, limits) = (&self.gpu.device, self.offer()?.limits);
        let (min, max) = (limits.min_image_extent, limits.max_image_extent);
        let width = window_size[0].max(min.width).min(max.width);
        let height = window_size[1].max(min.height).min(max.height);
        if window_size.contains(&0) || width == 0 || height == 0 {
            return Ok(());
        }
        let max_images =
            if limits.max_image_count == 0 { u32::MAX } else { limits.max_image_count };
        let (spec, usage) = (self.spec([width, height]), vk::ImageUsageFlags::COLOR_ATTACHMENT);
        // Even a failed call retires the old swapchain, which must not be named again.
        let old = self.images.take();
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(self.surface.handle)
            .min_image_count(limits.min_image_count.max(2).min(max_images))
            .image_format(spec.format)
            .image_color_space(self.format.color_space)
            .image_extent(spec.extent())
            .image_array_layers(spec.layers)
            .image_usage(usage)
            .pre_transform(limits.current_transform)
            .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE)
            .present_mode(self.mode)
            .clipped(true)
            .old_swapchain(old.as_ref().map_or(vk::SwapchainKHR::null(), |set| set.raw.handle));
        let functions = khr::swapchain::Device::new(&device.instance.handle, &device.raw);
        // SAFETY: the description is within the surface's limits, and the objects are new. An image
        // is lent only between its acquiring and its presenting, which submits the frame.
        unsafe {
            let mut raw = RawSwapchain {
                handle: functions.create_swapchain(&info, None)?,
                functions,
                drawn: Vec::new(),
                device: device.clone(),
                _surface: self.surface.clone(),
            };
            let handles = raw.functions.get_swapchain_images(raw.handle)?;
            for _ in &handles {
                raw.drawn.push(Owned::new(
                    device,
                    device.raw.create_semaphore(&Default::default(), None)?,
                ));
            }
            let raw = Arc::new(raw);
            let wrap = |handle| Image::from_raw(&self.gpu, handle, spec, usage, raw.clone());
            self.images = Some(ImageSet {
                images: handles.into_iter().map(wrap).collect::<Result<_>>()?,
                raw,
                made_for: Some(window_size),
                held: None,
                fence: Owned::new(device, device.raw.create_fence(&Default::default(), None)?),
                is_fence_pending: false,
            });
        }
        Ok(())
    }
}

impl ImageSet {
    fn acquire(&mut self, timeout: Duration) -> Result<Option<AcquiredImage<'_>>> {
        let (start, RawSwapchain { handle, functions, .. }) = (Instant::now(), &*self.raw);
        if self.held.is_none() {
            let (nanoseconds, fence) = (timeout.as_nanos() as u64, self.fence.handle());
            // SAFETY: the swapchain is not retired, no image is held, and so the fence is unsignalled.
            match unsafe {
                functions.acquire_next_image(*handle, nanoseconds, vk::Semaphore::null(), fence)
            } {
                Ok((index, _)) => (self.held, self.is_fence_pending) = (Some(index), true),
                Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => self.made_for = None,
                Err(vk::Result::TIMEOUT | vk::Result::NOT_READY) => {}
                Err(error) => return Err(error.into()),
            }
        }
        let is_free =
            self.wait_for_fence(timeout.saturating_sub(start.elapsed()).as_nanos() as u64)?;
        Ok(self.held.filter(|_| is_free).map(|index| AcquiredImage { set: self, index }))
    }

    /// Whether the window has let go of the held image within so many nanoseconds.
    fn wait_for_fence(&mut self, timeout: u64) -> Result<bool> {
        let (device, fences) = (&self.fence.device().raw, [self.fence.handle()]);
        if self.is_fence_pending {
            // SAFETY: the fence is this device's, and is reset only once it has been signalled.
            unsafe {
                match device.wait_for_fences(&fences, true, timeout) {
                    Err(vk::Result::TIMEOUT) => return Ok(false),
                    outcome => outcome.and_then(|()| device.reset_fences(&fences))?,
                }
            }
            self.is_fence_pending = false;
        }
        Ok(true)
    }
}

impl Drop for ImageSet {
    fn drop(&mut self) {
        let _lost = self.wait_for_fence(u64::MAX);
    }
}

impl Drop for RawSwapchain {
    fn drop(&mut self) {
        let queue = self.device.lock_queue();
        // SAFETY: no frame uses the images, and an idle queue has no showing left that waits on the
        // semaphores. The surface is dropped after this.
        unsafe {
            let _lost = self.device.raw.queue_wait_idle(queue.0.handle);
            self.functions.destroy_swapchain(self.handle, None);
        }
    }
}

impl AcquiredImage<'_> {
    /// The image to draw into.
    pub fn image(&self) -> &Image {
        &self.set.images[self.index as usize]
    }
}

impl FrameCommands<'_> {
    /// Submits the frame, and shows these images together when it is done.
    pub fn present(self, images: Vec<AcquiredImage<'_>>) -> Result<()> {
        self.present_after(images, |_| Ok(()))
    }

    /// The same, with a `wait` between submitting and showing.
    pub fn present_after(
        mut self,
        mut images: Vec<AcquiredImage<'_>>,
        wait: impl FnOnce(SubmittedFrame<'_>) -> Result<()>,
    ) -> Result<()> {
        self.transition_all(
            &Vec::from_iter(images.iter().map(|it| it.image())),
            ImageUse::Present,
            true,
        )?;
        // Until they have been shown the swapchains count as stale, so that no failure on the way
        // leaves a signalled semaphore in use.
        let sizes = Vec::from_iter(images.iter_mut().map(|it| it.set.made_for.take()));
        let drawn =
            Vec::from_iter(images.iter().map(|it| it.set.raw.drawn[it.index as usize].handle()));
        let gpu = self.gpu().clone();
        // SAFETY: an image that could be acquired has been shown, which unsignalled its semaphore, and
        // the frame keeps the images, which keep their semaphores.
        wait(unsafe { self.submit_signalling(&drawn) }?)?;
        let Some(first) = images.first() else { return Ok(()) };

        let handles = Vec::from_iter(images.iter().map(|it| it.set.raw.handle));
        let indices = Vec::from_iter(images.iter().map(|it| it.index));
        let mut results = vec![vk::Result::SUCCESS; images.len()];
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&drawn)
            .swapchains(&handles)
            .image_indices(&indices)
            .results(&mut results);
        // SAFETY: the images are held, a submitted frame signals the semaphores, and the queue is locked.
        match unsafe { first.set.raw.functions.queue_present(gpu.lock_queue().0.handle, &info) } {
            Ok(_) | Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => {}
            Err(error) => return Err(error.into()),
        }
        for ((image, size), result) in images.into_iter().zip(sizes).zip(results) {
            (image.set.held, image.set.made_for) =
                (None, size.filter(|_| result == vk::Result::SUCCESS));
        }
        Ok(())
    }
}
