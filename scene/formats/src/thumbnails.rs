//! Pictures as vertices.
//!
//! A drawing holds each as a small round PNG, and never a path. So it is whole when it is sent on,
//! and a stranger's drawing cannot put a file of this machine into a figure.

use std::io::{self, Cursor};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hashbrown::HashMap;
use image::imageops::FilterType;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, RgbaImage};
use skein_scene::{Column, Document, Edit, Value, key};
use skein_view::figure::{Figure, Solid};

use crate::error::quote;

/// The share of a vertex's diameter that its picture covers. The rest is a rim of its colour.
pub const SHARE: f64 = 0.88;
/// The most vertices that may have one.
pub const MAX_COUNT: usize = 2000;
/// The most pixels along a side of one.
const SIDE: u32 = 256;
const PREFIX: &str = "data:image/png;base64,";

/// A square of pixels.
#[derive(Clone, Debug)]
pub struct Thumbnail {
    /// How many it has along a side.
    pub side: u32,
    /// Red, green, blue and opacity for each, row after row.
    pub pixels: Vec<u8>,
}

impl Thumbnail {
    /// The picture at a `data:` address, if it is a square PNG that is small enough.
    pub fn read(address: &str) -> Option<Self> {
        let bytes = STANDARD.decode(address.strip_prefix(PREFIX)?).ok()?;
        let (mut reader, mut limits) =
            (ImageReader::with_format(Cursor::new(bytes), ImageFormat::Png), Limits::default());
        (limits.max_image_width, limits.max_image_height) = (Some(SIDE), Some(SIDE));
        reader.limits(limits);
        let image = reader.decode().ok()?.into_rgba8();
        (image.width() == image.height())
            .then(|| Self { side: image.width(), pixels: image.into_raw() })
    }

    /// The same with at most so many pixels along a side.
    pub fn within(self, side: u32) -> Self {
        match RgbaImage::from_raw(self.side, self.side, self.pixels.clone())
            .filter(|_| self.side > side)
        {
            Some(image) => {
                Self { side, pixels: image::imageops::thumbnail(&image, side, side).into_raw() }
            }
            None => self,
        }
    }
}

/// The vertices that are drawn and have a picture, each with its `data:` address.
pub fn shown<'a>(
    document: &'a Document,
    figure: &'a Figure,
) -> impl Iterator<Item = (Solid, &'a str)> {
    let values =
        document.vertex_attributes().column(key::THUMBNAIL).into_iter().flat_map(Column::iter);
    values
        .take(MAX_COUNT)
        .filter_map(|(id, value)| Some((figure.solid(document, id)?, address(value)?)))
}

fn address(value: &Value) -> Option<&str> {
    value.as_text().filter(|text| text.starts_with(PREFIX))
}

/// The edit that gives each vertex the PNG or JPEG file that its `attribute` names.
pub fn embed(
    document: &Document,
    attribute: &str,
    read: impl Fn(&str) -> io::Result<Vec<u8>>,
) -> Result<Edit, String> {
    let attributes = document.vertex_attributes();
    let names = attributes
        .column(attribute)
        .ok_or_else(|| format!("the vertices have no attribute {}", quote(attribute)))?;
    let old = attributes.column(key::THUMBNAIL).into_iter().flat_map(Column::iter);
    if old.clone().any(|(_, value)| address(value).is_none()) {
        return Err(format!(
            "the pictures would replace the attribute {}; rename it first",
            quote(key::THUMBNAIL)
        ));
    } else if names.len() > MAX_COUNT {
        return Err(format!("{} pictures pass the limit of {MAX_COUNT}", names.len()));
    }
    let (mut made, mut values) = (HashMap::new(), Vec::from_iter(old.map(|(id, _)| (id, None))));
    for (id, name) in names.iter().map(|(id, name)| (id, name.to_string())) {
        if !made.contains_key(&name) {
            let fault = |cause| {
                format!(
                    "the picture {} of the vertex {}: {cause}",
                    quote(&name),
                    quote(document.name(id))
                )
            };
            let address = match name.contains("://") {
                true => Err("Skein fetches nothing; save it as a file".to_owned()),
                false => read(&name)
                    .map_err(|it| it.to_string())
                    .and_then(|it| round(&it).map_err(|it| it.to_string())),
            };
            made.insert(name.clone(), Value::from(&*address.map_err(fault)?));
        }
        values.push((id, made.get(&name).cloned()));
    }
    Ok(Edit::SetVertexAttribute(key::THUMBNAIL.into(), values))
}

/// The `data:` address of the round middle of a picture, turned upright as its camera says.
fn round(bytes: &[u8]) -> image::ImageResult<String> {
    let mut decoder = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?.into_decoder()?;
    Limits::default().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    let side = image.width().min(image.height()).clamp(SIDE / 4, SIDE);
    let mut square = image.resize_to_fill(side, side, FilterType::Triangle).into_rgba8();
    for (x, y, pixel) in square.enumerate_pixels_mut() {
        let [x, y] = [x, y].map(|it| it as f32 + 0.5 - side as f32 / 2.0);
        pixel[3] = (f32::from(pixel[3]) * (side as f32 / 2.0 - x.hypot(y)).clamp(0.0, 1.0)) as u8;
    }
    let mut png = Cursor::new(Vec::new());
    square.write_to(&mut png, ImageFormat::Png)?;
    Ok(format!("{PREFIX}{}", STANDARD.encode(png.into_inner())))
}
