//! The logical device: its queue, its timeline and its memory.

use std::ffi::CString;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ash::ext::debug_utils;
use ash::{khr, vk};
use gpu_allocator::vulkan::{Allocator, AllocatorCreateDesc};

use super::adapter::Adapter;
use super::factory::DeviceFactory;
use super::instance::Instance;
use crate::Result;

/// A Vulkan 1.3 device with one graphics queue. Every object that is made on it holds an `Arc` of it.
pub(super) struct Device {
    pub raw: ash::Device,
    pub adapter: Adapter,
    /// Whether a query can count the fragments that are shaded.
    pub counts_fragments: bool,
    /// Whether a point may be 64 pixels across.
    pub has_sprites: bool,
    /// Whether a frame is being recorded. There is one at a time.
    pub is_recording: AtomicBool,
    /// Set when a submission has failed. Images' remembered layouts are then wrong for good.
    is_lost: AtomicBool,
    queue: Mutex<Queue>,
    /// Reaches `n` when the `n`th submission has finished.
    timeline: vk::Semaphore,
    allocator: ManuallyDrop<Mutex<Allocator>>,
    names: Option<debug_utils::Device>,
    pub instance: Arc<Instance>,
}

pub(super) struct Queue {
    pub handle: vk::Queue,
    submissions: u64,
}

/// Keeps all other threads off a GPU's queue, for as long as it lives.
pub struct QueueGuard<'a>(pub(super) MutexGuard<'a, Queue>);

