//! Painting the key to a drawing's colours, sizes and fading.

use egui::{Align2, FontId, Mesh, Pos2, Rect, Shape, vec2};
use skein_view::figure::{Legend, LegendCard, LegendPiece};

use crate::canvas::Canvas;
use crate::theme;

/// Paints a card under a top right corner, and gives its rectangle.
pub fn paint(canvas: &mut Canvas, legends: &[Legend], corner: Pos2) -> Rect {
    if legends.is_empty() {
        return Rect::from_pos(corner);
    }
    let card = LegendCard::of(legends);
    let rect = Align2::RIGHT_TOP.anchor_size(corner, vec2(LegendCard::WIDTH, card.height));
    let place = |point: glam::Vec2| rect.min + vec2(point.x, point.y);
    canvas.backdrop(rect);
    for (piece, color) in card.pieces {
        let color = theme::to_egui(color);
        match piece {
            LegendPiece::Text { at, is_flush_right, width, text } => {
                let anchor =
                    if is_flush_right { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
                let font = FontId::proportional(LegendCard::FONT_SIZE);
                canvas.text(place(at), anchor, canvas.line(&text, font, color, width, 1));
            }
            LegendPiece::Disc(centre, radius) => {
                canvas.add(Shape::circle_filled(place(centre), radius, color));
            }
            LegendPiece::Bar(from, to) => {
                // A mesh has no soft edge, which a ramp's stripes would pile up.
                let mut mesh = Mesh::default();
                mesh.add_colored_rect(Rect::from_two_pos(place(from), place(to)), color);
                canvas.add(Shape::mesh(mesh));
            }
        }
    }
    rect
}
