//! A few words on an empty screen.

use egui::{Align2, Context, FontId, TexturesDelta, pos2};
use skein_render::FrameScene;
use skein_space::{Placement, Screen};

use crate::canvas::{self, Canvas};
use crate::theme;

/// The screen is this many points high.
const POINTS: f32 = 500.0;

/// What one screen says.
#[derive(Clone, Debug, PartialEq)]
pub struct Placard {
    /// The screen.
    pub screen: Screen,
    /// The first line.
    pub title: String,
    /// The lines under it.
    pub text: String,
    /// Whether it is small and low, and so leaves the middle to something else.
    pub is_footnote: bool,
}

/// A scene that says all this, and the textures that it needs.
pub fn placards(placards: &[Placard]) -> (FrameScene, TexturesDelta) {
    let mut painted = Vec::new();
    let output =
        canvas::new_context(canvas::PIXELS_PER_POINT).run_pass(canvas::raw_input(), |context| {
            painted = placards.iter().map(|placard| placard.paint(context)).collect();
        });
    let panels = painted.into_iter().map(Canvas::finish).collect();
    (FrameScene { panels, ..FrameScene::new(Placement::IDENTITY) }, output.textures_delta)
}

impl Placard {
    fn paint(&self, context: &Context) -> Canvas {
        let colors = theme::of(context);
        let point_size = self.screen.size().y / f64::from(POINTS);
        let mut canvas = Canvas::new(context, self.screen.centre(), point_size);
        let width = (0.7 * self.screen.size().x / point_size) as f32;
        let (scale, drop) = if self.is_footnote { (0.65, 0.31 * POINTS) } else { (1.0, 0.0) };
        let lines = [(&self.title, 22.0, colors.text), (&self.text, 16.0, colors.quiet)].map(
            |(text, size, color)| {
                canvas.line(text, FontId::proportional(scale * size), color, width, 8)
            },
        );
        canvas.card(pos2(0.0, drop), Align2::CENTER_CENTER, lines.into());
        canvas
    }
}
