//! A display that is a picture in memory.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use skein_render::{FrameRing, FrameScene, Gpu, Offscreen, Picture, Renderer, Samples, Shading};
use skein_scene::{Color, Document};
use skein_space::{EyeView, StereoMode};

/// The editor's renderer, drawing into memory.
pub struct ImageDisplay {
    /// The renderer.
    pub renderer: Renderer,
    /// The frames in flight.
    pub ring: FrameRing,
    /// What it draws into.
    pub offscreen: Offscreen,
    /// What the next frame is to take in before it draws.
    pub textures: egui::TexturesDelta,
    /// The GPU.
    pub gpu: Arc<Gpu>,
}

impl ImageDisplay {
    /// For pictures in which each eye has this many `pixels`.
    pub fn new(
        shading: Shading,
        pixels: [u32; 2],
        mode: StereoMode,
        samples: Samples,
    ) -> anyhow::Result<Self> {
        let gpu = Gpu::headless()?;

        let offscreen = Offscreen::new(&gpu, pixels, mode, samples)?;
        Ok(Self {
            renderer: Renderer::new(shading),
            ring: FrameRing::new(&gpu)?,
            offscreen,
            textures: Default::default(),
            gpu,
        })
    }

    /// Draws a frame, and returns its picture.
    pub fn picture(&mut self, scene: &FrameScene, eyes: &[EyeView]) -> anyhow::Result<Picture> {
        let mut frame = self.ring.begin()?;
        self.renderer.update_textures(&mut frame, std::mem::take(&mut self.textures))?;
        self.renderer.prepare(&mut frame, scene)?;
        self.offscreen.draw(&mut frame, &mut self.renderer, eyes)?;
        Ok(self.offscreen.finish(frame)?)
    }
}

/// Saves a picture as a PNG, all of it or not at all. It has alpha only if it needs it, and its
/// metadata give the page of the document that it is `of`, and credit the plug-ins that made that.
pub fn save_png(path: &Path, picture: &Picture, of: Option<&Document>) -> anyhow::Result<()> {
    let (pixels, _) = picture.pixels.as_chunks::<4>();
    let opaque = pixels.iter().all(|pixel| pixel[3] == u8::MAX);
    skein_formats::atomic::write(path, |out| {
        let mut encoder = png::Encoder::new(out, picture.size[0], picture.size[1]);
        encoder.set_color(if opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_pixel_dims(of.and_then(|it| it.lens().look.page).map(|[_, height]| {
            let per_metre = (f64::from(picture.size[1]) / height * 1000.0).round() as u32;
            png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }
        }));
        if let Some(made_by) = of.map(Document::provenance).filter(|it| !it.runs().is_empty()) {
            encoder.add_itxt_chunk("Description".into(), made_by.acknowledgement())?;
        }
        let mut writer = encoder.write_header()?;
        let (mut stream, mut line) = (writer.stream_writer()?, Vec::new());
        for row in pixels.chunks(picture.size[0] as usize) {
            line.clear();
            for pixel in row {
                line.extend_from_slice(&straight(*pixel)[..if opaque { 3 } else { 4 }]);
            }
            stream.write_all(&line)?;
        }
        stream.finish()?;
        writer.finish().map_err(io::Error::from)
    })?;
    Ok(())
}

/// A pixel without its alpha multiplied in. The renderer multiplied linear light, not sRGB.
fn straight(pixel: [u8; 4]) -> [u8; 4] {
    if matches!(pixel[3], 0 | u8::MAX) {
        return pixel;
    }
    let [red, green, blue, alpha] = Color(pixel).linear();
    let [red, green, blue] = [red, green, blue].map(|light| {
        let light = light / alpha;
        let level = if light <= 0.003_130_8 {
            12.92 * light
        } else {
            1.055 * light.powf(1.0 / 2.4) - 0.055
        };
        (level * 255.0).round() as u8
    });
    [red, green, blue, pixel[3]]
}
