//! The one pipeline layout that all shaders share, with its four sets.

use std::sync::Arc;

use ash::vk;

use super::device::Device;
use super::owned::Owned;
use crate::Result;

/// The bytes of push constants that every Vulkan device has.
pub(super) const PUSH_CONSTANTS: u32 = 128;
pub(super) const STAGES: vk::ShaderStageFlags = vk::ShaderStageFlags::from_raw(
    vk::ShaderStageFlags::VERTEX.as_raw() | vk::ShaderStageFlags::FRAGMENT.as_raw(),
);

/// A kind of descriptor set. Its number is its `@group` in the shaders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetKind {
    /// The eyes and the atmosphere.
    View,
    /// Points and the segments between them, the order of each, and the points that are tinted.
    Elements,
    /// The vertices of triangles, and a list of instances.
    Geometry,
    /// An image and its sampler.
    Texture,
}

impl SetKind {
    const ALL: [Self; 4] = [Self::View, Self::Elements, Self::Geometry, Self::Texture];

    pub(super) fn types(self) -> &'static [vk::DescriptorType] {
        match self {
            Self::View => &[vk::DescriptorType::UNIFORM_BUFFER_DYNAMIC],
            Self::Elements => &[vk::DescriptorType::UNIFORM_TEXEL_BUFFER; 5],
            Self::Geometry => &[vk::DescriptorType::STORAGE_BUFFER; 2],
            Self::Texture => &[vk::DescriptorType::SAMPLED_IMAGE, vk::DescriptorType::SAMPLER],
        }
    }
}

/// They live as long as their `Gpu`, which each frame keeps.
pub(super) struct Layouts {
    pub pipeline: Owned<vk::PipelineLayout>,
    sets: Vec<Owned<vk::DescriptorSetLayout>>,
    pub sampler: Owned<vk::Sampler>,
}

impl Layouts {
    pub fn new(device: &Arc<Device>) -> Result<Self> {
        let mut sets = Vec::new();
        for kind in SetKind::ALL {
            let binding = |(number, &kind)| {
                let binding = vk::DescriptorSetLayoutBinding::default().binding(number);
                binding.descriptor_type(kind).descriptor_count(1).stage_flags(STAGES)
            };
            let bindings: Vec<_> = (0..).zip(kind.types()).map(binding).collect();
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
            // SAFETY: the object is new, from a complete description.
            sets.push(unsafe {
                Owned::new(device, device.raw.create_descriptor_set_layout(&info, None)?)
            });
        }
        let handles: Vec<_> = sets.iter().map(Owned::handle).collect();
        let constants = [vk::PushConstantRange::default().stage_flags(STAGES).size(PUSH_CONSTANTS)];
        let pipeline = vk::PipelineLayoutCreateInfo::default()
            .set_layouts(&handles)
            .push_constant_ranges(&constants);
        let sampler = vk::SamplerCreateInfo::default()
            .mag_filter(vk::Filter::LINEAR)
            .min_filter(vk::Filter::LINEAR)
            .address_mode_u(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .address_mode_v(vk::SamplerAddressMode::CLAMP_TO_EDGE);
        // SAFETY: as above.
        unsafe {
            let pipeline = Owned::new(device, device.raw.create_pipeline_layout(&pipeline, None)?);
            let sampler = Owned::new(device, device.raw.create_sampler(&sampler, None)?);
            Ok(Self { pipeline, sets, sampler })
        }
    }

    /// A set that points to nothing yet, and the pool of its own that frees it.
    pub fn allocate(
        &self,
        kind: SetKind,
    ) -> Result<(vk::DescriptorSet, Owned<vk::DescriptorPool>)> {
        let device = self.pipeline.device();
        let size = |&ty| vk::DescriptorPoolSize { ty, descriptor_count: 1 };
        let sizes: Vec<_> = kind.types().iter().map(size).collect();
        let pool = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
        let layout = [self.sets[kind as usize].handle()];
        // SAFETY: the pool is new, and has room for exactly this set.
        unsafe {
            let pool = Owned::new(device, device.raw.create_descriptor_pool(&pool, None)?);
            let info = vk::DescriptorSetAllocateInfo::default()
                .descriptor_pool(pool.handle())
                .set_layouts(&layout);
            Ok((device.raw.allocate_descriptor_sets(&info)?[0], pool))
        }
    }
}
