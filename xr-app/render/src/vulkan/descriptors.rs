//! What shaders are bound to. All of them share one pipeline layout, with four sets.

use std::sync::Arc;

use ash::vk;

use super::owned::Owned;
use super::{Buffer, Gpu, Image};
use crate::Result;

/// The bytes of push constants that every Vulkan device has.
pub(super) const PUSH_CONSTANTS: u32 = 128;
pub(super) const STAGES: vk::ShaderStageFlags = vk::ShaderStageFlags::from_raw(
    vk::ShaderStageFlags::VERTEX.as_raw() | vk::ShaderStageFlags::FRAGMENT.as_raw(),
);

/// A kind of descriptor set. Its number is its `@group` in the shaders.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Set {
    /// The eyes and the atmosphere.
    View,
    /// Points, and the segments between them.
    Elements,
    /// The vertices of triangles, and a list of instances.
    Geometry,
    /// An image and its sampler.
    Texture,
}

impl Set {
    const ALL: [Self; 4] = [Self::View, Self::Elements, Self::Geometry, Self::Texture];

    fn types(self) -> &'static [vk::DescriptorType] {
        match self {
            Self::View => &[vk::DescriptorType::UNIFORM_BUFFER],
            Self::Elements | Self::Geometry => &[vk::DescriptorType::STORAGE_BUFFER; 2],
            Self::Texture => &[vk::DescriptorType::SAMPLED_IMAGE, vk::DescriptorType::SAMPLER],
        }
    }
}

pub(crate) struct Layouts {
    pub(super) pipeline: Owned<vk::PipelineLayout>,
    sets: Vec<Owned<vk::DescriptorSetLayout>>,
    sampler: Owned<vk::Sampler>,
    pub gpu: Arc<Gpu>,
}

impl Layouts {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Arc<Self>> {
        let mut sets = Vec::new();
        for set in Set::ALL {
            let binding = |(number, &kind)| {
                let binding = vk::DescriptorSetLayoutBinding::default().binding(number);
                binding.descriptor_type(kind).descriptor_count(1).stage_flags(STAGES)
            };
            let bindings: Vec<_> = (0..).zip(set.types()).map(binding).collect();
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
            // SAFETY: this only makes an object, from a complete description.
            sets.push(Owned::new(gpu, unsafe {
                gpu.device.create_descriptor_set_layout(&info, None)
            }?));
        }
        let handles: Vec<_> = sets.iter().map(|set| **set).collect();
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
        let (pipeline, sampler) = unsafe {
            (
                Owned::new(gpu, gpu.device.create_pipeline_layout(&pipeline, None)?),
                Owned::new(gpu, gpu.device.create_sampler(&sampler, None)?),
            )
        };
        Ok(Arc::new(Self { pipeline, sets, sampler, gpu: gpu.clone() }))
    }
}

/// What a set points to.
pub(crate) enum Binding<'a> {
    Buffers(&'a [&'a Buffer]),
    Texture(&'a Image),
}

/// One descriptor set, in a pool of its own. Its owner also owns what it points to.
pub(crate) struct Descriptors {
    pub(super) handle: vk::DescriptorSet,
    pub(super) kind: Set,
    _pool: Owned<vk::DescriptorPool>,
    layouts: Arc<Layouts>,
}

impl Descriptors {
    pub fn new(layouts: &Arc<Layouts>, kind: Set, binding: Binding<'_>) -> Result<Self> {
        let gpu = &layouts.gpu;
        let size = |&ty| vk::DescriptorPoolSize { ty, descriptor_count: 1 };
        let sizes: Vec<_> = kind.types().iter().map(size).collect();
        let pool = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
        let layout = [*layouts.sets[kind as usize]];
        // SAFETY: the pool is new, and has room for exactly this set.
        let (pool, handle) = unsafe {
            let pool = Owned::new(gpu, gpu.device.create_descriptor_pool(&pool, None)?);
            let info = vk::DescriptorSetAllocateInfo::default()
                .descriptor_pool(*pool)
                .set_layouts(&layout);
            (pool, gpu.device.allocate_descriptor_sets(&info)?[0])
        };
        let mut descriptors = Self { handle, kind, _pool: pool, layouts: layouts.clone() };
        descriptors.point_to(binding);
        Ok(descriptors)
    }

    /// Points the set elsewhere. The frame that is being recorded must not have bound it yet.
    pub fn point_to(&mut self, binding: Binding<'_>) {
        self.layouts.gpu.wait_for_frame();
        for (number, &kind) in self.kind.types().iter().enumerate() {
            let write = vk::WriteDescriptorSet::default()
                .dst_set(self.handle)
                .dst_binding(number as u32)
                .descriptor_type(kind);
            let (buffer, image);
            let write = match binding {
                Binding::Buffers(buffers) => {
                    let info = vk::DescriptorBufferInfo::default().buffer(*buffers[number].handle);
                    buffer = [info.range(vk::WHOLE_SIZE)];
                    write.buffer_info(&buffer)
                }
                Binding::Texture(texture) => {
                    image = [vk::DescriptorImageInfo::default()
                        .image_view(*texture.view)
                        .image_layout(vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL)
                        .sampler(*self.layouts.sampler)];
                    write.image_info(&image)
                }
            };
            // SAFETY: no submitted work is left that uses the set.
            unsafe { self.layouts.gpu.device.update_descriptor_sets(&[write], &[]) };
        }
    }
}
