//! A device, with the layouts and pipelines that all its users share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ash::vk;

use super::adapter::{self, Adapter};
use super::device::{Device, QueueGuard};
use super::factory::{DeviceFactory, Loader};
use super::instance::Instance;
use super::layouts::Layouts;
use super::options::GpuOptions;
use super::pipeline::{PassFormat, Pipelines, ShaderProgram};
use super::pipeline_cache::PipelineCache;
use super::surface::{Surface, WindowHandles};
use crate::Result;

/// A Vulkan 1.3 device with one graphics queue.
pub struct Gpu {
    pipelines: Mutex<Pipelines>,
    pub(super) layouts: Layouts,
    pub(super) device: Arc<Device>,
}

impl Gpu {
    /// The best GPU, for pictures that go to no window.
    pub fn headless() -> Result<Arc<Self>> {
        Self::from_factory(&Loader)
    }

    /// The GPU that `factory` requires, or else the best one.
    pub fn from_factory(factory: &dyn DeviceFactory) -> Result<Arc<Self>> {
        let instance = Instance::new(factory, &[])?;
        // SAFETY: the factory has made the instance, and each adapter is one of that instance's.
        unsafe {
            let (adapters, wanted) = match factory.required_gpu(&instance.handle)? {
                Some(handle) => (vec![Adapter::describe(&instance.handle, handle)], None),
                None => (instance.adapters(), GpuOptions::get().name.as_deref()),
            };
            let adapter = adapter::choose(&adapters, wanted, |_, _| true)?;
            Self::on(Device::new(factory, instance, adapter)?)
        }
    }

    /// The best GPU that can show pictures in all these windows.
    pub fn for_windows(
        instance: Arc<Instance>,
        windows: impl IntoIterator<Item = Arc<dyn WindowHandles>>,
    ) -> Result<Arc<Self>> {
        let surfaces = windows.into_iter().map(|window| Surface::new(&instance, window));
        let surfaces = surfaces.collect::<Result<Vec<_>>>()?;
        let wanted = GpuOptions::get().name.as_deref();
        // SAFETY: the loader makes every instance that other crates can have, and the surfaces and
        // the adapters are this one's.
        unsafe {
            let adapter = adapter::choose(&instance.adapters(), wanted, |adapter, family| {
                surfaces.iter().all(|surface| surface.is_supported(adapter, family))
            })?;
            Self::on(Device::new(&Loader, instance, adapter)?)
        }
    }

    fn on(device: Arc<Device>) -> Result<Arc<Self>> {
        let cache = PipelineCache::open(&device, GpuOptions::get().cache_folder.as_deref())?;
        let pipelines = Mutex::new(Pipelines::new(cache));
        Ok(Arc::new(Self { pipelines, layouts: Layouts::new(&device)?, device }))
    }

    /// What its driver calls it.
    pub fn name(&self) -> String {
        self.device.adapter.name()
    }

    /// Its driver's name and version, and the version of Vulkan that it has.
    pub fn driver(&self) -> String {
        let Device { instance, adapter, .. } = &*self.device;
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut driver);
        // SAFETY: the adapter is the instance's, and has Vulkan 1.3.
        unsafe { instance.handle.get_physical_device_properties2(adapter.handle, &mut properties) };
        let [name, info] = [driver.driver_name_as_c_str(), driver.driver_info_as_c_str()]
            .map(|text| text.unwrap_or_default().to_string_lossy());
        let [major, minor, patch] =
            [vk::api_version_major, vk::api_version_minor, vk::api_version_patch]
                .map(|part| part(adapter.properties.api_version));
        format!("{name} {info}, Vulkan {major}.{minor}.{patch}")
    }

    /// Whether it is a rasteriser that runs on the CPU.
    pub fn is_software(&self) -> bool {
        self.device.adapter.is_software()
    }

    /// The most pixels that a picture can have on a side.
    pub fn max_picture_side(&self) -> u32 {
        let limits = self.device.limits();
        limits
            .max_image_dimension2_d
            .min(limits.max_framebuffer_width)
            .min(limits.max_framebuffer_height)
    }

    /// The instance, the GPU, the device and the queue's family, to hand to OpenXR.
    pub fn handles(&self) -> (vk::Instance, vk::PhysicalDevice, vk::Device, u32) {
        let Device { instance, adapter, raw, .. } = &*self.device;
        (instance.handle.handle(), adapter.handle, raw.handle(), self.device.queue_family())
    }

    /// Locks the queue, as a call into OpenXR that may use it needs.
    pub fn lock_queue(&self) -> QueueGuard<'_> {
        self.device.lock_queue()
    }

    /// The view masks of the passes that draw so many layers: one pass for all, as a rule.
    ///
    /// Mesa 22's lavapipe sends the triangles that it has clipped to the first layer, whichever view
    /// they belong to, and so gets a pass for each. Mesa 25's, the first with Vulkan 1.4, does not.
    pub(super) fn view_masks(&self, layers: u32) -> impl Iterator<Item = u32> + use<> {
        let version = self.device.adapter.properties.api_version;
        let misplaces_views = self.is_software() && vk::api_version_minor(version) < 4;
        let together = if misplaces_views { 1 } else { layers };
        (0..layers).step_by(together as usize).map(move |first| ((1 << together) - 1) << first)
    }

    /// Builds these programs' pipelines now, so that no frame has to, and keeps them on disk.
    /// `format` says what they draw into, but for its view mask, which follows from `layers`.
    pub(crate) fn build_pipelines<'a>(
        &self,
        programs: impl IntoIterator<Item = &'a ShaderProgram>,
        format: PassFormat,
        layers: u32,
    ) -> Result<()> {
        let (mut pipelines, mut is_any_new) = (self.pipelines(), false);
        for program in programs.into_iter().flat_map(|it| [*it, it.clearing(true)]) {
            for view_mask in self.view_masks(layers) {
                let format = PassFormat { view_mask, ..format };
                is_any_new |= pipelines.get(&self.layouts, &program, format)?.1;
            }
        }
        if is_any_new {
            pipelines.cache.save();
        }
        Ok(())
    }

    pub(super) fn pipelines(&self) -> MutexGuard<'_, Pipelines> {
        self.pipelines.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
