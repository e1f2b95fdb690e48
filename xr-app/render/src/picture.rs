//! Pictures that go to memory and not to a window.

use skein_space::{EyeView, StereoMode};

use crate::vulkan::{Buffer, Frame, Image, ImageSpec};
use crate::{EyeBuffer, Renderer, Result, Samples};

/// Rows of sRGB pixels from the top, four bytes each, with premultiplied alpha.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    /// The width and the height.
    pub size: [u32; 2],
    /// Red, green, blue and alpha.
    pub pixels: Vec<u8>,
}

/// An output in memory. It is drawn by the same passes as a window.
pub struct Offscreen {
    eyes: EyeBuffer,
    output: Image,
    readback: Buffer,
    mode: StereoMode,
}

impl Offscreen {
    /// For pictures in which each eye has this many `pixels`.
    pub fn new(
        renderer: &Renderer,
        pixels: [u32; 2],
        mode: StereoMode,
        samples: Samples,
    ) -> Result<Self> {
        let gpu = &renderer.layouts().gpu;
        let size = [0, 1].map(|axis| pixels[axis].saturating_mul(mode.tiles()[axis]));
        Ok(Self {
            output: Image::new(gpu, "output", ImageSpec::color(size))?,
            eyes: EyeBuffer::new(renderer, pixels, mode.views(), samples)?,
            readback: Buffer::for_reading(gpu, size[0] as usize * size[1] as usize * 4)?,
            mode,
        })
    }

    /// Draws what `renderer` has prepared, as `eyes` see it.
    pub fn draw(
        &self,
        frame: &mut Frame<'_>,
        renderer: &mut Renderer,
        eyes: &[EyeView],
    ) -> Result<()> {
        renderer.draw_output(frame, eyes, &self.eyes, self.mode, &self.output)
    }

    /// Submits the frame that has drawn this, waits for it, and returns the picture.
    pub fn finish(&mut self, frame: Frame<'_>) -> Result<Picture> {
        frame.download_pixels(&self.output, &self.readback);
        let gpu = frame.gpu().clone();
        frame.submit()?;
        gpu.wait_for_frame();
        Ok(Picture { size: self.output.size(), pixels: self.readback.bytes().to_vec() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Commands, Composition, Content, Gpu, Style};

    /// No window here has two layers, so an image stands in for one, and is then read as a pair.
    #[test]
    fn quad_buffer_stereo_puts_each_eye_in_its_own_layer() {
        let gpu = Gpu::headless().unwrap();
        let mut renderer = Renderer::new(&gpu, Style::Bare).unwrap();
        let mut commands = Commands::new(&gpu).unwrap();
        let (pixels, pair) = ([64, 48], StereoMode::SideBySide);
        let mut offscreen = Offscreen::new(&renderer, pixels, pair, Samples::One).unwrap();
        let layers = EyeBuffer::new(&renderer, pixels, 2, Samples::One).unwrap();
        let pattern =
            |mode: StereoMode| Composition { content: Content::Pattern(None), ..mode.into() };

        let mut frame = commands.begin().unwrap();
        let Offscreen { eyes, output, .. } = &offscreen;
        renderer.compose_with(&mut frame, eyes, &pattern(pair), output).unwrap();
        let direct = offscreen.finish(frame).unwrap().pixels;

        let mut frame = commands.begin().unwrap();
        let Offscreen { eyes, output, .. } = &offscreen;
        let quad_buffer = pattern(StereoMode::QuadBuffer);
        renderer.compose_with(&mut frame, eyes, &quad_buffer, &layers.color).unwrap();
        renderer.compose(&mut frame, &layers, pair, output).unwrap();
        let layered = offscreen.finish(frame).unwrap().pixels;

        let differences = direct.iter().zip(&layered).map(|(a, b)| a.abs_diff(*b));
        assert_eq!(differences.filter(|&difference| difference > 2).max(), None);
        assert!(direct.chunks(2 * 64 * 4).any(|row| row[..64 * 4] != row[64 * 4..]));
    }
}
