//! The Vulkan instance, and its validation.

use std::ffi::{CStr, c_void};
use std::sync::LazyLock;

use ash::ext::debug_utils;
use ash::vk;

use super::Origin;
use crate::{Error, Result};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

/// Whether `SKEIN_VALIDATE` asks for the validation layers.
pub fn is_validating() -> bool {
    std::env::var_os("SKEIN_VALIDATE").is_some_and(|value| value != "0")
}

pub(super) struct Instance {
    pub handle: ash::Instance,
    pub entry: ash::Entry,
    messenger: Option<(debug_utils::Instance, vk::DebugUtilsMessengerEXT)>,
}

/// The loader stays for as long as the process, since not every driver survives being unloaded.
static LOADER: LazyLock<std::result::Result<ash::Entry, String>> = LazyLock::new(|| {
    // SAFETY: the system's Vulkan loader is safe to initialise.
    unsafe { ash::Entry::load() }.map_err(|error| error.to_string())
});

impl Instance {
    /// Loads Vulkan. With `SKEIN_VALIDATE` set, all that the validation layer says is logged as an
    /// error, synchronisation hazards included.
    pub fn new(origin: &dyn Origin) -> Result<Self> {
        let entry = LOADER.clone().map_err(Error::NoLoader)?;
        let validate = is_validating();

        let application = vk::ApplicationInfo::default()
            .application_name(c"Skein")
            .api_version(vk::API_VERSION_1_3);
        let mut extensions = origin.instance_extensions().to_vec();
        let layers = [VALIDATION_LAYER.as_ptr()];
        let checks = [vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION];
        let mut features =
            vk::ValidationFeaturesEXT::default().enabled_validation_features(&checks);
        let mut info = vk::InstanceCreateInfo::default().application_info(&application);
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
        let handle =
            match origin.create_instance(&entry, &info.enabled_extension_names(&extensions)) {
                // With no driver, the loader offers no surface extension either.
                Err(Error::Vulkan(
                    vk::Result::ERROR_INCOMPATIBLE_DRIVER | vk::Result::ERROR_EXTENSION_NOT_PRESENT,
                )) => return Err(Error::NoDriver),
                other => other?,
            };
        let mut instance = Self { handle, entry, messenger: None };
        if validate {
            instance.listen()?;
        }
        Ok(instance)
    }

    pub fn is_validated(&self) -> bool {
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
        // SAFETY: the `Gpu` that owns this instance has destroyed its device.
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
    vk::FALSE
}
