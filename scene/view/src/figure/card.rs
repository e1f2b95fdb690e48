//! The legend as a card of plain pieces, for any painter.

use glam::{Vec2, vec2};
use skein_scene::lens::Elements;
use skein_scene::{Color, words};

use super::resolved::{Legend, LegendKey, Swatch, TimeKey};
use super::shape::Shape;
use super::theme::Theme;
use crate::labels::breadth;

const PADDING: f32 = 11.0;
const ROW: f32 = 19.0;
const GAP: f32 = 7.0;
/// How many stripes a ramp has.
const STRIPES: u8 = 48;
const LEAST_WIDTH: f32 = 84.0;

/// Its pieces are in points, from its top left corner.
#[derive(Clone, Debug, Default)]
pub struct LegendCard {
    /// How wide it is.
    pub width: f32,
    /// It is 0 if there is no legend.
    pub height: f32,
    /// What is on it.
    pub pieces: Vec<(LegendPiece, Color)>,
    /// The rows that stand for categories, each with its top.
    rows: Vec<(f32, LegendRow)>,
    theme: Theme,
    /// The width that its widest row needs.
    needed: f32,
}

/// A category of a legend, by its place among the swatches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct LegendRow {
    /// What the legend is of.
    pub of: Elements,
    /// Which swatch it is, from 0. One past the last is the row of all other values.
    pub rank: usize,
}

/// One thing on a [`LegendCard`].
#[derive(Clone, Debug)]
pub enum LegendPiece {
    /// A line of text, to be cut short at a width.
    Text {
        /// The middle of its left end, or of its right one.
        at: Vec2,
        /// Whether that is its right end.
        is_flush_right: bool,
        /// The most that it may take.
        width: f32,
        /// What it says.
        text: String,
    },
    /// A centre and a radius.
    Disc(Vec2, f32),
    /// Two opposite corners.
    Bar(Vec2, Vec2),
    /// The corners of a convex outline.
    Polygon(Vec<Vec2>),
}

impl LegendCard {
    /// Its width in the editor, in points.
    pub const WIDTH: f32 = 168.0;
    /// The size of its text.
    pub const FONT_SIZE: f32 = 13.0;
    /// In a picture it is this far from the sides.
    pub const MARGIN: f32 = 14.0;

    /// The legends, under each other.
    pub fn of(legends: &[Legend], theme: Theme) -> Self {
        Self::as_wide_as(Self::WIDTH, legends, theme)
    }

    /// The same, but no wider than its text needs.
    pub fn narrowest(legends: &[Legend], theme: Theme) -> Self {
        let needed = Self::of(legends, theme).needed + 2.0 * PADDING;
        Self::as_wide_as(needed.clamp(LEAST_WIDTH, 1.5 * Self::WIDTH), legends, theme)
    }

    fn as_wide_as(width: f32, legends: &[Legend], theme: Theme) -> Self {
        let mut card = Self { width, theme, ..Self::default() };
        if legends.is_empty() {
            return card;
        }
        card.height = PADDING - 2.0;
        for legend in legends {
            card.legend(legend);
            card.height += GAP;
        }
        card.height += 2.0;
        card
    }

    /// The category whose row a point lies in.
    pub fn row_at(&self, point: Vec2) -> Option<LegendRow> {
        let row = self.rows.iter().find(|(top, _)| (*top..top + ROW).contains(&point.y))?;
        (0.0..self.width).contains(&point.x).then_some(row.1)
    }

    /// Adds a row, and gives the middles of its two ends.
    fn row(&mut self) -> [Vec2; 2] {
        self.height += ROW;
        [PADDING, self.width - PADDING].map(|x| vec2(x, self.height - ROW / 2.0))
    }

    /// A row of text at the left, and quiet text at the right. It gives the row's left end.
    fn write(&mut self, indent: f32, name: &str, color: Color, detail: &str) -> Vec2 {
        let inks = self.theme.inks();
        let [left, right] = self.row();
        let aside = 0.62 * Self::FONT_SIZE * detail.len() as f32;
        self.needed =
            self.needed.max(indent + breadth(name) * Self::FONT_SIZE * 1.08 + aside + GAP);
        let texts = [
            (left + Vec2::X * indent, false, right.x - left.x - indent - aside, name, color),
            (right, true, f32::INFINITY, detail, inks.quiet),
        ];
        for (at, is_flush_right, width, text, color) in texts {
            let piece =
                LegendPiece::Text { at, is_flush_right, width, text: words::short(text, 60) };
            self.pieces.extend((!text.is_empty()).then_some((piece, color)));
        }
        left
    }

