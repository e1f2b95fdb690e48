//! Finding the runtime and its headset, and letting it make the Vulkan device.

use std::path::Path;

use ash::vk::{self, Handle};
use openxr::{self as xr, sys};
use skein_render::DeviceFactory;

use crate::{Error, Result, profiles, render_models};

/// The name that a system has without the loader's development package.
const VERSIONED_LOADER: &str = "libopenxr_loader.so.1";
const VALIDATION_LAYER: &str = "XR_APILAYER_LUNARG_core_validation";

/// Keeps the loader from printing errors of its own beside Skein's, unless `XR_LOADER_DEBUG` asks.
///
/// # Safety
/// No other thread may be running, since this sets an environment variable.
pub unsafe fn quieten_loader() {
    if std::env::var_os("XR_LOADER_DEBUG").is_none() {
        // SAFETY: the caller's promise.
        unsafe { std::env::set_var("XR_LOADER_DEBUG", "none") };
    }
}

/// A connection to the OpenXR runtime, which has a headset.
pub struct Runtime {
    pub(crate) instance: xr::Instance,
    pub(crate) system: xr::SystemId,
}

impl Runtime {
    /// Connects, to draw in the headset.
    pub fn for_display() -> Result<Self> {
        Self::connect(|offered, wanted| {
            wanted.khr_vulkan_enable2 = true;
            wanted.khr_composition_layer_depth = offered.khr_composition_layer_depth;
            wanted.ext_hand_tracking = offered.ext_hand_tracking;
            wanted.khr_visibility_mask = offered.khr_visibility_mask;
            wanted.fb_display_refresh_rate = offered.fb_display_refresh_rate;
            render_models::want_extensions(offered, wanted);
            require_extension(offered.khr_vulkan_enable2, "XR_KHR_vulkan_enable2", "to draw")
        })
    }

    /// Connects, to read the controllers and trackers alone.
    pub(crate) fn for_input() -> Result<Self> {
        Self::connect(|offered, wanted| {
            const PURPOSE: &str = "to read controllers without drawing in the headset";
            wanted.mnd_headless = true;
            wanted.htcx_vive_tracker_interaction = offered.htcx_vive_tracker_interaction;
            require_extension(offered.mnd_headless, "XR_MND_headless", PURPOSE)?;
            #[cfg(windows)]
            let has_clock = {
                wanted.khr_win32_convert_performance_counter_time = true;
                offered.khr_win32_convert_performance_counter_time
            };
            #[cfg(not(windows))]
            let has_clock = {
                wanted.khr_convert_timespec_time = true;
                offered.khr_convert_timespec_time
            };
            require_extension(has_clock, "the extension that converts time", PURPOSE)
        })
    }

    /// The runtime's name and its headset's.
    pub fn describe(&self) -> Result<String> {
        let (runtime, system) =
            (self.instance.properties()?, self.instance.system_properties(self.system)?);
        Ok(format!(
            "{}, on {} {}",
            system.system_name, runtime.runtime_name, runtime.runtime_version
        ))
    }