impl Device {
    /// # Safety
    /// `factory` must have made `instance`, and `adapter` must be a usable one of that instance.
    pub unsafe fn new(
        factory: &dyn DeviceFactory,
        instance: Arc<Instance>,
        adapter: Adapter,
    ) -> Result<Arc<Self>> {
        let (vulkan, family) = (&instance.handle, adapter.queue_families[0]);
        // SAFETY: the caller's promise.
        let (offered_features, offered_extensions) = unsafe {
            (
                vulkan.get_physical_device_features(adapter.handle),
                vulkan.enumerate_device_extension_properties(adapter.handle)?,
            )
        };
        let mut extensions = Vec::new();
        if !instance.surface_extensions.is_empty() {
            extensions.push(khr::swapchain::NAME.as_ptr());
        }
        // A device that offers this extension must be given it.
        let subset = khr::portability_subset::NAME;
        if offered_extensions.iter().any(|it| it.extension_name_as_c_str() == Ok(subset)) {
            extensions.push(subset.as_ptr());
        }
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if adapter.is_software() {
            // Lavapipe frees its lists of primitives in each frame. If glibc gave that memory back,
            // the page faults would take a fifth of the next.
            // SAFETY: it only sets a number, under the allocator's lock.
            unsafe { libc::mallopt(libc::M_TOP_PAD, 64 << 20) };
        }
        let counts_fragments = offered_features.pipeline_statistics_query == vk::TRUE;
        let has_sprites = offered_features.large_points == vk::TRUE;
        let features = vk::PhysicalDeviceFeatures::default()
            .large_points(has_sprites)
            .robust_buffer_access(true)
            .pipeline_statistics_query(counts_fragments);
        let mut features_11 = vk::PhysicalDeviceVulkan11Features::default().multiview(true);
        // Not the struct of all 1.2 features: Monado adds this one, which may not stand beside that.
        let mut timelines =
            vk::PhysicalDeviceTimelineSemaphoreFeatures::default().timeline_semaphore(true);
        let mut features_13 = vk::PhysicalDeviceVulkan13Features::default()
            .dynamic_rendering(true)
            .synchronization2(true);
        let queues = [vk::DeviceQueueCreateInfo::default()
            .queue_family_index(family)
            .queue_priorities(&[1.0])];
        let info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(&extensions)
            .enabled_features(&features)
            .push_next(&mut features_11)
            .push_next(&mut timelines)
            .push_next(&mut features_13);
        // SAFETY: `info` borrows all that it points to, and asks only for what Vulkan 1.3 has or the
        // GPU has offered.
        let raw = unsafe { factory.create_device(&instance.entry, vulkan, adapter.handle, &info) }?;

        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: vulkan.clone(),
            device: raw.clone(),
            physical_device: adapter.handle,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: gpu_allocator::AllocationSizes::new(64 << 20, 16 << 20),
        });
        // SAFETY: nothing has been made on the device yet.
        let allocator = allocator.inspect_err(|_| unsafe { raw.destroy_device(None) })?;
        // SAFETY: the device was made with this queue.
        let handle = unsafe { raw.get_device_queue(family, 0) };
        let mut device = Self {
            queue: Mutex::new(Queue { handle, submissions: 0 }),
            timeline: vk::Semaphore::null(),
            allocator: ManuallyDrop::new(Mutex::new(allocator)),
            names: instance.is_validated().then(|| debug_utils::Device::new(vulkan, &raw)),
            is_recording: AtomicBool::new(false),
            is_lost: AtomicBool::new(false),
            raw,
            adapter,
            counts_fragments,
            has_sprites,
            instance,
        };
        let mut kind =
            vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
        let info = vk::SemaphoreCreateInfo::default().push_next(&mut kind);
        // SAFETY: the feature is enabled.
        device.timeline = unsafe { device.raw.create_semaphore(&info, None) }?;
        Ok(Arc::new(device))
    }

    pub fn limits(&self) -> &vk::PhysicalDeviceLimits {
        &self.adapter.properties.limits
    }

    pub fn queue_family(&self) -> u32 {
        self.adapter.queue_families[0]
    }

    pub fn lock_queue(&self) -> QueueGuard<'_> {
        QueueGuard(self.queue.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn allocator(&self) -> MutexGuard<'_, Allocator> {
        self.allocator.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends and submits a command buffer, and gives the value that the timeline has after it.
    ///
    /// # Safety
    /// `commands` must be valid and being recorded, and `signals` unsignalled binary semaphores. They
    /// and all that the commands name must live until the timeline has that value.
    pub unsafe fn submit(
        &self,
        commands: vk::CommandBuffer,
        signals: &[vk::Semaphore],
    ) -> Result<u64> {
        let queue = &mut *self.lock_queue().0;
        if self.is_lost.load(Ordering::Relaxed) {
            return Err(vk::Result::ERROR_DEVICE_LOST.into());
        }
        let value = queue.submissions + 1;
        let at_the_end = |&semaphore| {
            let info = vk::SemaphoreSubmitInfo::default().semaphore(semaphore).value(value);
            info.stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
        };
        let signals = Vec::from_iter(signals.iter().chain([&self.timeline]).map(at_the_end));
        let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(commands)];
        let info = vk::SubmitInfo2::default()
            .command_buffer_infos(&buffers)
            .signal_semaphore_infos(&signals);
        // SAFETY: the caller's promise, and the queue is locked.
        let outcome = unsafe {
            (self.raw.end_command_buffer(commands))
                .and_then(|()| self.raw.queue_submit2(queue.handle, &[info], vk::Fence::null()))
        };
        outcome.inspect_err(|_| {
            self.is_lost.store(true, Ordering::Relaxed);
            // A submission that fails may still have started, and the timeline will not count it.
            // SAFETY: the queue is locked.
            let _lost = unsafe { self.raw.queue_wait_idle(queue.handle) };
        })?;
        queue.submissions = value;
        Ok(value)
    }

    /// Whether the timeline has reached `value`. A lost device has no work left either.
    pub fn has_reached(&self, value: u64) -> bool {
        self.wait_until(value, 0).is_some()
    }

    /// Waits until the timeline has reached `value`. After an error, too, the GPU has let go of all.
    pub fn wait_for(&self, value: u64) -> Result<()> {
        loop {
            if let Some(outcome) = self.wait_until(value, u64::MAX) {
                return outcome;
            }
        }
    }

    /// `None` if the GPU may still be at work after `timeout` nanoseconds.
    fn wait_until(&self, value: u64, timeout: u64) -> Option<Result<()>> {
        let (semaphores, values) = ([self.timeline], [value]);
        let info = vk::SemaphoreWaitInfo::default().semaphores(&semaphores).values(&values);
        // SAFETY: the semaphore is this device's timeline.
        match unsafe { self.raw.wait_semaphores(&info, timeout) } {
            Ok(()) => Some(Ok(())),
            Err(lost @ vk::Result::ERROR_DEVICE_LOST) => Some(Err(lost.into())),
            Err(_) => None,
        }
    }

    /// Names an object for validation messages and frame debuggers.
    ///
    /// # Safety
    /// `handle` must be an object of this device that no other thread has.
    pub unsafe fn label(&self, handle: impl vk::Handle, name: &str) {
        if let (Some(names), Ok(name)) = (&self.names, CString::new(name)) {
            let info =
                vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
            // SAFETY: the caller's promise.
            let _unnamed = unsafe { names.set_debug_utils_object_name(&info) };
        }
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: every object holds an `Arc` of this device, so none is left. The allocator goes
        // before its device and is not used again, and the instance is dropped after this.
        unsafe {
            let _lost = self.raw.device_wait_idle();
            ManuallyDrop::drop(&mut self.allocator);
            self.raw.destroy_semaphore(self.timeline, None);
            self.raw.destroy_device(None);
        }
    }
}
