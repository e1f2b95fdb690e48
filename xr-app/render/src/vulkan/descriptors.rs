//! What shaders are bound to.

use std::sync::Arc;

use ash::vk;

use super::buffer::Buffer;
use super::gpu::Gpu;
use super::image::{Image, RawImage};
use super::layouts::SetKind;
use super::owned::Owned;
use crate::Result;

/// A descriptor set that is never changed, and that keeps what it points to.
pub(crate) struct DescriptorSet(pub(super) Arc<RawSet>);

pub(super) struct RawSet {
    pub handle: vk::DescriptorSet,
    pub kind: SetKind,
    pub pool: Owned<vk::DescriptorPool>,
    _views: Vec<Owned<vk::BufferView>>,
    buffers: Vec<Buffer>,
    pub image: Option<Arc<RawImage>>,
}

impl DescriptorSet {
    /// Makes `set` one of this `kind` that points to these buffers, unless it already is.
    pub fn update(
        set: &mut Option<Self>,
        gpu: &Gpu,
        kind: SetKind,
        buffers: &[&Buffer],
    ) -> Result<()> {
        let is_current = |Self(set): &Self| {
            let is_same = |(old, new): (&Buffer, &&Buffer)| Arc::ptr_eq(&old.0, &new.0);
            set.kind == kind && set.buffers.iter().zip(buffers).all(is_same)
        };
        if set.as_ref().is_some_and(is_current) {
            return Ok(());
        }
        assert_eq!(kind.types().len(), buffers.len());
        let ((handle, pool), device, mut views) =
            (gpu.layouts.allocate(kind)?, &gpu.device, Vec::new());
        for ((number, Buffer(buffer)), &ty) in (0..).zip(buffers).zip(kind.types()) {
            assert!(
                Arc::ptr_eq(buffer.handle.device(), device) && buffer.size <= Buffer::max_size(gpu)
            );
            let (raw, write) = (buffer.handle.handle(), write(handle, number, ty));
            if ty == vk::DescriptorType::UNIFORM_TEXEL_BUFFER {
                let words =
                    vk::BufferViewCreateInfo::default().buffer(raw).format(vk::Format::R32_UINT);
                // SAFETY: the set is new, the binding takes such a view, and every device has the format.
                unsafe {
                    let view = Owned::new(
                        device,
                        device.raw.create_buffer_view(&words.range(vk::WHOLE_SIZE), None)?,
                    );
                    device
                        .raw
                        .update_descriptor_sets(&[write.texel_buffer_view(&[view.handle()])], &[]);
                    views.push(view);
                }
            } else {
                assert_eq!(ty, vk::DescriptorType::STORAGE_BUFFER);
                let info = [vk::DescriptorBufferInfo::default().buffer(raw).range(vk::WHOLE_SIZE)];
                // SAFETY: the set is new, and the binding takes such a buffer.
                unsafe { device.raw.update_descriptor_sets(&[write.buffer_info(&info)], &[]) };
            }
        }
        let buffers = buffers.iter().copied().cloned().collect();
        *set = Some(Self(Arc::new(RawSet {
            handle,
            kind,
            pool,
            _views: views,
            buffers,
            image: None,
        })));
        Ok(())
    }

    /// A set for sampling `image`.
    pub fn of_texture(gpu: &Gpu, Image(image): &Image) -> Result<Self> {
        assert!(Arc::ptr_eq(image.view.device(), &gpu.device));
        assert!(image.usage.contains(vk::ImageUsageFlags::SAMPLED));
        let kind = SetKind::Texture;
        let (handle, pool) = gpu.layouts.allocate(kind)?;
        let info = [vk::DescriptorImageInfo::default()
            .image_view(image.view.handle())
            .image_layout(vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL)
            .sampler(gpu.layouts.sampler.handle())];
        let writes = (0..).zip(kind.types()).map(|(number, &ty)| write(handle, number, ty));
        let writes = Vec::from_iter(writes.map(|write| write.image_info(&info)));
        // SAFETY: the set is new, and its bindings take such an image and a sampler.
        unsafe { gpu.device.raw.update_descriptor_sets(&writes, &[]) };
        let (buffers, image) = (Vec::new(), Some(image.clone()));
        Ok(Self(Arc::new(RawSet { handle, kind, pool, _views: Vec::new(), buffers, image })))
    }
}

pub(super) fn write<'a>(
    set: vk::DescriptorSet,
    binding: u32,
    kind: vk::DescriptorType,
) -> vk::WriteDescriptorSet<'a> {
    vk::WriteDescriptorSet::default().dst_set(set).dst_binding(binding).descriptor_type(kind)
}
