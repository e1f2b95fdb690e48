//! A scene graph's diagram as SVG.

use std::io::{self, Write};

use glam::DVec2;
use skein_outline::{BACKGROUND, Mark, Rgb};

use crate::xml::Escaped;

const MARGIN: f64 = 20.0;

/// Writes the marks of a diagram.
pub fn write_svg(marks: &[Mark], out: &mut dyn Write) -> io::Result<()> {
    let bounds = marks.iter().map(Mark::bounds);
    let min = bounds.clone().map(|rect| rect.min).fold(DVec2::ZERO, DVec2::min) - MARGIN;
    let size = bounds.map(|rect| rect.max).fold(DVec2::ZERO, DVec2::max) + MARGIN - min;
    let hex = |[red, green, blue]: Rgb| format!("#{red:02x}{green:02x}{blue:02x}");
    let list = |points: &[DVec2]| {
        points.iter().map(|at| format!("{:.1},{:.1}", at.x, at.y)).collect::<Vec<_>>().join(" ")
    };
    let place = |min: DVec2, size: DVec2| {
        format!(r#"x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}""#, min.x, min.y, size.x, size.y)
    };

    let (view, DVec2 { x: width, y: height }) = (list(&[min, size]), size);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}" width="{width:.0}" height="{height:.0}">"#
    )?;
    writeln!(out, r#"<rect {} fill="{}"/>"#, place(min, size), hex(BACKGROUND))?;
    writeln!(
        out,
        r#"<g font-family="Helvetica, Arial, sans-serif" text-anchor="middle" stroke-linejoin="round">"#
    )?;
    for mark in marks {
        match *mark {
            Mark::Box { rect, radius, fill, outline } => {
                let place = place(rect.min, rect.max - rect.min);
                writeln!(
                    out,
                    r#"<rect {place} rx="{radius}" fill="{}" stroke="{}"/>"#,
                    hex(fill),
                    hex(outline)
                )?;
            }
            Mark::Triangle { corners, fill, outline } => {
                writeln!(
                    out,
                    r#"<polygon points="{}" fill="{}" stroke="{}"/>"#,
                    list(&corners),
                    hex(fill),
                    hex(outline)
                )?;
            }
            Mark::Path { ref points, width, color, is_dashed } => {
                let (points, dashes) =
                    (list(points), if is_dashed { r#" stroke-dasharray="5 4""# } else { "" });
                writeln!(
                    out,
                    r#"<polyline points="{points}" fill="none" stroke="{}" stroke-width="{width:.1}"{dashes}/>"#,
                    hex(color)
                )?;
            }
            Mark::Text { at, ref text, size, color } => {
                let (x, baseline, color) = (at.x, at.y + 0.35 * size, hex(color));
                writeln!(
                    out,
                    r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size}" fill="{color}">{}</text>"#,
                    Escaped(text)
                )?;
            }
        }
    }
    writeln!(out, "</g>\n</svg>")
}