    fn connect(
        choose: impl FnOnce(&xr::ExtensionSet, &mut xr::ExtensionSet) -> Result<()>,
    ) -> Result<Self> {
        // SAFETY: a library of either name is the Khronos loader.
        let entry = unsafe {
            xr::Entry::load(&()).or_else(|_| xr::Entry::load_from(Path::new(VERSIONED_LOADER), &()))
        };
        let entry = entry.map_err(|_| Error::NoLoader)?;
        // Until there is an instance, no runtime has been loaded; after that, one has but is silent.
        let offered = entry.enumerate_extensions().map_err(|_| Error::NoRuntime)?;
        let mut wanted = xr::ExtensionSet::default();
        choose(&offered, &mut wanted)?;
        profiles::want_extensions(&offered, &mut wanted);

        let layers: &[&str] = if skein_render::is_validating() { &[VALIDATION_LAYER] } else { &[] };
        let application = xr::ApplicationInfo {
            application_name: "Skein",
            // Older loaders refuse 1.1, and nothing here needs it.
            api_version: xr::Version::new(1, 0, 0),
            ..Default::default()
        };
        let instance = entry.create_instance(&application, &wanted, layers, &()).map_err(
            |code| match code {
                sys::Result::ERROR_RUNTIME_FAILURE | sys::Result::ERROR_RUNTIME_UNAVAILABLE => {
                    Error::NotRunning
                }
                code => code.into(),
            },
        )?;
        let system = match instance.system(xr::FormFactor::HEAD_MOUNTED_DISPLAY) {
            Err(
                sys::Result::ERROR_FORM_FACTOR_UNAVAILABLE
                | sys::Result::ERROR_FORM_FACTOR_UNSUPPORTED,
            ) => {
                return Err(Error::NoHeadset(instance.properties()?.runtime_name));
            }
            other => other?,
        };
        Ok(Self { instance, system })
    }
}

fn require_extension(
    is_offered: bool,
    extension: &'static str,
    purpose: &'static str,
) -> Result<()> {
    if is_offered { Ok(()) } else { Err(Error::Lacks { extension, purpose }) }
}

/// The runtime as the maker of a GPU.
pub(crate) struct XrDeviceFactory<'a>(pub &'a Runtime);

// SAFETY: `XR_KHR_vulkan_enable2` has the runtime make new objects from the given descriptions, for
// the caller to destroy, and name a GPU of the given instance.
unsafe impl DeviceFactory for XrDeviceFactory<'_> {
    unsafe fn create_instance(
        &self,
        entry: &ash::Entry,
        info: &vk::InstanceCreateInfo<'_>,
    ) -> skein_render::Result<ash::Instance> {
        let Runtime { instance, system } = self.0;
        // SAFETY: the caller's promise, and the runtime returns a live instance.
        unsafe {
            let made = instance.create_vulkan_instance(
                *system,
                proc_addr(entry),
                std::ptr::from_ref(info).cast(),
            );
            let handle = made.map_err(to_render_error)?.map_err(vk::Result::from_raw)?;
            Ok(ash::Instance::load(entry.static_fn(), vk::Instance::from_raw(handle as u64)))
        }
    }

    unsafe fn required_gpu(
        &self,
        vulkan: &ash::Instance,
    ) -> skein_render::Result<Option<vk::PhysicalDevice>> {
        let Runtime { instance, system } = self.0;
        // SAFETY: the caller's promise.
        let handle =
            unsafe { instance.vulkan_graphics_device(*system, vulkan.handle().as_raw() as _) };
        Ok(Some(vk::PhysicalDevice::from_raw(handle.map_err(to_render_error)? as u64)))
    }

    unsafe fn create_device(
        &self,
        entry: &ash::Entry,
        vulkan: &ash::Instance,
        physical: vk::PhysicalDevice,
        info: &vk::DeviceCreateInfo<'_>,
    ) -> skein_render::Result<ash::Device> {
        let Runtime { instance, system } = self.0;
        let info = std::ptr::from_ref(info).cast();
        // SAFETY: the caller's promise, and the runtime returns a live device.
        unsafe {
            let made = instance.create_vulkan_device(
                *system,
                proc_addr(entry),
                physical.as_raw() as _,
                info,
            );
            let handle = made.map_err(to_render_error)?.map_err(vk::Result::from_raw)?;
            Ok(ash::Device::load(vulkan.fp_v1_0(), vk::Device::from_raw(handle as u64)))
        }
    }
}

fn proc_addr(entry: &ash::Entry) -> sys::platform::VkGetInstanceProcAddr {
    // SAFETY: both types are `vkGetInstanceProcAddr`, as two crates declare it.
    unsafe { std::mem::transmute(entry.static_fn().get_instance_proc_addr) }
}

fn to_render_error(code: sys::Result) -> skein_render::Error {
    skein_render::Error::Factory(Error::from(code).to_string())
}
