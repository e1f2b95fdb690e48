//! The device.

use std::ffi::{CString, c_char};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ash::ext::debug_utils;
use ash::vk;
use gpu_allocator::MemoryLocation;
use gpu_allocator::vulkan::{
    Allocation, AllocationCreateDesc, AllocationScheme, Allocator, AllocatorCreateDesc,
};

use super::instance::Instance;
use crate::{Error, Result};

/// Who makes the instance and the device. The defaults are Vulkan's own way; OpenXR has another.
pub trait Origin {
    /// The extensions that windows need. If there are any, the device gets swapchains too.
    fn instance_extensions(&self) -> &[*const c_char] {
        &[]
    }

    /// Makes the instance that `info` describes.
    fn create_instance(
        &self,
        entry: &ash::Entry,
        info: &vk::InstanceCreateInfo<'_>,
    ) -> Result<ash::Instance> {
        // SAFETY: `info` is valid, as it borrows all that it points to.
        Ok(unsafe { entry.create_instance(info, None) }?)
    }

    /// The GPUs to choose from.
    fn physical_devices(&self, instance: &ash::Instance) -> Result<Vec<vk::PhysicalDevice>> {
        // SAFETY: the instance is alive.
        unsafe { instance.enumerate_physical_devices() }.map_err(|_| Error::NoDriver)
    }

    /// Makes the device that `info` describes.
    fn create_device(
        &self,
        _entry: &ash::Entry,
        instance: &ash::Instance,
        physical: vk::PhysicalDevice,
        info: &vk::DeviceCreateInfo<'_>,
    ) -> Result<ash::Device> {
        // SAFETY: `physical` is one of this instance's, and `info` borrows all that it points to.
        Ok(unsafe { instance.create_device(physical, info, None) }?)
    }
}

struct NoWindow;

impl Origin for NoWindow {}

/// A Vulkan 1.3 device with one graphics queue.
pub struct Gpu {
    pub(super) device: ash::Device,
    pub(super) physical: vk::PhysicalDevice,
    pub(super) properties: vk::PhysicalDeviceProperties,
    pub(super) queue_family: u32,
    queue: Mutex<vk::Queue>,
    /// Whether work has been submitted since the queue was last known to be idle.
    busy: AtomicBool,
    allocator: ManuallyDrop<Mutex<Allocator>>,
    names: Option<debug_utils::Device>,
    pub(super) instance: Instance,
}

impl Gpu {
    /// The best GPU, for pictures that go to no window.
    pub fn headless() -> Result<Arc<Self>> {
        Self::new(&NoWindow)
    }

