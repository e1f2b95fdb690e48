//! A flat picture as a PDF of one page, with the glyphs that its text needs.

use std::io::{self, Write};
use std::sync::Arc;

use glam::{DVec2, Vec2};
use hashbrown::HashMap;
use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder, Point, Size, Transform};
use krilla::graphic::Graphic;
use krilla::image::Image;
use krilla::metadata::Metadata;
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, LineCap, LineJoin, Paint, RadialGradient, SpreadMethod, Stop, Stroke};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use skein_fonts::{Face, Line};
use skein_scene::{Color, Document};
use skein_view::figure::POINTS_PER_MILLIMETRE;

use super::marks::{Anchor, Mark, Picture, ball_stops};
use crate::output::{Losses, Out};
use crate::thumbnails::Thumbnail;

/// How far along a quarter circle's tangents the control points of its Bézier curve lie.
const ROUNDNESS: f32 = 0.552_284_8;
/// The radius that a ball is drawn with, before it is scaled to its place.
const BALL: f32 = 100.0;

/// Writes the whole drawing, from the front.
pub fn write_whole(document: &Document, out: &mut Out<'_>, losses: &mut Losses) -> io::Result<()> {
    out.write_all(&encode(&Picture::seen(document, None, losses)?, losses)?)
}

pub fn encode(picture: &Picture, losses: &mut Losses) -> io::Result<Vec<u8>> {
    let size = DVec2::from(picture.size.map(f64::from));
    let points = picture.page.map_or(size, |page| DVec2::from(page) * POINTS_PER_MILLIMETRE);
    let settings = PageSettings::from_wh(points.x as f32, points.y as f32);
    let mut file = krilla::Document::new();
    file.set_metadata(
        Metadata::new().creator("Skein".into()).description(picture.acknowledgement.clone()),
    );
    let mut page =
        file.start_page_with(settings.ok_or_else(|| io::Error::other("the page has no area"))?);
    let (face, (fonts, balls, missing)) =
        (Face::chosen(picture.font.as_deref()), Default::default());
    let mut painter = Painter { surface: page.surface(), face, fonts, balls, missing };
    let scale = (points / size).as_vec2();
    painter.surface.push_transform(&Transform::from_scale(scale.x, scale.y));
    if let Some(color) = picture.background {
        painter.mark(&Mark::Plate([DVec2::ZERO, size], 0.0), color);
    }
    picture.marks.iter().for_each(|(mark, color)| painter.mark(mark, *color));
    painter.surface.pop();
    let mut missing = std::mem::take(&mut painter.missing);
    drop(painter);
    page.finish();
    missing.sort_unstable();
    missing.dedup();
    let missing = Vec::from_iter(missing.iter().map(char::to_string));
    losses.named("letters that no font of this machine has:", missing.iter().map(String::as_str));
    file.finish().map_err(|error| io::Error::other(format!("{error:?}")))
}

struct Painter<'a> {
    surface: Surface<'a>,
    face: Face,
    fonts: HashMap<Arc<str>, Option<Font>>,
    /// A ball of each colour is in the file once.
    balls: HashMap<Color, Graphic>,
    missing: Vec<char>,
}

