//! The key to a drawing's colours, sizes and fading.

use egui::{Align2, FontId, Mesh, Pos2, Rect, Shape, pos2, vec2};
use skein_scene::Color;
use skein_scene::figure::{Key, Legend};
use skein_scene::lens::{Elements, Palette};

use super::canvas::Canvas;
use super::{theme, words};

pub const WIDTH: f32 = 168.0;
const PADDING: f32 = 11.0;
const ROW: f32 = 19.0;
const GAP: f32 = 7.0;

/// Paints a card under a top right corner, and gives its rectangle.
pub fn paint(canvas: &mut Canvas, legends: &[Legend], corner: Pos2) -> Rect {
    if legends.is_empty() {
        return Rect::from_pos(corner);
    }
    let rows = |legend: &Legend| match &legend.key {
        Key::Swatches(swatches, more) => 1 + swatches.len() + usize::from(*more > 0),
        _ => 3,
    };
    let height: f32 = legends.iter().map(|legend| rows(legend) as f32 * ROW + GAP).sum();
    let card = Align2::RIGHT_TOP.anchor_size(corner, vec2(WIDTH, height + PADDING));
    canvas.backdrop(card);
    let first = Rect::from_min_size(
        card.min + vec2(PADDING, PADDING - 2.0),
        vec2(WIDTH - 2.0 * PADDING, ROW),
    );
    let mut pen = Pen { canvas, row: first };
    for legend in legends {
        pen.legend(legend);
        pen.row = pen.row.translate(vec2(0.0, GAP));
    }
    card
}

struct Pen<'a> {
    canvas: &'a mut Canvas,
    row: Rect,
}

impl Pen<'_> {
    fn next_row(&mut self) -> Rect {
        let row = self.row;
        self.row = row.translate(vec2(0.0, ROW));
        row
    }

    /// A row of text at the left, and quiet text at the right.
    fn write(&mut self, indent: f32, left: &str, color: egui::Color32, right: &str) -> Rect {
        let (row, font) = (self.next_row(), FontId::proportional(13.0));
        let line = self.canvas.line(right, font.clone(), theme::QUIET, row.width() / 2.0, 1);
        let end = self.canvas.text(row.right_center(), Align2::RIGHT_CENTER, line).left();
        let line = self.canvas.line(
            &words::short(left, 60),
            font,
            color,
            end - row.left() - indent - 4.0,
            1,
        );
        self.canvas.text(row.left_center() + vec2(indent, 0.0), Align2::LEFT_CENTER, line);
        row
    }

    fn legend(&mut self, Legend { of, by, key }: &Legend) {
        self.write(0.0, by, theme::TEXT, if *of == Elements::Edges { "edges" } else { "" });
        let range = match *key {
            Key::Swatches(ref swatches, more) => {
                for (category, color) in swatches {
                    self.swatch(*color, &category.name, &words::grouped(category.count));
                }
                if more > 0 {
                    self.swatch(Palette::REST, &format!("{} others", words::grouped(more)), "");
                }
                return;
            }
            Key::Ramp(palette, range) => {
                self.ramp(|share| palette.at(share));
                range
            }
            Key::Fading(range, [from, to]) => {
                self.ramp(|share| Color::hex(0x141925).mix(theme::RAY, from + (to - from) * share));
                range
            }
            Key::Sizes(range, sizes) => {
                self.sizes(*of, sizes);
                range
            }
        };
        self.write(0.0, &words::rounded(range[0]), theme::QUIET, &words::rounded(range[1]));
    }

    fn swatch(&mut self, color: Color, name: &str, count: &str) {
        let row = self.write(17.0, name, theme::TEXT, count);
        self.canvas.add(Shape::circle_filled(
            row.left_center() + vec2(5.0, 0.0),
            5.0,
            theme::to_egui(color),
        ));
    }

    fn ramp(&mut self, color: impl Fn(f64) -> Color) {
        let (bar, mut mesh) = (self.next_row().shrink2(vec2(0.0, 4.5)), Mesh::default());
        for step in (0..48_u8).map(f32::from) {
            let stripe = bar.with_min_x(egui::lerp(bar.x_range(), step / 48.0));
            mesh.add_colored_rect(stripe, theme::to_egui(color(f64::from(step) / 47.0)));
        }
        self.canvas.add(Shape::mesh(mesh));
    }

    fn sizes(&mut self, of: Elements, [from, to]: [f64; 2]) {
        let row = self.next_row().shrink2(vec2(9.0, 0.0));
        for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
            let size =
                ((from * from + (to * to - from * from) * share).sqrt() / from.max(to)) as f32;
            let centre = pos2(egui::lerp(row.x_range(), share as f32), row.center().y);
            self.canvas.add(match of {
                Elements::Vertices => Shape::circle_filled(centre, 8.5 * size, theme::QUIET),
                Elements::Edges => Shape::rect_filled(
                    Rect::from_center_size(centre, vec2(18.0, 8.0 * size)),
                    1.0,
                    theme::QUIET,
                ),
            });
        }
    }
}
