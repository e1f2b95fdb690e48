//! Who makes the instance and the device: Vulkan's loader, or an OpenXR runtime.

use ash::vk;

use crate::{Error, Result};

/// Makes Vulkan's instance and device.
///
/// # Safety
/// An instance or device that is returned must be new, made as its `info` says, and the caller's to
/// destroy. A physical device that is returned must belong to the instance that was given.
pub unsafe trait DeviceFactory {
    /// Makes an instance.
    ///
    /// # Safety
    /// `info` must be valid for `vkCreateInstance`.
    unsafe fn create_instance(
        &self,
        entry: &ash::Entry,
        info: &vk::InstanceCreateInfo<'_>,
    ) -> Result<ash::Instance>;

    /// The one GPU that must be used, if the choice is not free.
    ///
    /// # Safety
    /// `instance` must be a live one that this factory made.
    unsafe fn required_gpu(&self, instance: &ash::Instance) -> Result<Option<vk::PhysicalDevice>>;

    /// Makes a device.
    ///
    /// # Safety
    /// As for [`required_gpu`](Self::required_gpu), and `physical` and `info` must be valid for
    /// `vkCreateDevice`.
    unsafe fn create_device(
        &self,
        entry: &ash::Entry,
        instance: &ash::Instance,
        physical: vk::PhysicalDevice,
        info: &vk::DeviceCreateInfo<'_>,
    ) -> Result<ash::Device>;
}

/// Vulkan's own way.
pub(super) struct Loader;

// SAFETY: each method returns what the Vulkan call of its name does.
unsafe impl DeviceFactory for Loader {
    unsafe fn create_instance(
        &self,
        entry: &ash::Entry,
        info: &vk::InstanceCreateInfo<'_>,
    ) -> Result<ash::Instance> {
        // SAFETY: the caller's promise.
        unsafe { entry.create_instance(info, None) }.map_err(Error::from)
    }

    unsafe fn required_gpu(&self, _: &ash::Instance) -> Result<Option<vk::PhysicalDevice>> {
        Ok(None)
    }

    unsafe fn create_device(
        &self,
        _: &ash::Entry,
        instance: &ash::Instance,
        physical: vk::PhysicalDevice,
        info: &vk::DeviceCreateInfo<'_>,
    ) -> Result<ash::Device> {
        // SAFETY: the caller's promise.
        unsafe { instance.create_device(physical, info, None) }.map_err(Error::from)
    }
}
