//! Blend maps, black maps and masks.

use std::io::Cursor;

use glam::{Vec2, Vec3};
use skein_space::LightMap;

/// The most pixels of a PNG that is read.
const MAX_PIXELS: usize = 1 << 25;
/// The maps of an output are put together at its own size, up to this.
const MAX_SIZE: [u32; 2] = [4096, 2304];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MapUse {
    /// It multiplies the light.
    Gain,
    /// It is the light for black.
    Lift,
}

/// A picture over a whole output, in linear light.
pub(crate) struct Map {
    purpose: MapUse,
    size: [usize; 2],
    pixels: Vec<[u16; 3]>,
}

impl Map {
    /// Its light is the values of a PNG to the power `gamma`. Where that is transparent, it is black.
    pub fn read(png: &[u8], purpose: MapUse, gamma: f64) -> Result<Self, String> {
        let unread = |cause: png::DecodingError| format!("it cannot be read as a PNG: {cause}");
        let mut decoder = png::Decoder::new(Cursor::new(png));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().map_err(unread)?;
        let size @ [width, height] =
            <[u32; 2]>::from(reader.info().size()).map(|side| side as usize);
        let length =
            reader.output_buffer_size().filter(|_| width.saturating_mul(height) <= MAX_PIXELS);
        let mut bytes = vec![
            0;
            length.ok_or(format!(
                "{width} × {height} passes the limit of {MAX_PIXELS} pixels"
            ))?
        ];
        let info = reader.next_frame(&mut bytes).map_err(unread)?;
        let (channels, depth) = (info.color_type.samples(), info.bit_depth as usize / 8);
        let light = Vec::from_iter(
            (0..=u16::MAX).map(|it| to_level((f64::from(it) / 65_535.0).powf(gamma) as f32)),
        );
        let pixel = |bytes: &[u8]| {
            let level = |channel: usize| {
                usize::from(u16::from_be_bytes([
                    bytes[channel * depth],
                    bytes[channel * depth + depth - 1],
                ]))
            };
            let alpha = if channels % 2 == 0 { level(channels - 1) } else { 65_535 };
            [0, 1, 2].map(|channel| {
                light[level(if channels > 2 { channel } else { 0 }) * alpha / 65_535]
            })
        };
        Ok(Self {
            purpose,
            size,
            pixels: bytes.chunks_exact(channels * depth).map(pixel).collect(),
        })
    }

    /// Between its four nearest pixels.
    fn at(&self, place: Vec2) -> Vec3 {
        let size = Vec2::from(self.size.map(|side| side as f32));
        let at = (place * size - 0.5).clamp(Vec2::ZERO, size - 1.0);
        let pixel = |x: f32, y: f32| {
            Vec3::from(self.pixels[y as usize * self.size[0] + x as usize].map(f32::from))
        };
        let row = |y| pixel(at.x.floor(), y).lerp(pixel(at.x.ceil(), y), at.x.fract());
        row(at.y.floor()).lerp(row(at.y.ceil()), at.y.fract()) / 65_535.0
    }
}

/// All `maps` as one, for an output of so many `pixels`.
pub(super) fn combine(maps: &[Map], pixels: [u32; 2]) -> Option<LightMap> {
    let size @ [width, height] = [0, 1].map(|axis| pixels[axis].min(MAX_SIZE[axis]));
    let pixel = |index: u32| {
        let place = (Vec2::new((index % width) as f32, (index / width) as f32) + 0.5)
            / Vec2::new(width as f32, height as f32);
        let of = |purpose| {
            maps.iter().filter(move |map| map.purpose == purpose).map(|map| map.at(place))
        };
        let (gain, lift): (Vec3, Vec3) = (of(MapUse::Gain).product(), of(MapUse::Lift).sum());
        [0, 1, 2].map(|channel| [gain[channel], lift[channel]].map(to_level))
    };
    (!maps.is_empty()).then(|| LightMap { size, pixels: (0..width * height).map(pixel).collect() })
}

fn to_level(light: f32) -> u16 {
    (light * 65_535.0).round() as u16
}
