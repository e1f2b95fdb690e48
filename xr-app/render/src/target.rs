//! The images that a pair of eyes is drawn into.

use std::sync::Arc;

use ash::vk;

use crate::vulkan::{Attachments, Binding, Descriptors, Gpu, Image, ImageSpec, Set};
use crate::{Renderer, Result};

/// The format that an image must have to receive a [`Target`]'s depth.
pub const DEPTH_FORMAT: vk::Format = vk::Format::D32_SFLOAT;

/// How many samples a pixel has. Every Vulkan device has both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Samples {
    /// No anti-aliasing.
    One = 1,
    /// MSAA.
    Four = 4,
}

/// The working images for drawing into others of one format and size, with a layer for each eye.
pub struct Target {
    multisampled: Option<Image>,
    depth: Image,
}

impl Target {
    /// For drawing into images that are like `color`.
    pub fn new(gpu: &Arc<Gpu>, color: &Image, samples: Samples) -> Result<Self> {
        let spec = ImageSpec { samples: samples as u32, ..color.spec };
        let multisampled = (samples != Samples::One).then(|| Image::new(gpu, "samples", spec));
        let depth = Image::new(gpu, "depth", ImageSpec { format: DEPTH_FORMAT, ..spec })?;
        Ok(Self { multisampled: multisampled.transpose()?, depth })
    }

    pub(crate) fn suits(&self, color: &Image) -> bool {
        let (own, other) = (self.depth.spec, color.spec);
        (own.size, own.layers) == (other.size, other.layers)
            && self.multisampled.as_ref().is_none_or(|samples| samples.spec.format == other.format)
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

/// The pictures of one screen's eyes, on their way to [`Renderer::compose`].
pub struct EyeBuffer {
    pub(crate) set: Descriptors,
    pub(crate) target: Target,
    pub(crate) color: Image,
}

impl EyeBuffer {
    /// For one or two `views`, each of this many `pixels`.
    pub fn new(
        renderer: &Renderer,
        pixels: [u32; 2],
        views: usize,
        samples: Samples,
    ) -> Result<Self> {
        let layouts = renderer.layouts();
        let spec = ImageSpec { layers: views as u32, ..ImageSpec::color(pixels) };
        let color = Image::new(&layouts.gpu, "eyes", spec)?;
        let set = Descriptors::new(layouts, Set::Texture, Binding::Texture(&color))?;
        Ok(Self { set, target: Target::new(&layouts.gpu, &color, samples)?, color })
    }

    /// The size of each eye's picture.
    pub fn pixels(&self) -> [u32; 2] {
        self.color.size()
    }

    /// How many eyes it has.
    pub fn views(&self) -> usize {
        self.color.spec.layers as usize
    }
}
