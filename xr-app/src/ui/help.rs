//! The overlay that lists what the mouse and the keys do.

use egui::{Align2, Context, FontId, Pos2, Rect, pos2, vec2};
use glam::dvec2;

use super::canvas::Canvas;
use super::{Setting, theme};
use crate::input::keys::HELP;

const ROW: f32 = 24.0;
const COLUMN: f32 = 470.0;
const GAP: f32 = 7.0;

/// Paints it in two columns in the middle of the screen, and smaller if that is small.
pub fn paint(context: &Context, setting: &Setting) -> Canvas {
    let (rows, screen) = (HELP.len().div_ceil(2), setting.screen);
    let card =
        Rect::from_center_size(Pos2::ZERO, vec2(2.0 * COLUMN, ROW * (rows + 1) as f32 + 12.0));
    let fitting = screen.size() / dvec2(card.width().into(), card.height().into());
    let point_size = setting.point_size.min(fitting.min_element());
    let mut canvas = Canvas::new(context, screen.centre(), point_size);
    canvas.add(egui::Shape::rect_filled(card, super::canvas::ROUNDING, theme::PANEL));
    canvas.backdrop(card);
    for (index, (keys, effect)) in HELP.iter().enumerate() {
        let x = card.left() + COLUMN * ((index / rows) as f32 + 0.5);
        let y = card.top() + 6.0 + ROW * (index % rows + 1) as f32;
        for (text, color, x, anchor) in [
            (keys, theme::QUIET, x - GAP, Align2::RIGHT_CENTER),
            (effect, theme::TEXT, x + GAP, Align2::LEFT_CENTER),
        ] {
            let line = canvas.line(text, FontId::proportional(14.0), color, COLUMN / 2.0, 1);
            canvas.text(pos2(x, y), anchor, line);
        }
    }
    canvas
}
