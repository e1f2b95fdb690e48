//! Pictures that go to memory and not to a window.

use std::sync::Arc;

use skein_space::{EyeView, StereoMode, Warp};

use crate::vulkan::{FrameCommands, Gpu, Image, ImageSpec, ReadbackBuffer};
use crate::{Composition, EyeBuffer, Renderer, Result, Samples, WarpBuffers};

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
    /// For a picture as a projector is sent it: its warp, and whether the eyes are swapped.
    pub projector: Option<(Arc<Warp>, bool)>,
    warp: WarpBuffers,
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
            projector: None,
            warp: WarpBuffers::default(),
        })
    }

    /// Draws what `renderer` has prepared, as `eyes` see it.
    pub fn draw(
        &mut self,
        frame: &mut FrameCommands<'_>,
        renderer: &mut Renderer,
        eyes: &[EyeView],
    ) -> Result<()> {
        let Some((warp, _)) = &self.projector else {
            return renderer.draw_output(frame, eyes, &self.eyes, self.mode, &self.output);
        };
        let eyes = Vec::from_iter(eyes.iter().map(|eye| eye.fitted_to([&**warp])));
        self.warp.update(frame, warp, &eyes)?;
        renderer.draw(frame, &eyes, &self.eyes)?;
        self.compose(frame)
    }

    /// The last pass alone, from the eyes' pictures as they were last drawn.
    pub fn compose(&self, frame: &mut FrameCommands<'_>) -> Result<()> {
        let swaps_eyes = self.projector.as_ref().is_some_and(|it| it.1);
        let composition = Composition { swaps_eyes, ..self.mode.into() };
        self.eyes.compose(
            frame,
            &composition,
            self.projector.as_ref().map(|_| &self.warp),
            &self.output,
        )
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
    use crate::{FrameRing, FrameScene, Shading, TestPattern};

    /// No window here has two layers, so an image stands in for one, and is then read as a pair.
    #[test]
    fn quad_buffer_stereo_puts_each_eye_in_its_own_layer() {
        let gpu = Gpu::headless().unwrap();

        let mut ring = FrameRing::new(&gpu).unwrap();
        let (pixels, pair) = ([64, 48], StereoMode::SideBySide);
        let mut offscreen = Offscreen::new(&gpu, pixels, pair, Samples::One).unwrap();
        let layers = EyeBuffer::new(&gpu, pixels, 2, Samples::One).unwrap();
        let pattern =
            |mode: StereoMode| Composition { pattern: Some(TestPattern::Grid), ..mode.into() };

        let (mut frame, mut renderer) = (ring.begin().unwrap(), Renderer::new(Shading::Bare));
        let screen = skein_space::Screen::centred(Default::default(), glam::DVec2::ONE);
        let views = screen.views(&skein_space::Pose::at(glam::DVec3::Z), 0.0, 2).unwrap();
        renderer.prepare(&mut frame, &FrameScene::new(skein_space::Placement::IDENTITY)).unwrap();
        offscreen.projector = Some((Arc::default(), false));
        offscreen.draw(&mut frame, &mut renderer, &views).unwrap();
        let Offscreen { eyes, output, warp, .. } = &offscreen;
        eyes.compose(&mut frame, &pattern(pair), Some(warp), output).unwrap();
        let direct = offscreen.finish(frame).unwrap().pixels;

        let mut frame = ring.begin().unwrap();
        let Offscreen { eyes, output, warp, .. } = &offscreen;
        let quad_buffer = pattern(StereoMode::QuadBuffer);
        eyes.compose(&mut frame, &quad_buffer, Some(warp), &layers.color).unwrap();
        layers.compose(&mut frame, &pair.into(), None, output).unwrap();
        let layered = offscreen.finish(frame).unwrap().pixels;

        let differences = direct.iter().zip(&layered).map(|(a, b)| a.abs_diff(*b));
        assert_eq!(differences.filter(|&difference| difference > 2).max(), None);
        assert!(direct.chunks(2 * 64 * 4).any(|row| row[..64 * 4] != row[64 * 4..]));
    }
}