    /// The best GPU that `origin` offers: discrete before integrated before software.
    pub fn new(origin: &dyn Origin) -> Result<Arc<Self>> {
        let instance = Instance::new(origin)?;
        let (physical, properties, queue_family) = choose(&instance.handle, origin)?;

        let queues = [vk::DeviceQueueCreateInfo::default()
            .queue_family_index(queue_family)
            .queue_priorities(&[1.0])];
        let extensions = [ash::khr::swapchain::NAME.as_ptr()];
        let has_windows = !origin.instance_extensions().is_empty();
        // No 1.2 features: Monado adds a struct of its own that may not stand beside theirs.
        let mut features_11 = vk::PhysicalDeviceVulkan11Features::default().multiview(true);
        let mut features_13 = vk::PhysicalDeviceVulkan13Features::default()
            .dynamic_rendering(true)
            .synchronization2(true);
        let info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(&extensions[..usize::from(has_windows)])
            .push_next(&mut features_11)
            .push_next(&mut features_13);
        let device = origin.create_device(&instance.entry, &instance.handle, physical, &info)?;
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.handle.clone(),
            device: device.clone(),
            physical_device: physical,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: gpu_allocator::AllocationSizes::new(64 << 20, 16 << 20),
        })?;
        Ok(Arc::new(Self {
            // SAFETY: the device was made with this queue.
            queue: Mutex::new(unsafe { device.get_device_queue(queue_family, 0) }),
            busy: AtomicBool::new(false),
            allocator: ManuallyDrop::new(Mutex::new(allocator)),
            names: instance
                .is_validated()
                .then(|| debug_utils::Device::new(&instance.handle, &device)),
            device,
            physical,
            properties,
            queue_family,
            instance,
        }))
    }

    /// What its driver calls it.
    pub fn name(&self) -> String {
        name_of(&self.properties)
    }

    /// Whether it is a rasteriser that runs on the CPU.
    pub fn is_software(&self) -> bool {
        self.properties.device_type == vk::PhysicalDeviceType::CPU
    }

    /// Whether it sends the triangles that it has clipped to the first layer of a multiview pass,
    /// whichever view they belong to. Mesa 22's lavapipe does, and Mesa 25's, the first with
    /// Vulkan 1.4, does not.
    pub(super) fn misplaces_views(&self) -> bool {
        self.is_software() && vk::api_version_minor(self.properties.api_version) < 4
    }

    /// The most pixels that a picture can have on a side.
    pub fn max_picture_side(&self) -> u32 {
        let limits = &self.properties.limits;
        limits
            .max_image_dimension2_d
            .min(limits.max_framebuffer_width)
            .min(limits.max_framebuffer_height)
    }

    /// The instance, the GPU, the device and the queue's family, to hand to OpenXR.
    pub fn handles(&self) -> (vk::Instance, vk::PhysicalDevice, vk::Device, u32) {
        (self.instance.handle.handle(), self.physical, self.device.handle(), self.queue_family)
    }

    /// The queue, for a submission.
    pub(super) fn queue(&self) -> MutexGuard<'_, vk::Queue> {
        let queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        self.busy.store(true, Ordering::Relaxed);
        queue
    }

    /// Waits until all submitted work is done. It costs nothing when there has been none.
    pub fn wait_for_frame(&self) {
        let queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        if self.busy.swap(false, Ordering::Relaxed) {
            // SAFETY: the lock keeps others off the queue. A lost device has no work left either.
            let _lost = unsafe { self.device.queue_wait_idle(*queue) };
        }
    }

    /// Names an object for validation messages and frame debuggers.
    pub(super) fn label(&self, handle: impl vk::Handle, name: &str) {
        if let (Some(names), Ok(name)) = (&self.names, CString::new(name)) {
            let info =
                vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
            // SAFETY: callers pass an object that this device has just made.
            let _unnamed = unsafe { names.set_debug_utils_object_name(&info) };
        }
    }

    fn allocator(&self) -> MutexGuard<'_, Allocator> {
        self.allocator.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // SAFETY: every object holds an `Arc` of this, so none is left. The allocator goes before
        // its device and is not used again, and the instance is dropped after this.
        unsafe {
            let _lost = self.device.device_wait_idle();
            ManuallyDrop::drop(&mut self.allocator);
            self.device.destroy_device(None);
        }
    }
}

/// The memory behind a buffer or an image. Its owner drops the buffer or image first.
pub(super) struct Memory {
    pub allocation: Allocation,
    gpu: Arc<Gpu>,
}

impl Memory {
    pub fn new(
        gpu: &Arc<Gpu>,
        name: &str,
        requirements: vk::MemoryRequirements,
        location: MemoryLocation,
        linear: bool,
    ) -> Result<Self> {
        let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
        let wish = AllocationCreateDesc { name, requirements, location, linear, allocation_scheme };
        Ok(Self { allocation: gpu.allocator().allocate(&wish)?, gpu: gpu.clone() })
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        if let Err(error) = self.gpu.allocator().free(std::mem::take(&mut self.allocation)) {
            tracing::error!("GPU memory could not be freed: {error}");
        }
    }
}

fn name_of(properties: &vk::PhysicalDeviceProperties) -> String {
    properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned()
}

fn choose(
    instance: &ash::Instance,
    origin: &dyn Origin,
) -> Result<(vk::PhysicalDevice, vk::PhysicalDeviceProperties, u32)> {
    let (mut usable, mut others) = (Vec::new(), Vec::new());
    for physical in origin.physical_devices(instance)? {
        // SAFETY: `physical` is one of this instance's.
        let (properties, families) = unsafe {
            (
                instance.get_physical_device_properties(physical),
                instance.get_physical_device_queue_family_properties(physical),
            )
        };
        let graphics =
            families.iter().position(|it| it.queue_flags.contains(vk::QueueFlags::GRAPHICS));
        match graphics.filter(|_| properties.api_version >= vk::API_VERSION_1_3) {
            Some(family) => usable.push((physical, properties, family as u32)),
            None => others.push(name_of(&properties)),
        }
    }
    let best = usable.into_iter().min_by_key(|(_, properties, _)| match properties.device_type {
        vk::PhysicalDeviceType::DISCRETE_GPU => 0,
        vk::PhysicalDeviceType::CPU => 2,
        _ => 1,
    });
    best.ok_or_else(|| {
        if others.is_empty() { Error::NoDriver } else { Error::TooOld(others.join(", ")) }
    })
}
