//! Pictures of any size, drawn a tile at a time where the GPU cannot hold them whole.

use anyhow::ensure;
use skein_render::{FrameScene, Picture, Shading};
use skein_space::{EyeView, Fov, StereoMode, Warp};

use super::image::ImageDisplay;

/// The longest side of a tile, which bounds the GPU's memory. Every device allows it.
const MAX_TILE: u32 = 2048;
/// The pixels of one picture, both eyes together. They take 2 GiB of memory.
const MAX_PIXELS: u64 = 1 << 29;

/// An [`ImageDisplay`] without its limit of size.
pub struct TiledDisplay {
    /// What draws each tile.
    pub display: ImageDisplay,
    /// Those of each eye.
    pixels: [u32; 2],
    tile: [u32; 2],
    /// How many eyes' pictures lie side by side, and how many above each other.
    blocks: [u32; 2],
}

impl TiledDisplay {
    /// For pictures in which each eye has this many `pixels`.
    pub fn new(shading: Shading, pixels: [u32; 2], mode: StereoMode) -> anyhow::Result<Self> {
        let ([width, height], blocks) = (pixels, mode.tiles());
        ensure!(
            u64::from(width) * u64::from(height) <= MAX_PIXELS / u64::from(blocks[0] * blocks[1]),
            "a picture of {width} × {height} passes the limit of {MAX_PIXELS} pixels in all"
        );
        // Tiles of even sides keep interleaved rows in step.
        let tile = pixels.map(|side| match side.div_ceil(MAX_TILE) {
            1 => side,
            count => side.div_ceil(count).next_multiple_of(2),
        });
        let display = ImageDisplay::new(shading, tile, mode, shading.samples())?;
        Ok(Self { display, pixels, tile, blocks })
    }

    /// For the pictures that a projector is sent. Those are drawn whole.
    pub fn projected(
        shading: Shading,
        pixels: [u32; 2],
        mode: StereoMode,
        warp: Warp,
        swaps_eyes: bool,
    ) -> anyhow::Result<Self> {
        let mut display = ImageDisplay::new(shading, pixels, mode, shading.samples())?;
        display.offscreen.projector = Some((warp.into(), swaps_eyes));
        Ok(Self { display, pixels, tile: pixels, blocks: mode.tiles() })
    }

    /// Draws a frame, and returns its picture.
    pub fn picture(&mut self, scene: &FrameScene, eyes: &[EyeView]) -> anyhow::Result<Picture> {
        if self.tile == self.pixels {
            return self.display.picture(scene, eyes);
        }
        let size = [0, 1].map(|axis| self.pixels[axis] * self.blocks[axis]);
        let mut whole = Picture { size, pixels: vec![0; size[0] as usize * size[1] as usize * 4] };
        for top in (0..self.pixels[1]).step_by(self.tile[1] as usize) {
            for left in (0..self.pixels[0]).step_by(self.tile[0] as usize) {
                let narrowed: Vec<_> =
                    eyes.iter().map(|eye| self.narrow(eye, [left, top])).collect();
                let tile = self.display.picture(scene, &narrowed)?;
                self.paste(&tile, [left, top], &mut whole);
            }
        }
        Ok(whole)
    }

    /// The view of the tile that has this top left corner.
    fn narrow(&self, eye: &EyeView, [x, y]: [u32; 2]) -> EyeView {
        let Fov { left, right, up, down } = eye.fov;
        let across = |x| left + (right - left) * f64::from(x) / f64::from(self.pixels[0]);
        let below = |y| up + (down - up) * f64::from(y) / f64::from(self.pixels[1]);
        let (right, down) = (across(x + self.tile[0]), below(y + self.tile[1]));
        EyeView { fov: Fov { left: across(x), right, up: below(y), down }, ..*eye }
    }

    fn paste(&self, tile: &Picture, [left, top]: [u32; 2], whole: &mut Picture) {
        let (width, stride) = (self.tile[0].min(self.pixels[0] - left), whole.size[0] as usize);
        for (index, row) in (0..).zip(tile.pixels.chunks_exact(self.tile[0] as usize * 4)) {
            let (line, across) = (index / self.blocks[0], index % self.blocks[0]);
            let (down, y) = (line / self.tile[1], top + line % self.tile[1]);
            if y < self.pixels[1] {
                let (x, y) = (across * self.pixels[0] + left, down * self.pixels[1] + y);
                let length = width as usize * 4;
                let start = (y as usize * stride + x as usize) * 4;
                whole.pixels[start..start + length].copy_from_slice(&row[..length]);
            }
        }
    }
}
