//! The Vulkan instance, and its validation.

use std::ffi::{CStr, c_char, c_void};
use std::sync::{Arc, LazyLock};

use ash::ext::debug_utils;
use ash::{khr, vk};
use raw_window_handle::RawDisplayHandle;

use super::adapter::{self, Adapter};
use super::factory::{DeviceFactory, Loader};
use super::options::{GpuOptions, is_validating};
use crate::{Error, Result};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

/// The loader stays for as long as the process, since not every driver survives being unloaded.
static LOADER: LazyLock<std::result::Result<ash::Entry, String>> = LazyLock::new(|| {
    // SAFETY: the system's Vulkan loader is safe to initialise.
    unsafe { ash::Entry::load() }.map_err(|error| error.to_string())
});

/// Vulkan, loaded, before a GPU is chosen.
pub struct Instance {
    pub(super) handle: ash::Instance,
    pub(super) entry: ash::Entry,
    /// The extensions for one window system's surfaces, or none.
    pub(super) surface_extensions: &'static [*const c_char],
    messenger: Option<(debug_utils::Instance, vk::DebugUtilsMessengerEXT)>,
}

// SAFETY: the only pointers are to the names of extensions, which are static and never written.
unsafe impl Send for Instance {}
// SAFETY: as above.
unsafe impl Sync for Instance {}

impl Instance {
    /// An instance for one window system. It fails if no GPU could draw, so that no window need be
    /// opened to find that out.
    pub fn for_windows(display: RawDisplayHandle) -> Result<Arc<Self>> {
        let instance = Self::new(&Loader, ash_window::enumerate_required_extensions(display)?)?;
        adapter::choose(&instance.adapters(), GpuOptions::get().name.as_deref(), |_, _| true)?;
        Ok(instance)
    }

    /// The names of the machine's GPUs, in the order of their numbers.
    pub fn gpu_names() -> Result<Vec<String>> {
        Ok(Self::new(&Loader, &[])?.adapters().iter().map(Adapter::name).collect())
    }

    /// Loads Vulkan. With `SKEIN_VALIDATE` set, all that the validation layer says is logged as an
    /// error, synchronisation hazards included.
    pub(super) fn new(
        factory: &dyn DeviceFactory,
        surface_extensions: &'static [*const c_char],
    ) -> Result<Arc<Self>> {
        let entry = LOADER.clone().map_err(Error::NoLoader)?;
        let validate = is_validating();

        let application = vk::ApplicationInfo::default()
            .application_name(c"Skein")
            .api_version(vk::API_VERSION_1_3);
        let mut extensions = surface_extensions.to_vec();
        let layers = [VALIDATION_LAYER.as_ptr()];
        let checks = [vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION];
        let mut features =
            vk::ValidationFeaturesEXT::default().enabled_validation_features(&checks);
        let mut info = vk::InstanceCreateInfo::default().application_info(&application);

        // The loader hides a driver that is layered on another API, as MoltenVK is, unless it is asked.
        // SAFETY: the call has no preconditions.
        let offered = unsafe { entry.enumerate_instance_extension_properties(None) }?;
        let portability = khr::portability_enumeration::NAME;
        if offered.iter().any(|it| it.extension_name_as_c_str() == Ok(portability)) {
            extensions.push(portability.as_ptr());
            info = info.flags(vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR);
        }
        if validate {
            // SAFETY: the call has no preconditions.
            let offered = unsafe { entry.enumerate_instance_layer_properties() }?;
            if !offered.iter().any(|layer| layer.layer_name_as_c_str() == Ok(VALIDATION_LAYER)) {
                return Err(Error::NoValidation);
            }
            extensions
                .extend([debug_utils::NAME, ash::ext::validation_features::NAME].map(CStr::as_ptr));
            info = info.enabled_layer_names(&layers).push_next(&mut features);
        }
        let info = info.enabled_extension_names(&extensions);
        // SAFETY: `info` borrows all that it points to, and the extensions' names are static.
        let handle = match unsafe { factory.create_instance(&entry, &info) } {
            // With no driver, the loader offers no surface extension either.
            Err(Error::Vulkan(
                vk::Result::ERROR_INCOMPATIBLE_DRIVER | vk::Result::ERROR_EXTENSION_NOT_PRESENT,
            )) => return Err(Error::NoDriver),
            other => other?,
        };
        let mut instance = Self { handle, entry, surface_extensions, messenger: None };
        if validate {
            instance.listen()?;
        }
        Ok(Arc::new(instance))
    }

    pub(super) fn adapters(&self) -> Vec<Adapter> {
        // SAFETY: the instance is alive, and the handles are its own.
        unsafe {
            let handles = self.handle.enumerate_physical_devices().unwrap_or_default();
            handles.into_iter().map(|it| Adapter::describe(&self.handle, it)).collect()
        }
    }

    pub(super) fn is_validated(&self) -> bool {
        self.messenger.is_some()
    }

    fn listen(&mut self) -> Result<()> {
        use vk::{
            DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Type,
        };
        let loader = debug_utils::Instance::new(&self.entry, &self.handle);
        let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::WARNING | Severity::ERROR)
            .message_type(Type::VALIDATION | Type::PERFORMANCE)
            .pfn_user_callback(Some(log_message));
        // SAFETY: the extension is enabled, and the callback is a plain function.
        let messenger = unsafe { loader.create_debug_utils_messenger(&info, None) }?;
        self.messenger = Some((loader, messenger));
        Ok(())
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: each device and surface holds an `Arc` of this instance, so none is left.
        unsafe {
            if let Some((loader, messenger)) = &self.messenger {
                loader.destroy_debug_utils_messenger(*messenger, None);
            }
            self.handle.destroy_instance(None);
        }
    }
}

unsafe extern "system" fn log_message(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    _: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: Vulkan passes data that is valid for the length of this call.
    let message = unsafe { (*data).message_as_c_str() }.unwrap_or_default();
    tracing::error!("Vulkan validation: {}", message.to_string_lossy());
    #[cfg(test)]
    super::tests::fail(message);
    vk::FALSE
}
