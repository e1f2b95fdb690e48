//! Pictures that go to memory and not to a window.

use skein_space::{EyeView, StereoMode};

use crate::vulkan::{FrameCommands, Gpu, Image, ImageSpec, ReadbackBuffer};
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
    readback: ReadbackBuffer,
    mode: StereoMode,
}

impl Offscreen {
    /// For pictures in which each eye has this many `pixels`.
    pub fn new(gpu: &Gpu, pixels: [u32; 2], mode: StereoMode, samples: Samples) -> Result<Self> {
        let size = [0, 1].map(|axis| pixels[axis].saturating_mul(mode.tiles()[axis]));
        Ok(Self {
            output: Image::new(gpu, "output", ImageSpec::color(size))?,
            eyes: EyeBuffer::new(gpu, pixels, mode.views(), samples)?,
            readback: ReadbackBuffer::new(gpu, size[0] as usize * size[1] as usize * 4)?,
            mode,
        })
    }

    /// Draws what `renderer` has prepared, as `eyes` see it.
    pub fn draw(
        &self,
        frame: &mut FrameCommands<'_>,
        renderer: &mut Renderer,
        eyes: &[EyeView],
    ) -> Result<()> {
        renderer.draw_output(frame, eyes, &self.eyes, self.mode, &self.output)
    }

    /// Submits the frame that has drawn this, waits for it, and returns the picture.
    pub fn finish(&mut self, mut frame: FrameCommands<'_>) -> Result<Picture> {
        frame.download_pixels(&self.output, &self.readback)?;
        frame.submit()?.wait()?;
        let pixels = self.readback.bytes().expect("each frame that wrote it has finished").to_vec();
        Ok(Picture { size: self.output.size(), pixels })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Composition, FrameRing, OutputContent};

    /// No window here has two layers, so an image stands in for one, and is then read as a pair.
    #[test]
    fn quad_buffer_stereo_puts_each_eye_in_its_own_layer() {
        let gpu = Gpu::headless().unwrap();

        let mut ring = FrameRing::new(&gpu).unwrap();
        let (pixels, pair) = ([64, 48], StereoMode::SideBySide);
        let mut offscreen = Offscreen::new(&gpu, pixels, pair, Samples::One).unwrap();
        let layers = EyeBuffer::new(&gpu, pixels, 2, Samples::One).unwrap();
        let pattern =
            |mode: StereoMode| Composition { content: OutputContent::Pattern(None), ..mode.into() };

        let mut frame = ring.begin().unwrap();
        let Offscreen { eyes, output, .. } = &offscreen;
        eyes.compose(&mut frame, &pattern(pair), output).unwrap();
        let direct = offscreen.finish(frame).unwrap().pixels;

        let mut frame = ring.begin().unwrap();
        let Offscreen { eyes, output, .. } = &offscreen;
        let quad_buffer = pattern(StereoMode::QuadBuffer);
        eyes.compose(&mut frame, &quad_buffer, &layers.color).unwrap();
        layers.compose(&mut frame, &pair.into(), output).unwrap();
        let layered = offscreen.finish(frame).unwrap().pixels;

        let differences = direct.iter().zip(&layered).map(|(a, b)| a.abs_diff(*b));
        assert_eq!(differences.filter(|&difference| difference > 2).max(), None);
        assert!(direct.chunks(2 * 64 * 4).any(|row| row[..64 * 4] != row[64 * 4..]));
    }
}
