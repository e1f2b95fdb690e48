//! Measuring pictures.

use std::io::Cursor;

use glam::{DVec2, dvec2};

pub struct Picture {
    pub size: [usize; 2],
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// Reads a PNG of 8-bit red, green and blue.
    pub fn decode(bytes: &[u8]) -> Self {
        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut pixels).unwrap();
        assert_eq!((info.color_type, info.bit_depth), (png::ColorType::Rgb, png::BitDepth::Eight));
        Self {
            size: [info.width as usize, info.height as usize],
            pixels: pixels.as_chunks().0.to_vec(),
        }
    }

    /// What is on the screen that `import`, which is ImageMagick's, is set to read.
    pub fn screenshot(mut import: std::process::Command) -> Self {
        let options = "-silent -window root -depth 8 -define png:compression-level=0 png24:-";
        Self::decode(&import.args(options.split(' ')).output().unwrap().stdout)
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[y * self.size[0] + x]
    }

    pub fn crop(&self, [left, top]: [usize; 2], size: [usize; 2]) -> Self {
        let rows =
            (top..top + size[1]).flat_map(|y| &self.pixels[y * self.size[0] + left..][..size[0]]);
        Self { size, pixels: rows.copied().collect() }
    }

    /// The middles of the pixels that pass a test, from the top left corner.
    pub fn find(&self, test: impl Fn([u8; 3]) -> bool) -> Vec<DVec2> {
        let passing = self.pixels.iter().enumerate().filter(|&(_, &pixel)| test(pixel));
        passing
            .map(|(index, _)| {
                dvec2((index % self.size[0]) as f64, (index / self.size[0]) as f64) + 0.5
            })
            .collect()
    }

    /// The mean of the pixels that pass a test. It is not a number if none does.
    pub fn centre_where(&self, test: impl Fn([u8; 3]) -> bool) -> DVec2 {
        let spot = self.find(test);
        spot.iter().sum::<DVec2>() / spot.len() as f64
    }

    pub fn centre_of(&self, color: [u8; 3]) -> DVec2 {
        self.centre_where(|pixel| pixel == color)
    }
}
