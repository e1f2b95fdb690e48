//! A display that is a picture in memory.

use std::io;
use std::path::Path;

use skein_render::{Commands, Gpu, Offscreen, Picture, Renderer, Samples, Scene, Style};
use skein_space::{EyeView, StereoMode};

/// The editor's renderer, drawing into memory.
pub struct ImageDisplay {
    pub renderer: Renderer,
    pub commands: Commands,
    pub offscreen: Offscreen,
}

impl ImageDisplay {
    /// For pictures in which each eye has this many `pixels`.
    pub fn new(
        style: Style,
        pixels: [u32; 2],
        mode: StereoMode,
        samples: Samples,
    ) -> anyhow::Result<Self> {
        let gpu = Gpu::headless()?;
        let renderer = Renderer::new(&gpu, style)?;
        let offscreen = Offscreen::new(&renderer, pixels, mode, samples)?;
        Ok(Self { renderer, commands: Commands::new(&gpu)?, offscreen })
    }

    /// Draws a frame, and returns its picture.
    pub fn picture(&mut self, scene: &Scene, eyes: &[EyeView]) -> anyhow::Result<Picture> {
        let mut frame = self.commands.begin()?;
        self.renderer.prepare(&mut frame, scene)?;
        self.offscreen.draw(&mut frame, &mut self.renderer, eyes)?;
        Ok(self.offscreen.finish(frame)?)
    }
}

/// Saves a picture as a PNG, all of it or not at all.
pub fn save_png(path: &Path, picture: &Picture) -> anyhow::Result<()> {
    let colors: Vec<u8> =
        picture.pixels.chunks_exact(4).flat_map(|pixel| &pixel[..3]).copied().collect();
    skein_formats::atomic::write(path, |out| {
        let mut encoder = png::Encoder::new(out, picture.size[0], picture.size[1]);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&colors)?;
        writer.finish().map_err(io::Error::from)
    })?;
    Ok(())
}
