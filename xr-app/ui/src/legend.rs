//! The key to a drawing's colours, sizes and fading, and pressing on its rows.

use egui::{Align2, FontId, Mesh, Pos2, Rect, Shape, vec2};
use skein_devices::{Hand, InputFrame};
use skein_space::Pose;
use skein_view::figure::{Figure, LegendCard, LegendPiece, LegendRow};

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::subject::EditorSubject;
use crate::theme;

/// The editor's legend stands this many points down, under the line of keys.
const DROP: f32 = 26.0;

/// Takes the presses that fall on the legend's rows out of one person's input.
#[derive(Debug, Default)]
pub struct LegendPointer {
    /// For each hand whose `select` is down, whether that began on a row.
    presses: [Option<bool>; 2],
}

impl LegendPointer {
    /// Gives the row that has just been pressed. The drawing sees nothing of such a press.
    pub fn intercept(
        &mut self,
        frame: &mut InputFrame,
        viewer: &EditorSubject<'_>,
        layout: &HudLayout,
    ) -> Option<LegendRow> {
        let mut pressed = None;
        for (hand, press) in
            [&mut frame.dominant, &mut frame.other].into_iter().zip(&mut self.presses)
        {
            let Hand { pose, select, .. } = *hand;
            if select && press.is_none() {
                let row = pose.and_then(|pose| row_under(&pose, viewer, layout));
                (*press, pressed) = (Some(row.is_some()), row.or(pressed));
            }
            press.take_if(|_| !select);
            hand.select &= *press != Some(true);
        }
        pressed
    }
}

fn row_under(ray: &Pose, viewer: &EditorSubject<'_>, layout: &HudLayout) -> Option<LegendRow> {
    if !viewer.status.shows_legend || viewer.panel.ray.is_some() || !viewer.interaction.is_idle() {
        return None;
    }
    let (corner, point) = (corner(layout), layout.quad().meet(ray)?.as_vec2());
    let card = card_of(viewer.drawing.figure());
    card.row_at(point - glam::vec2(corner.x - LegendCard::WIDTH, corner.y))
}

/// The top right corner of the editor's legend.
pub fn corner(layout: &HudLayout) -> Pos2 {
    layout.side_column().right_top() + vec2(0.0, DROP)
}

/// The editor's legend of a figure.
pub fn card_of(figure: &Figure) -> LegendCard {
    LegendCard::of(&figure.resolved().legends, figure.finish().theme)
}

/// Paints a card under a top right corner, and gives its rectangle.
pub fn paint(canvas: &mut Canvas, card: LegendCard, corner: Pos2) -> Rect {
    if card.pieces.is_empty() {
        return Rect::from_pos(corner);
    }
    let rect = Align2::RIGHT_TOP.anchor_size(corner, vec2(card.width, card.height));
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
            LegendPiece::Polygon(corners) => {
                let corners = corners.into_iter().map(place).collect();
                canvas.add(Shape::convex_polygon(corners, color, egui::Stroke::NONE));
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
