//! The notes that people have pinned to the drawing.

use egui::{Align2, Context, FontId, Pos2, Shape, pos2};
use skein_interact::Workspace;
use skein_scene::words;

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::theme;

/// Of more notes than this, the newest are shown.
const MAX_SHOWN: usize = 24;
/// The panel has the rest of a longer one.
const MAX_LETTERS: usize = 200;
const WIDTH: f32 = 220.0;
/// From the pin to the card's corner, in points.
const STANDOFF: Pos2 = pos2(22.0, -26.0);

pub fn paint(context: &Context, workspace: Workspace<'_>, layout: &HudLayout) -> Vec<Canvas> {
    let colors = theme::of(context);
    let document = workspace.document();
    let paint = |note: &skein_scene::Note| {
        let mut canvas =
            Canvas::at(context, workspace.placement.to_room(document.place_of(note)).0, layout)?;
        let text: String = note.text.chars().take(MAX_LETTERS).collect();
        let text = canvas.line(&text, FontId::proportional(14.0), colors.text, WIDTH, 4);
        let by = canvas.line(
            &words::short(&note.by, 40),
            FontId::proportional(12.0),
            colors.warning,
            WIDTH,
            1,
        );
        canvas.add(Shape::line_segment([Pos2::ZERO, STANDOFF], (1.5, colors.warning)));
        canvas.add(Shape::circle_filled(Pos2::ZERO, 3.0, colors.warning));
        let lines = [Some(text), (!note.by.is_empty()).then_some(by)];
        canvas.card(STANDOFF, Align2::LEFT_BOTTOM, lines.into_iter().flatten().collect());
        Some(canvas)
    };
    document.stage().notes.iter().rev().take(MAX_SHOWN).rev().filter_map(paint).collect()
}
