//! Painting a menu where the hands have opened it.

use egui::{Align2, Context, FontId, Rect, Shape, Stroke, pos2, vec2};
use skein_interact::Menu;

use crate::canvas::Canvas;
use crate::theme;

const INSET: f32 = 14.0;
const TITLE_GAP: f32 = 8.5;
const MAX_TITLE_ROWS: usize = 4;

pub fn paint(context: &Context, menu: &Menu) -> Canvas {
    let colors = theme::of(context);
    let mut canvas = Canvas::new(context, menu.quad.corner, menu.quad.point_size);
    let [width, heading, row] = [Menu::WIDTH, Menu::HEADING, Menu::ROW].map(|length| length as f32);
    let font = FontId::proportional(14.0);
    let title = canvas.line(&menu.title, font, colors.quiet, width - 2.0 * INSET, MAX_TITLE_ROWS);
    // A long title grows upward, so that the rows stay where the hands have put them.
    let top = (heading - title.size().y - 2.0 * TITLE_GAP).min(0.0);
    canvas.backdrop(Rect::from_min_max(pos2(0.0, top), pos2(width, menu.size().y as f32)));
    canvas.text(pos2(INSET, heading - TITLE_GAP), Align2::LEFT_BOTTOM, title);

    for (index, item) in menu.items.iter().enumerate() {
        let rect = Rect::from_min_size(pos2(0.0, heading + row * index as f32), vec2(width, row));
        if index == menu.highlight {
            canvas.add(Shape::rect_filled(rect.shrink2(vec2(5.0, 0.0)), 5.0, colors.accent));
        }
        let label = canvas.line(
            &item.label,
            FontId::proportional(16.0),
            colors.text,
            width - 3.0 * INSET,
            1,
        );
        canvas.text(rect.left_center() + vec2(INSET, 0.0), Align2::LEFT_CENTER, label);
        let end = rect.right_center() - vec2(INSET + 7.0, 0.0);
        if let Some(color) = item.swatch() {
            canvas.add(Shape::circle_filled(end, 8.0, theme::to_egui(color)));
        } else if item.is_ticked {
            let tick = [vec2(-5.0, 0.0), vec2(-1.5, 4.0), vec2(5.5, -4.5)].map(|step| end + step);
            canvas.add(Shape::line(tick.into(), Stroke::new(2.0, colors.text)));
        }
    }
    if let Some(cursor) = menu.cursor.map(|cursor| cursor.as_vec2()) {
        canvas.add(Shape::circle_filled(pos2(cursor.x, cursor.y), 3.0, colors.mark));
    }
    canvas
}
