//! The props that are text. The renderer draws the others.

use egui::{Align2, Context, FontId, Pos2};
use skein_scene::Document;
use skein_space::{Placement, Pose};
use skein_view::figure::Theme;

use crate::canvas::Canvas;
use crate::theme;

const FONT_SIZE: f32 = 24.0;

/// A canvas for each text, facing the `head`.
pub fn paint(
    context: &Context,
    document: &Document,
    placement: &Placement,
    head: &Pose,
) -> Vec<Canvas> {
    let paint_one = |prop: &skein_scene::Prop| {
        let (at, text, height) = prop.shape.text()?;
        let corner = Pose::facing(placement.to_room(at).0, head.position);
        let point_size = height * placement.scale / f64::from(FONT_SIZE);
        let mut canvas = Canvas::new(context, corner, point_size).occluded();
        let line = canvas.line(
            text,
            FontId::proportional(FONT_SIZE),
            theme::to_egui(Theme::of(document).prop(prop)),
            1200.0,
            40,
        );
        canvas.text(Pos2::ZERO, Align2::CENTER_CENTER, line);
        Some(canvas)
    };
    document.stage().props.iter().filter_map(paint_one).collect()
}
