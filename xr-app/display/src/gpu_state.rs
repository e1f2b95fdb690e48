//! All that a display keeps on its GPU. It can be dropped and made again from the drawing at any time.

use std::sync::Arc;
use std::time::Duration;

use skein_render::{FrameCommands, FrameRing, Gpu, Renderer, Samples, Shading};
use skein_view::Drawing;

use crate::frame_builder::FramePacket;

/// What a person is told after a GPU was lost.
pub const GPU_LOST: &str = "The GPU was lost, and is started again";

/// How long to wait for a window's next image. A hidden window may never give one.
pub const ACQUIRE_TIMEOUT: Duration = Duration::from_millis(100);

/// A renderer and its frames in flight.
pub struct GpuState {
    /// The renderer.
    pub renderer: Renderer,
    /// The frames in flight.
    pub ring: FrameRing,
    /// The anti-aliasing of a live picture.
    pub samples: Samples,
    /// The GPU.
    pub gpu: Arc<Gpu>,
}

impl GpuState {
    /// A renderer that has been given no drawing yet.
    pub fn new(gpu: &Arc<Gpu>, shading: Shading) -> anyhow::Result<Self> {
        let (renderer, ring) = (Renderer::new(shading), FrameRing::new(gpu)?);
        Ok(Self { renderer, ring, gpu: gpu.clone(), samples: live_samples(gpu, shading) })
    }

    /// How long the GPU took for the newest frame that has finished.
    pub fn gpu_time(&mut self) -> Option<Duration> {
        self.ring.latest()?.gpu_time
    }

    /// Starts a frame, with the drawing and all around it uploaded.
    pub fn begin(
        &mut self,
        drawing: &Drawing,
        packet: &FramePacket,
    ) -> anyhow::Result<(FrameCommands<'_>, &mut Renderer)> {
        self.follow(drawing, packet);
        self.upload(packet)
    }

    /// The part of [`begin`](Self::begin) that needs the drawing, and waits for nothing.
    pub(crate) fn follow(&mut self, drawing: &Drawing, packet: &FramePacket) {
        self.renderer.follow(drawing.document(), drawing.figure(), &packet.redraw, packet.urgency);
    }

    /// The rest of it.
    pub(crate) fn upload(
        &mut self,
        packet: &FramePacket,
    ) -> anyhow::Result<(FrameCommands<'_>, &mut Renderer)> {
        let Self { renderer, ring, .. } = self;
        let mut frame = ring.begin()?;
        renderer.update_textures(&mut frame, packet.textures.clone())?;
        renderer.prepare(&mut frame, &packet.scene)?;
        Ok((frame, renderer))
    }
}

/// Whether the GPU has been lost, so that it is worth making anew.
pub fn is_loss(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(skein_render::Error::is_loss)
}

/// A software rasteriser would take three times as long with anti-aliasing, and so has it only if
/// `SKEIN_MULTISAMPLE` is set.
pub fn live_samples(gpu: &Gpu, shading: Shading) -> Samples {
    let is_affordable = !gpu.is_software() || std::env::var_os("SKEIN_MULTISAMPLE").is_some();
    if is_affordable { shading.samples() } else { Samples::One }
}
