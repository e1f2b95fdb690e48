//! All that a display keeps on its GPU. It can be dropped and made again from the drawing at any time.

use std::sync::Arc;

use skein_render::{Commands, Frame, Gpu, Renderer, Samples, Style};
use skein_scene::Changes;
use skein_view::Drawing;

use crate::frame_builder::FramePacket;

/// What a person is told after a GPU was lost.
pub const GPU_LOST: &str = "The GPU was lost, and is started again";

/// A renderer and its command buffers.
pub struct GpuState {
    /// The renderer.
    pub renderer: Renderer,
    /// Its command buffers.
    pub commands: Commands,
    /// The anti-aliasing of a live picture.
    pub samples: Samples,
}

impl GpuState {
    /// A renderer that has been given no drawing yet.
    pub fn new(gpu: &Arc<Gpu>, style: Style) -> anyhow::Result<Self> {
        let (renderer, commands) = (Renderer::new(gpu, style)?, Commands::new(gpu)?);
        Ok(Self { renderer, commands, samples: live_samples(gpu, style) })
    }

    /// Starts a frame, with the drawing and all around it uploaded.
    pub fn begin(
        &mut self,
        drawing: &Drawing,
        packet: &FramePacket,
    ) -> anyhow::Result<(Frame<'_>, &mut Renderer)> {
        let Self { renderer, commands, .. } = self;
        if packet.changes.is_none() {
            renderer.forget_document();
        }
        let unchanged = Changes::default();
        renderer.follow(
            drawing.document(),
            drawing.figure(),
            packet.changes.as_ref().unwrap_or(&unchanged),
        );
        let mut frame = commands.begin()?;
        renderer.update_textures(&mut frame, packet.textures.clone())?;
        renderer.prepare(&mut frame, &packet.scene)?;
        Ok((frame, renderer))
    }
}

/// Whether the GPU has been lost, so that it is worth making anew.
pub fn is_loss(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(skein_render::Error::is_loss)
}

/// A software rasteriser would take three times as long with anti-aliasing.
pub fn live_samples(gpu: &Gpu, style: Style) -> Samples {
    if gpu.is_software() { Samples::One } else { style.samples() }
}
