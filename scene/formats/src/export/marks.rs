//! A page of flat marks, which SVG and PDF are written from.

use std::sync::Arc;

use glam::DVec2;
use skein_scene::Color;

/// Something on the page, whose origin is its top left.
#[derive(Clone, Debug)]
pub enum Mark {
    /// A shaded disc: its centre and radius.
    Ball(DVec2, f64),
    /// A plain disc: its centre and radius.
    Disc(DVec2, f64),
    /// A round picture: its centre, its radius, and its `data:` address.
    Thumbnail(DVec2, f64, Arc<str>),
    /// A stroke with round ends: its ends and width.
    Stroke([DVec2; 2], f64),
    /// A filled polygon: its corners.
    Polygon(Vec<DVec2>),
    /// A filled rectangle: two opposite corners, and the radius that they are rounded by.
    Plate([DVec2; 2], f64),
    /// A line of text: a point of its baseline, which point that is, and its size.
    Text(DVec2, Anchor, f64, String),
}

/// The point of a text's baseline that is given.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "they are SVG's names")]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// A page of flat marks.
#[derive(Clone, Debug, Default)]
pub struct Picture {
    /// The width and height, in the marks' units.
    pub size: [u32; 2],
    /// The same in millimetres. Without this, a unit is a pixel of SVG or a point of PDF.
    pub page: Option<[f64; 2]>,
    /// `None` is transparent.
    pub background: Option<Color>,
    /// The family of the system's fonts that its text is in.
    pub font: Option<String>,
    /// In the order in which they are painted.
    pub marks: Vec<(Mark, Color)>,
    /// The plug-ins that made the drawing, or nothing.
    pub acknowledgement: String,
}

/// The colours of a ball from its highlight outwards, each with its share of the way.
pub fn ball_stops(color: Color) -> [(f64, Color); 3] {
    let toward = |level, share| color.mix(Color([level, level, level, color.0[3]]), share);
    [(0.0, toward(255, 0.55)), (0.45, color), (1.0, toward(0, 0.45))]
}