    fn legend(&mut self, Legend { of, title, key, shares: [first, last], .. }: &Legend) {
        let whole = |share: f64| first + (last - first) * share;
        let inks = self.theme.inks();
        if !matches!(key, LegendKey::Time(_)) {
            self.write(0.0, title, inks.text, if *of == Elements::Edges { "edges" } else { "" });
        }
        let range = match *key {
            LegendKey::Time(ref key) => return self.time(key),
            LegendKey::Shapes(ref shapes) => {
                for (category, shape) in shapes {
                    let left = self.write(
                        17.0,
                        &category.name,
                        inks.text,
                        &words::grouped(category.count),
                    );
                    self.pieces.push((outline(*shape, left + vec2(5.0, 0.0)), inks.quiet));
                }
                return;
            }
            LegendKey::Swatches(ref swatches, (more, ref colors)) => {
                for (rank, Swatch { category, color, hub }) in swatches.iter().enumerate() {
                    self.rows.push((self.height, LegendRow { of: *of, rank }));
                    let name = hub.as_ref().map(|hub| format!("{} ({hub})", category.name));
                    let name = name.as_ref().unwrap_or(&category.name);
                    let left = self.write(17.0, name, inks.text, &words::grouped(category.count));
                    self.pieces.push((LegendPiece::Disc(left + vec2(5.0, 0.0), 5.0), *color));
                }
                if more > 0 {
                    self.rows.push((self.height, LegendRow { of: *of, rank: swatches.len() }));
                    let left = self.write(
                        17.0,
                        &format!("{} others", words::grouped(more)),
                        inks.text,
                        "",
                    );
                    let places = [vec2(2.2, 2.3), vec2(7.8, 2.3), vec2(5.0, -2.5)];
                    let dots = places.map(|place| LegendPiece::Disc(left + place, 2.5));
                    self.pieces.extend(dots.into_iter().zip(colors.iter().copied()));
                }
                return;
            }
            LegendKey::Ramp(palette, range) => {
                let theme = self.theme;
                self.ramp(|share| theme.ramp(palette.at(whole(share))));
                range
            }
            LegendKey::Fading(range, [from, to]) => {
                self.ramp(|share| inks.paper.mix(inks.text, from + (to - from) * whole(share)));
                range
            }
            LegendKey::Sizes(range, [from, to]) => {
                self.sizes(
                    *of,
                    [first, last].map(|it| (from * from + (to * to - from * from) * it).sqrt()),
                );
                range
            }
        };
        self.write(0.0, &words::rounded(range[0]), inks.quiet, &words::rounded(range[1]));
    }

    /// The window in words, and over the histogram of all time.
    fn time(&mut self, TimeKey { bars, shares, caption }: &TimeKey) {
        let inks = self.theme.inks();
        match caption.split_once(" to ").filter(|_| caption.len() > 20) {
            Some((from, to)) => [from, &format!("to {to}")]
                .iter()
                .for_each(|it| _ = self.write(0.0, it, inks.text, "")),
            None => _ = self.write(0.0, caption, inks.text, ""),
        }
        let (top, [left, right]) = (self.height + 2.0, self.row());
        self.height += 8.0;
        let (x, bottom) = (|share: f32| left.x + (right.x - left.x) * share, self.height);
        let [from, to] = shares.map(x);
        self.pieces.push((
            LegendPiece::Bar(vec2(from - 1.0, top), vec2(to + 1.0, bottom + 3.0)),
            inks.chosen,
        ));
        for (index, &bar) in bars.iter().enumerate().filter(|(_, bar)| **bar > 0.0) {
            let [start, end] = [index, index + 1].map(|it| x(it as f32 / bars.len() as f32));
            let corner = vec2(start, bottom - bar * (bottom - top - 2.0));
            let color = if start <= to && from <= end {
                inks.text
            } else {
                inks.quiet.mix(inks.paper, 0.35)
            };
            self.pieces.push((LegendPiece::Bar(corner, vec2(end - 0.7, bottom)), color));
        }
        self.height += 2.0;
    }

    /// Each stripe runs to the far end, under the later ones, so that no seam shows.
    fn ramp(&mut self, color: impl Fn(f64) -> Color) {
        let ([left, right], half) = (self.row(), vec2(0.0, 5.0));
        for step in 0..STRIPES {
            let start = left.lerp(right, f32::from(step) / f32::from(STRIPES));
            let color = color(f64::from(step) / f64::from(STRIPES - 1));
            self.pieces.push((LegendPiece::Bar(start - half, right + half), color));
        }
    }

    fn sizes(&mut self, of: Elements, [from, to]: [f64; 2]) {
        let inks = self.theme.inks();
        let ([left, right], inset) = (self.row(), vec2(9.0, 0.0));
        self.needed = self.needed.max(96.0);
        for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
            let size =
                ((from * from + (to * to - from * from) * share).sqrt() / from.max(to)) as f32;
            let centre = (left + inset).lerp(right - inset, share as f32);
            let half = vec2(9.0, 4.0 * size);
            let piece = match of {
                Elements::Vertices => LegendPiece::Disc(centre, 8.5 * size),
                Elements::Edges => LegendPiece::Bar(centre - half, centre + half),
            };
            self.pieces.push((piece, inks.quiet));
        }
    }
}

/// What a solid looks like from the front.
fn outline(shape: Shape, centre: Vec2) -> LegendPiece {
    let (corners, turn) = match shape {
        Shape::Tetrahedron => (3_u8, 0.0),
        Shape::Cube => (4, 0.5),
        Shape::Octahedron => (4, 0.0),
        Shape::Icosahedron => (6, 0.0),
        _ => return LegendPiece::Disc(centre, 5.0),
    };
    let angle =
        |corner: u8| std::f32::consts::TAU * (f32::from(corner) + turn) / f32::from(corners);
    let corner = |corner| centre + Vec2::from_angle(angle(corner)).rotate(Vec2::NEG_Y) * 6.0;
    LegendPiece::Polygon((0..corners).map(corner).collect())
}
