//! A window, as Vulkan knows it.

use std::sync::Arc;

use ash::{khr, vk};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use super::adapter::Adapter;
use super::instance::Instance;
use crate::{Error, Result};

/// A window that any thread can draw in.
pub trait WindowHandles: HasDisplayHandle + HasWindowHandle + Send + Sync {}

impl<T: HasDisplayHandle + HasWindowHandle + Send + Sync> WindowHandles for T {}

pub(super) struct Surface {
    pub handle: vk::SurfaceKHR,
    functions: khr::surface::Instance,
    _instance: Arc<Instance>,
    _window: Arc<dyn WindowHandles>,
}

impl Surface {
    pub fn new(instance: &Arc<Instance>, window: Arc<dyn WindowHandles>) -> Result<Self> {
        let gone = |_| Error::Vulkan(vk::Result::ERROR_SURFACE_LOST_KHR);
        let display = window.display_handle().map_err(gone)?.as_raw();
        let raw = window.window_handle().map_err(gone)?.as_raw();
        // An optimised build may have one name at two addresses.
        // SAFETY: both lists hold static names that end in a zero.
        let name = |&name: &*const std::ffi::c_char| unsafe { std::ffi::CStr::from_ptr(name) };
        let needed = ash_window::enumerate_required_extensions(display)?.iter().map(name);
        if !needed.eq(instance.surface_extensions.iter().map(name)) {
            return Err(vk::Result::ERROR_EXTENSION_NOT_PRESENT.into());
        }
        let Instance { entry, handle, .. } = &**instance;
        Ok(Self {
            // SAFETY: the instance has this window system's extensions, and it and the window are
            // kept for as long as the surface.
            handle: unsafe { ash_window::create_surface(entry, handle, display, raw, None) }?,
            functions: khr::surface::Instance::new(entry, handle),
            _instance: instance.clone(),
            _window: window,
        })
    }

    /// # Safety
    /// `adapter` must be of the surface's instance, and have this queue `family`.
    pub unsafe fn is_supported(&self, adapter: &Adapter, family: u32) -> bool {
        // SAFETY: the caller's promise.
        unsafe {
            self.functions.get_physical_device_surface_support(adapter.handle, family, self.handle)
        }
        .unwrap_or(false)
    }

    /// # Safety
    /// `adapter` must be of the surface's instance, and support the surface.
    pub unsafe fn offer(&self, adapter: &Adapter) -> Result<SurfaceOffer> {
        let (functions, gpu, surface) = (&self.functions, adapter.handle, self.handle);
        // SAFETY: the caller's promise.
        unsafe {
            Ok(SurfaceOffer {
                limits: functions.get_physical_device_surface_capabilities(gpu, surface)?,
                formats: functions.get_physical_device_surface_formats(gpu, surface)?,
                modes: functions.get_physical_device_surface_present_modes(gpu, surface)?,
            })
        }
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // SAFETY: each swapchain holds an `Arc` of its surface, so none is left.
        unsafe { self.functions.destroy_surface(self.handle, None) };
    }
}

/// What a GPU can make of a surface just now.
pub(super) struct SurfaceOffer {
    pub limits: vk::SurfaceCapabilitiesKHR,
    pub formats: Vec<vk::SurfaceFormatKHR>,
    pub modes: Vec<vk::PresentModeKHR>,
}
