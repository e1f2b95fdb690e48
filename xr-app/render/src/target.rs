//! The images that a pair of eyes is drawn into.

use ash::vk;

use crate::passes::{impostors, mask, meshes, panels};
use crate::vulkan::{Attachments, Gpu, Image, ImageSpec, PassFormat};
use crate::{Result, Samples};

/// The format that an image must have to receive a [`RenderTarget`]'s depth.
pub const DEPTH_FORMAT: vk::Format = vk::Format::D32_SFLOAT;

/// The working images for drawing into others of one format and size, with a layer for each eye.
pub struct RenderTarget {
    /// The shape of the images that it draws into.
    spec: ImageSpec,
    multisampled: Option<Image>,
    depth: Image,
}

impl RenderTarget {
    /// For drawing into images that are like `color`.
    pub fn new(gpu: &Gpu, color: &Image, samples: Samples) -> Result<Self> {
        let spec = ImageSpec { samples: samples as u32, ..color.spec() };
        let multisampled = (samples != Samples::One).then(|| Image::new(gpu, "samples", spec));
        let depth = Image::new(gpu, "depth", ImageSpec { format: DEPTH_FORMAT, ..spec })?;
        Ok(Self { spec: color.spec(), multisampled: multisampled.transpose()?, depth })
    }

    /// Builds every pipeline that could draw into it, so that no frame stops for one.
    pub fn build_pipelines(&self, gpu: &Gpu) -> Result<()> {
        let (color, samples) = (self.spec.format, self.depth.spec().samples);
        let format = PassFormat { color, depth: DEPTH_FORMAT, samples, view_mask: 0 };
        let programs = [impostors::PROGRAMS, mask::PROGRAMS, meshes::PROGRAMS, panels::PROGRAMS];
        gpu.build_pipelines(programs.into_iter().flatten(), format, self.spec.layers)
    }

    pub(crate) fn suits(&self, color: &Image) -> bool {
        self.spec == color.spec()
    }

    pub(crate) fn attachments<'a>(
        &'a self,
        color: &'a Image,
        depth: Option<&'a Image>,
        clear: [f32; 4],
    ) -> Attachments<'a> {
        let is_resolved = self.multisampled.is_some();
        Attachments {
            color: self.multisampled.as_ref().unwrap_or(color),
            resolved_color: is_resolved.then_some(color),
            depth: Some(depth.filter(|_| !is_resolved).unwrap_or(&self.depth)),
            resolved_depth: depth.filter(|_| is_resolved),
            clear: Some(clear),
        }
    }
}