impl Painter<'_> {
    fn mark(&mut self, mark: &Mark, color: Color) {
        match *mark {
            Mark::Ball(centre, radius) => {
                let shaded = || ball(&mut self.surface, color);
                let graphic = self.balls.entry(color).or_insert_with(shaded).clone();
                self.place(centre, radius as f32 / BALL);
                self.surface.draw_graphic(graphic);
                self.surface.pop();
            }
            Mark::Disc(centre, radius) => {
                self.paint(plate([centre - radius, centre + radius], radius), Some(color), None);
            }
            Mark::Thumbnail(centre, radius, ref address) => {
                let Some(Thumbnail { side, pixels }) = Thumbnail::read(address) else { return };
                self.place(centre - radius, 2.0 * radius as f32);
                self.surface.push_opacity(opacity(color));
                let unit = Size::from_wh(1.0, 1.0).expect("1 is a size");
                self.surface.draw_image(Image::from_rgba8(pixels, side, side), unit);
                self.surface.pop();
                self.surface.pop();
            }
            Mark::Stroke(ends, width) => {
                self.paint(polyline(&ends).finish(), None, Some((color, width)))
            }
            Mark::Polygon(ref corners) => {
                let mut outline = polyline(corners);
                outline.close();
                // A hairline closes the seams that anti-aliasing leaves between faces.
                self.paint(
                    outline.finish(),
                    Some(color),
                    color.is_opaque().then_some((color, 0.4)),
                );
            }
            Mark::Plate(corners, rounding) => {
                self.paint(plate(corners, rounding), Some(color), None)
            }
            Mark::Text(at, anchor, size, ref text) => {
                self.text(at.as_vec2(), anchor, size as f32, text, color)
            }
        }
    }

    /// Moves the origin and scales, until the next `pop`.
    fn place(&mut self, origin: DVec2, scale: f32) {
        let Vec2 { x, y } = origin.as_vec2();
        self.surface.push_transform(&Transform::from_row(scale, 0.0, 0.0, scale, x, y));
    }

    fn paint(&mut self, path: Option<Path>, inside: Option<Color>, outline: Option<(Color, f64)>) {
        self.surface.set_fill(inside.map(|color| fill(plain(color).into(), color)));
        self.surface.set_stroke(outline.map(|(color, width)| Stroke {
            paint: plain(color).into(),
            width: width as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            opacity: opacity(color),
            ..Stroke::default()
        }));
        path.into_iter().for_each(|path| self.surface.draw_path(&path));
    }

    fn text(&mut self, at: Vec2, anchor: Anchor, size: f32, text: &str, color: Color) {
        let line = Line::of(text, &self.face);
        let mut left = at.x - size * line.width() * f32::from(anchor as u8) / 2.0;
        self.missing.extend(&line.missing);
        self.paint(None, Some(color), None);
        for run in &line.runs {
            let load = || Font::new(run.face.data.clone().into(), run.face.index);
            let glyphs = run.glyphs.iter().map(|glyph| {
                let (id, [right, up]) = (GlyphId::new(glyph.id), glyph.offset);
                KrillaGlyph::new(id, glyph.advance, right, up, 0.0, glyph.text.clone(), None)
            });
            if let Some(font) = self.fonts.entry(run.face.name.clone()).or_insert_with(load) {
                let (start, glyphs) = (Point::from_xy(left, at.y), Vec::from_iter(glyphs));
                self.surface.draw_glyphs(start, &glyphs, font.clone(), text, size, false);
            }
            left += size * run.width();
        }
    }
}

fn ball(surface: &mut Surface<'_>, color: Color) -> Graphic {
    let stop = |(offset, color): (f64, Color)| Stop {
        offset: NormalizedF32::new(offset as f32).unwrap_or(NormalizedF32::ONE),
        color: plain(color).into(),
        opacity: NormalizedF32::ONE,
    };
    let (x, y) = (-0.3 * BALL, -0.4 * BALL);
    let gradient = RadialGradient {
        fx: x,
        fy: y,
        fr: 0.0,
        cx: x,
        cy: y,
        cr: 1.5 * BALL,
        transform: Transform::identity(),
        spread_method: SpreadMethod::Pad,
        stops: ball_stops(color).map(stop).into(),
        anti_alias: false,
    };
    let (mut builder, reach) = (surface.stream_builder(), DVec2::splat(BALL.into()));
    let mut own = builder.surface();
    own.set_fill(Some(fill(gradient.into(), color)));
    plate([-reach, reach], reach.x).into_iter().for_each(|disc| own.draw_path(&disc));
    own.finish();
    Graphic::new(builder.finish(), false)
}

fn plain(Color([red, green, blue, _]): Color) -> rgb::Color {
    rgb::Color::new(red, green, blue)
}

fn opacity(color: Color) -> NormalizedF32 {
    NormalizedF32::new(f32::from(color.0[3]) / 255.0).unwrap_or(NormalizedF32::ONE)
}

fn fill(paint: Paint, color: Color) -> Fill {
    Fill { paint, opacity: opacity(color), ..Fill::default() }
}

fn polyline(points: &[DVec2]) -> PathBuilder {
    let mut path = PathBuilder::new();
    for (index, point) in points.iter().map(|point| point.as_vec2()).enumerate() {
        if index == 0 { path.move_to(point.x, point.y) } else { path.line_to(point.x, point.y) }
    }
    path
}

/// A rectangle with rounded corners. With enough rounding, a square is a circle.
fn plate([from, to]: [DVec2; 2], rounding: f64) -> Option<Path> {
    let (min, max, radius) = (from.min(to).as_vec2(), from.max(to).as_vec2(), rounding as f32);
    let corners = [max.with_y(min.y), max, min.with_y(max.y), min];
    let mut path = PathBuilder::new();
    path.move_to(min.x + radius, min.y);
    for (corner, along) in corners.into_iter().zip([Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]) {
        let (start, end) = (corner - along * radius, corner + along.perp() * radius);
        let [first, second] = [start, end].map(|point| point.lerp(corner, ROUNDNESS));
        path.line_to(start.x, start.y);
        if radius > 0.0 {
            path.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
        }
    }
    path.close();
    path.finish()
}
