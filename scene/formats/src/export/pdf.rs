//! A flat picture as a PDF of one page.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use encoding_rs::WINDOWS_1252;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use glam::DVec2;
use skein_scene::{Color, Document};

use super::flat::{Mark, Picture, ball_stops};
use super::scene::{Scene, srgb_components};
use crate::output::{Losses, Out};

/// The unit circle, as four Bézier curves.
const CIRCLE: &str = "1 0 m 1 .552 .552 1 0 1 c -.552 1 -1 .552 -1 0 c -1 -.552 -.552 -1 0 -1 c .552 -1 1 -.552 1 0 c";

/// Writes the whole drawing, from the front.
pub fn write_whole(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    write(&Picture::whole(&Scene::of(document, losses)?), out, losses)
}

pub fn write(picture: &Picture, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    let [width, height] = picture.size;
    let mut page = format!("1 0 0 -1 0 {height} cm 1 J 1 j\n");
    if let Some(color) = picture.background {
        page += &format!("{} rg 0 0 {width} {height} re f\n", rgb(color));
    }
    let (mut shadings, mut opacities, mut opacity) = (BTreeMap::new(), BTreeSet::new(), 255);
    for &(ref mark, color) in &picture.marks {
        if std::mem::replace(&mut opacity, color.0[3]) != opacity {
            opacities.insert(opacity);
            page += &format!("/A{opacity} gs ");
        }
        let paint = rgb(color);
        page += &match mark {
            Mark::Ball(DVec2 { x, y }, radius) => {
                let next = shadings.len();
                let index = *shadings.entry(color.0).or_insert(next);
                format!(
                    "q {radius:.3} 0 0 {radius:.3} {x:.2} {y:.2} cm {CIRCLE} W n /S{index} sh Q\n"
                )
            }
            Mark::Stroke(ends, width) => format!("{paint} RG {width:.2} w {} S\n", path(ends)),
            Mark::Polygon(corners) => format!("{paint} rg {paint} RG .4 w {} b\n", path(corners)),
            Mark::Text(DVec2 { x, y }, anchor, size, text) => {
                let before = f64::from(*anchor as u8) / 2.0;
                let (x, text) = (x - size * breadth(text) * before, encoded(text, losses));
                format!("BT {paint} rg /F {size:.2} Tf 1 0 0 -1 {x:.2} {y:.2} Tm <{text}> Tj ET\n")
            }
        };
    }
    let mut packed = ZlibEncoder::new(Vec::new(), Compression::default());
    packed.write_all(page.as_bytes())?;
    let packed = packed.finish()?;

    let shadings: String =
        shadings.iter().map(|(&color, index)| shading(*index, Color(color))).collect();
    let opacity =
        |level: &u8| format!("/A{level} <</CA {0:.3} /ca {0:.3}>>\n", f64::from(*level) / 255.0);
    let opacities: String = opacities.iter().map(opacity).collect();
    let font = "/F <</Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding>>";
    let page = format!(
        "<</Type /Page /Parent 2 0 R /MediaBox [0 0 {width} {height}] /Contents 4 0 R\n\
         /Resources <</Font <<{font}>> /Shading <<{shadings}>> /ExtGState <<{opacities}>>>>>>"
    );
    let stream = format!("<</Length {} /Filter /FlateDecode>>\nstream\n", packed.len());
    let units = picture.acknowledgement.encode_utf16().map(|unit| format!("{unit:04x}"));
    let information = format!("<</Creator (Skein) /Subject <feff{}>>>", String::from_iter(units));
    let objects: [&[u8]; 5] = [
        b"<</Type /Catalog /Pages 2 0 R>>",
        b"<</Type /Pages /Kids [3 0 R] /Count 1>>",
        page.as_bytes(),
        &[stream.as_bytes(), &packed, b"\nendstream"].concat(),
        information.as_bytes(),
    ];
    let (mut file, mut index) = (b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n".to_vec(), String::new());
    for (number, object) in (1..).zip(objects) {
        index += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    out.write_all(&file)?;
    write!(out, "xref\n0 6\n0000000000 65535 f \n{index}")?;
    writeln!(out, "trailer\n<</Size 6 /Root 1 0 R /Info 5 0 R>>\nstartxref\n{}\n%%EOF", file.len())
}

fn shading(index: usize, color: Color) -> String {
    let [(_, inner), (bound, middle), (_, outer)] = ball_stops(color);
    let ramp = |from, to| {
        format!("<</FunctionType 2 /Domain [0 1] /N 1 /C0 [{}] /C1 [{}]>>", rgb(from), rgb(to))
    };
    format!(
        "/S{index} <</ShadingType 3 /ColorSpace /DeviceRGB /Coords [-.3 -.4 0 -.3 -.4 1.5] \
         /Extend [true true] /Function <</FunctionType 3 /Domain [0 1] /Bounds [{bound}] \
         /Encode [0 1 0 1] /Functions [{} {}]>>>>\n",
        ramp(inner, middle),
        ramp(middle, outer)
    )
}

fn rgb(color: Color) -> String {
    let [red, green, blue, _] = srgb_components(color);
    format!("{red} {green} {blue}")
}

fn path(points: &[DVec2]) -> String {
    let step = |(index, DVec2 { x, y }): (usize, &DVec2)| {
        format!("{x:.2} {y:.2} {}", if index == 0 { 'm' } else { 'l' })
    };
    points.iter().enumerate().map(step).collect::<Vec<_>>().join(" ")
}

/// In hexadecimal, and in the encoding of the fonts that every viewer has.
fn encoded(text: &str, losses: &mut Losses) -> String {
    let byte = |c: char| {
        let text = c.to_string();
        let (bytes, _, unknown) = WINDOWS_1252.encode(&text);
        losses.add_if(unknown, "text beyond Western European letters; SVG holds any");
        format!("{:02x}", if unknown { b'?' } else { bytes[0] })
    };
    text.chars().map(byte).collect()
}

/// About how many times its size a text is wide in Helvetica, which is near enough to centre it.
fn breadth(text: &str) -> f64 {
    let width = |c| match c {
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | 'I' | ' ' | '.' | ',' | '-' => 0.27,
        'm' | 'w' | 'M' | 'W' => 0.83,
        'A'..='Z' => 0.69,
        _ => 0.55,
    };
    text.chars().map(width).sum()
}
