//! A few words in the middle of an empty screen.

use egui::{Align2, FontId, Pos2, TexturesDelta};
use skein_render::FrameScene;
use skein_space::{Placement, Screen};

use crate::canvas::{self, Canvas};
use crate::theme;

/// The screen is this many points high.
const POINTS: f64 = 500.0;

/// A scene that says a `title` and a `text`, and all the textures that it needs.
pub fn placard(screen: &Screen, title: &str, text: &str) -> (FrameScene, TexturesDelta) {
    let (point_size, mut painted) = (screen.size().y / POINTS, None);
    let output =
        canvas::new_context(canvas::PIXELS_PER_POINT).run_pass(canvas::raw_input(), |context| {
            let mut canvas = Canvas::new(context, screen.centre(), point_size);
            let width = (0.7 * screen.size().x / point_size) as f32;
            let lines = [(title, 22.0, theme::TEXT), (text, 16.0, theme::QUIET)].map(
                |(text, size, color)| {
                    canvas.line(text, FontId::proportional(size), color, width, 8)
                },
            );
            canvas.card(Pos2::ZERO, Align2::CENTER_CENTER, lines.into());
            painted = Some(canvas);
        });
    let panels = painted.into_iter().map(Canvas::finish).collect();
    (FrameScene { panels, ..FrameScene::new(Placement::IDENTITY) }, output.textures_delta)
}
