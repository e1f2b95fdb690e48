//! A flat picture as SVG.

use std::io::{self, Write};

use glam::DVec2;
use hashbrown::HashSet;
use skein_scene::{Color, Document};

use super::marks::{Anchor, Mark, Picture, ball_stops};
use super::scene::srgb_components;
use crate::output::{Losses, Out};
use crate::xml::Escaped;

/// Writes the whole drawing, from the front.
pub fn write_whole(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    write(&Picture::seen(document, None, losses)?, out)
}

pub fn write(picture: &Picture, out: &mut Out<'_>) -> io::Result<()> {
    let [width, height] = picture.size;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let [across, down] = match picture.page {
        Some(page) => page.map(|side| format!("{side}mm")),
        None => picture.size.map(|side| side.to_string()),
    };
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" "#)?;
    write!(
        out,
        r#"viewBox="0 0 {width} {height}" stroke-linecap="round" stroke-linejoin="round" "#
    )?;
    let own = picture.font.iter().map(|family| format!("'{}', ", family.replace(['\'', '\\'], "")));
    let families = Escaped(String::from_iter(own) + "Helvetica, Arial, sans-serif");
    writeln!(out, r#"font-family="{families}" text-anchor="middle">"#)?;
    if !picture.acknowledgement.is_empty() {
        writeln!(out, "<desc>{}</desc>", Escaped(&picture.acknowledgement))?;
    }
    writeln!(out, "<defs>")?;
    let mut shaded = HashSet::new();
    for &(ref mark, color) in &picture.marks {
        if matches!(mark, Mark::Ball(..)) && shaded.insert(hex(color)) {
            write!(out, r#"<radialGradient id="ball{}" cx="0.35" cy="0.3" r="0.75">"#, hex(color))?;
            for (offset, stop) in ball_stops(color) {
                write!(out, r##"<stop offset="{offset}" stop-color="#{}"/>"##, hex(stop))?;
            }
            writeln!(out, "</radialGradient>")?;
        }
    }
    writeln!(out, "</defs>")?;
    if let Some(color) = picture.background {
        writeln!(out, r##"<rect width="{width}" height="{height}" fill="#{}"/>"##, hex(color))?;
    }
    for &(ref mark, color) in &picture.marks {
        let (hex, opaque) = (hex(color), color.0[3] == 255);
        let opacity = if opaque {
            String::new()
        } else {
            format!(r#" opacity="{}""#, srgb_components(color)[3])
        };
        match mark {
            Mark::Ball(DVec2 { x, y }, radius) => writeln!(
                out,
                r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" fill="url(#ball{hex})"{opacity}/>"#
            ),
            Mark::Disc(DVec2 { x, y }, radius) => writeln!(
                out,
                r##"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" fill="#{hex}"{opacity}/>"##
            ),
            Mark::Thumbnail(centre, radius, address) => {
                let place = rectangle([centre - radius, centre + radius]);
                writeln!(out, r#"<image {place} href="{}"{opacity}/>"#, Escaped(address))
            }
            Mark::Plate(corners, rounding) => {
                let place = rectangle(*corners);
                writeln!(out, r##"<rect {place} rx="{rounding:.2}" fill="#{hex}"{opacity}/>"##)
            }
            Mark::Stroke(ends, width) => {
                let path = path(ends);
                writeln!(
                    out,
                    r##"<path d="M{path}" stroke="#{hex}" stroke-width="{width:.2}"{opacity}/>"##
                )
            }
            // A hairline closes the seams that anti-aliasing leaves between faces.
            Mark::Polygon(corners) => writeln!(
                out,
                r##"<path d="M{}Z" fill="#{hex}" stroke="#{hex}" stroke-width="0.4"{opacity}/>"##,
                path(corners)
            ),
            Mark::Text(DVec2 { x, y }, anchor, size, text) => {
                let anchor = match anchor {
                    Anchor::Start => r#" text-anchor="start""#,
                    Anchor::Middle => "",
                    Anchor::End => r#" text-anchor="end""#,
                };
                write!(out, r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.2}"{anchor} "#)?;
                writeln!(out, r##"fill="#{hex}"{opacity}>{}</text>"##, Escaped(text))
            }
        }?;
    }
    writeln!(out, "</svg>")
}

fn hex(color: Color) -> String {
    color.to_string()[1..7].to_owned()
}

fn rectangle([from, to]: [DVec2; 2]) -> String {
    let (DVec2 { x, y }, size) = (from.min(to), (to - from).abs());
    format!(r#"x="{x:.2}" y="{y:.2}" width="{:.2}" height="{:.2}""#, size.x, size.y)
}

fn path(points: &[DVec2]) -> String {
    points.iter().map(|DVec2 { x, y }| format!("{x:.2} {y:.2}")).collect::<Vec<_>>().join("L")
}
