//! Painting a menu where the hands have opened it.

use egui::{Align2, Context, FontId, Pos2, Rect, Shape, Stroke, pos2, vec2};
use skein_interact::Menu;

use crate::canvas::Canvas;
use crate::theme;

const INSET: f32 = 14.0;

pub fn paint(context: &Context, menu: &Menu) -> Canvas {
    let mut canvas = Canvas::new(context, menu.quad.corner, menu.quad.point_size);
    let [width, heading, row] = [Menu::WIDTH, Menu::HEADING, Menu::ROW].map(|length| length as f32);
    canvas.backdrop(Rect::from_min_size(Pos2::ZERO, vec2(width, menu.size().y as f32)));
    let title =
        canvas.line(&menu.title, FontId::proportional(14.0), theme::QUIET, width - 2.0 * INSET, 1);
    canvas.text(pos2(INSET, heading / 2.0), Align2::LEFT_CENTER, title);

    for (index, item) in menu.items.iter().enumerate() {
        let rect = Rect::from_min_size(pos2(0.0, heading + row * index as f32), vec2(width, row));
        if index == menu.highlight {
            canvas.add(Shape::rect_filled(rect.shrink2(vec2(5.0, 0.0)), 5.0, theme::ACCENT));
        }
        let label = canvas.line(
            &item.label,
            FontId::proportional(16.0),
            theme::TEXT,
            width - 3.0 * INSET,
            1,
        );
        canvas.text(rect.left_center() + vec2(INSET, 0.0), Align2::LEFT_CENTER, label);
        let end = rect.right_center() - vec2(INSET + 7.0, 0.0);
        if let Some(color) = item.swatch() {
            canvas.add(Shape::circle_filled(end, 8.0, theme::to_egui(color)));
        } else if item.is_ticked {
            let tick = [vec2(-5.0, 0.0), vec2(-1.5, 4.0), vec2(5.5, -4.5)].map(|step| end + step);
            canvas.add(Shape::line(tick.into(), Stroke::new(2.0, theme::TEXT)));
        }
    }
    if let Some(cursor) = menu.cursor.map(|cursor| cursor.as_vec2()) {
        canvas.add(Shape::circle_filled(pos2(cursor.x, cursor.y), 3.0, theme::to_egui(theme::RAY)));
    }
    canvas
}
