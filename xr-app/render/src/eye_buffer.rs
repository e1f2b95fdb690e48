//! The pictures of one screen's eyes, on their way to an output.

use crate::passes::compose::{self, Composition};
use crate::vulkan::{DescriptorSet, FrameCommands, Gpu, Image, ImageSpec, ImageUse, Swapchain};
use crate::{RenderTarget, Result, Samples, WarpBuffers};

/// An image with a layer for each eye, and all that is needed to draw into it.
pub struct EyeBuffer {
    set: DescriptorSet,
    pub(crate) target: RenderTarget,
    pub(crate) color: Image,
}

impl EyeBuffer {
    /// For one or two `views`, each of this many `pixels`. Its pipelines are built as frames need them.
    pub fn new(gpu: &Gpu, pixels: [u32; 2], views: usize, samples: Samples) -> Result<Self> {
        Self::of(gpu, ImageSpec { layers: views as u32, ..ImageSpec::color(pixels) }, samples)
    }

    /// As [`new`](Self::new), for a live picture in a window. All its pipelines are built at once.
    pub fn for_window(
        gpu: &Gpu,
        window: &Swapchain,
        pixels: [u32; 2],
        views: usize,
        samples: Samples,
    ) -> Result<Self> {
        let output = window.spec(pixels);
        let buffer = Self::of(gpu, ImageSpec { layers: views as u32, ..output }, samples)?;
        buffer.target.build_pipelines(gpu)?;
        compose::build_pipelines(gpu, output, false)?;
        Ok(buffer)
    }

    /// Builds the pipelines that a projector's window needs besides.
    pub fn prepare_warps(gpu: &Gpu, window: &Swapchain) -> Result<()> {
        compose::build_pipelines(gpu, window.spec([1, 1]), true)
    }

    fn of(gpu: &Gpu, spec: ImageSpec, samples: Samples) -> Result<Self> {
        let color = Image::new(gpu, "eyes", spec)?;
        let set = DescriptorSet::of_texture(gpu, &color)?;
        Ok(Self { set, target: RenderTarget::new(gpu, &color, samples)?, color })
    }

    /// The size of each eye's picture.
    pub fn pixels(&self) -> [u32; 2] {
        self.color.size()
    }

    /// Fills `output` with the eyes' pictures, arranged for a stereo mode and perhaps a projector.
    pub fn compose(
        &self,
        frame: &mut FrameCommands<'_>,
        composition: &Composition,
        warp: Option<&WarpBuffers>,
        output: &Image,
    ) -> Result<()> {
        frame.transition(&self.color, ImageUse::Sampled)?;
        compose::draw(frame, &self.set, composition, warp, output)
    }
}
