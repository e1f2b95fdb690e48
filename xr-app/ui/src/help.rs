//! The overlay that lists what the mouse and the keys do.

use egui::{Align2, Context, FontId, Pos2, Rect, pos2, vec2};
use glam::dvec2;

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::theme;

/// The keys of the desktop window, and the mouse.
const HELP: &[(&str, &str)] = &[
    ("Drag empty space, or right-drag", "Orbit"),
    ("Middle-drag, or Shift + right-drag", "Pan"),
    ("Shift + arrows", "Move sideways, up and down"),
    ("Wheel, W, S", "Zoom"),
    ("Click, Ctrl + click", "Select, add to the selection"),
    ("Shift + drag", "Sweep round vertices"),
    ("Drag a vertex, a bend or a prop", "Move it"),
    ("Wheel, W, S while dragging", "Push and pull it"),
    ("X, Y, Z while dragging", "Keep it to an axis"),
    ("Tab, Shift + Tab", "Next thing under the pointer"),
    ("Click a colour of the legend", "Select those, again: only those"),
    ("Right-click", "Menu"),
    ("Esc", "Cancel"),
    ("V, E, B", "Add vertices, edges, a bend"),
    ("Delete, P, C", "Delete, pin, colour"),
    ("+, -", "Larger, smaller"),
    ("F, Home", "Fit, fit from the front"),
    ("G, A, L", "Ground, axes, lay out"),
    ("U, R, K", "Plug-ins, run again, check"),
    ("Space, Right", "Play or pause a plug-in, one step"),
    ("Space, [, ]", "Play time, a step back, a step on"),
    ("Ctrl + Z, Ctrl + Shift + Z", "Undo, redo"),
    ("Ctrl + A, Ctrl + S, Ctrl + Q", "Select all, save, quit"),
    ("Ctrl + C, Ctrl + V", "Copy, paste"),
    ("Ctrl + O, Ctrl + W", "Open, close"),
    ("Ctrl + Tab", "Next document"),
    ("Ctrl + F, or /", "Find"),
    ("Double-click, or period", "Zoom to it"),
    ("J", "Fly to it"),
    ("N, Shift + N", "Light its neighbours, everything"),
    ("H, Shift + H", "Hide it, show all"),
    ("M, Ctrl + G", "Collapse or open, group"),
    ("O, T", "Best view, tour"),
    ("Alt + Left, Alt + Right", "The view before, the view after"),
    ("F7, F8 at a wall", "Re-zero the head, align"),
    ("F4 beside a wall or a headset", "Mirror it, or look for yourself"),
    ("F3", "The panel"),
    ("F2", "Enter or leave the headset"),
    ("F1", "This help"),
];

const ROW: f32 = 24.0;
const COLUMN: f32 = 470.0;
const GAP: f32 = 7.0;

/// Paints it in two columns in the middle of the screen, and smaller if that is small.
pub fn paint(context: &Context, layout: &HudLayout) -> Canvas {
    let colors = theme::of(context);
    let (rows, screen) = (HELP.len().div_ceil(2), layout.screen);
    let card =
        Rect::from_center_size(Pos2::ZERO, vec2(2.0 * COLUMN, ROW * (rows + 1) as f32 + 12.0));
    let fitting = screen.size() / dvec2(card.width().into(), card.height().into());
    let point_size = layout.point_size.min(fitting.min_element());
    let mut canvas = Canvas::new(context, screen.centre(), point_size);
    canvas.add(egui::Shape::rect_filled(card, super::canvas::ROUNDING, colors.panel));
    canvas.backdrop(card);
    for (index, (keys, effect)) in HELP.iter().enumerate() {
        let x = card.left() + COLUMN * ((index / rows) as f32 + 0.5);
        let y = card.top() + 6.0 + ROW * (index % rows + 1) as f32;
        for (text, color, x, anchor) in [
            (keys, colors.quiet, x - GAP, Align2::RIGHT_CENTER),
            (effect, colors.text, x + GAP, Align2::LEFT_CENTER),
        ] {
            let line = canvas.line(text, FontId::proportional(14.0), color, COLUMN / 2.0, 1);
            canvas.text(pos2(x, y), anchor, line);
        }
    }
    canvas
}
