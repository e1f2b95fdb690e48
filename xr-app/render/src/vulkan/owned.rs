//! A handle that destroys itself.

use std::ops::Deref;
use std::sync::Arc;

use ash::vk;

use super::Gpu;

pub(crate) trait Destroy: Copy {
    /// # Safety
    /// The handle must come from `device`, and neither the host nor the GPU may use it again.
    unsafe fn destroy(self, device: &ash::Device);
}

macro_rules! destroyed_by {
    ($($handle:ident: $function:ident,)*) => {$(
        impl Destroy for vk::$handle {
            unsafe fn destroy(self, device: &ash::Device) {
                // SAFETY: the caller's promise.
                unsafe { device.$function(self, None) }
            }
        }
    )*};
}

destroyed_by! {
    Buffer: destroy_buffer,
    CommandPool: destroy_command_pool,
    DescriptorPool: destroy_descriptor_pool,
    DescriptorSetLayout: destroy_descriptor_set_layout,
    Image: destroy_image,
    ImageView: destroy_image_view,
    Pipeline: destroy_pipeline,
    PipelineLayout: destroy_pipeline_layout,
    QueryPool: destroy_query_pool,
    Sampler: destroy_sampler,
    Semaphore: destroy_semaphore,
    ShaderModule: destroy_shader_module,
}

pub(crate) struct Owned<T: Destroy> {
    handle: T,
    gpu: Arc<Gpu>,
}

impl<T: Destroy> Owned<T> {
    /// Takes over a handle that `gpu` has just made.
    pub(super) fn new(gpu: &Arc<Gpu>, handle: T) -> Self {
        Self { handle, gpu: gpu.clone() }
    }
}

impl<T: Destroy> Deref for Owned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.handle
    }
}

impl<T: Destroy> Drop for Owned<T> {
    fn drop(&mut self) {
        self.gpu.wait_for_frame();
        // SAFETY: this is the handle's one owner, and the GPU has finished all submitted work.
        unsafe { self.handle.destroy(&self.gpu.device) }
    }
}
