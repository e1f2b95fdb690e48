//! A histogram whose bars are brushed to filter by their numbers.

use egui::{Pos2, Rect, Sense, Ui};
use skein_scene::words;
use skein_table::{Bar, Histogram};

use crate::theme;

/// The height of a bar that holds anything at all.
const MIN_HEIGHT: f32 = 2.0;

/// Paints a histogram, in which the bars within the `limits` are lit. It gives new limits while it
/// is dragged over. A click keeps one bar, or if there are limits takes them away.
pub fn histogram(
    ui: &Ui,
    rect: Rect,
    histogram: &Histogram,
    limits: [Option<f64>; 2],
) -> Option<[Option<f64>; 2]> {
    let colors = theme::of(ui.ctx());
    let bars = &histogram.bars;
    let width = rect.width() / bars.len() as f32;
    let bar_at = |point: Pos2| (((point.x - rect.left()) / width) as usize).min(bars.len() - 1);
    let response = ui.interact(rect, ui.scope_id().with("histogram"), Sense::click_and_drag());
    let hovered = response.hover_pos().map(bar_at);

    let tallest = bars.iter().map(|bar| bar.count).max().unwrap_or(1);
    for (index, bar) in bars.iter().enumerate().filter(|(_, bar)| bar.count > 0) {
        let height = (rect.height() * bar.count as f32 / tallest as f32).max(MIN_HEIGHT);
        let left = rect.left() + width * index as f32;
        let sides = left..=left + width - (width / 6.0).clamp(0.7, 2.0);
        let color = match bar.passes(limits) {
            _ if hovered == Some(index) && !response.dragged() => colors.text,
            true if limits == [None; 2] => colors.accent,
            true => colors.mark,
            false => colors.border,
        };
        ui.painter().rect_filled(
            Rect::from_x_y_ranges(sides, rect.bottom() - height..=rect.bottom()),
            1.0,
            color,
        );
    }
    if let Some(caption) = hovered.and_then(|index| caption(&bars[index])) {
        response.clone().on_hover_text(caption);
    }

    let here = bar_at(response.interact_pointer_pos()?);
    match ui.input(|input| input.pointer.press_origin()).map(bar_at) {
        Some(start) if response.dragged() => histogram.limits(start.min(here)..=start.max(here)),
        _ if response.clicked() && limits != [None; 2] => Some([None; 2]),
        _ => histogram.limits(here..=here).filter(|_| response.clicked()),
    }
}

fn caption(bar: &Bar) -> Option<String> {
    let ([least, most], count) = (bar.range?.map(words::rounded), words::grouped(bar.count));
    Some(if least == most {
        format!("{count} with {least}")
    } else {
        format!("{count} from {least} to {most}")
    })
}
