//! Painting labels.
//!
//! Each stands at its vertex's depth, so that the eyes fuse both at once, and is of one size on the
//! retina however far away that is.

use egui::{Align2, Context, FontId, Pos2, Rect, Shape, pos2};
use glam::Vec2;
use skein_scene::Document;
use skein_space::{Pose, RoomPoint};
use skein_view::figure::{BACKGROUND, Finish};
use skein_view::labels::{Area, Label, Page};

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::theme;

/// A headset sees so many times the width of its HUD.
const HEADSET_REACH: f32 = 2.5;

/// The page that a display's labels are arranged in.
pub fn page(layout: &HudLayout) -> Page {
    let mut page = Page::new(&layout.screen, RoomPoint(layout.head.position), layout.point_size);
    if layout.is_immersed {
        page.area = Area::around(page.area.centre(), page.area.centre() * HEADSET_REACH);
    }
    page
}

pub fn area_of(Rect { min, max }: Rect) -> Area {
    Area { min: Vec2::new(min.x, min.y), max: Vec2::new(max.x, max.y) }
}

/// A canvas for each label, from the farthest to the nearest.
pub fn paint(
    context: &Context,
    mut labels: Vec<Label>,
    document: &Document,
    layout: &HudLayout,
) -> Vec<Canvas> {
    let (finish, background) = (Finish::of(document), document.stage().background);
    let ink = theme::to_egui(finish.theme.inks().text);
    let opacity = if finish.has_halos { Label::HALO_OPACITY } else { 0 };
    let paper = theme::to_egui(background.unwrap_or(BACKGROUND).with_alpha(opacity));
    let paint = |label: &Label| {
        let corner = match layout.is_immersed {
            true => Pose::facing(label.anchor.0, layout.head.position),
            false => Pose { position: label.anchor.0, ..layout.screen.centre() },
        };
        let place =
            |point: Vec2| -> Pos2 { pos2(point.x - label.origin.x, point.y - label.origin.y) };
        let mut canvas = Canvas::new(context, corner, layout.point_size * label.depth);
        let line =
            canvas.line(&label.text, FontId::proportional(label.font_size), ink, f32::INFINITY, 1);
        let plate = label.plate(line.size().x);
        let card = Rect::from_min_max(place(plate.min), place(plate.max));
        if let Some([start, end]) = label.leader {
            let ends = [place(start), card.clamp(place(end))];
            canvas.add(Shape::line_segment(ends, (2.5, paper)));
            canvas.add(Shape::line_segment(ends, (1.0, theme::to_egui(finish.theme.inks().quiet))));
        }
        canvas.add(Shape::rect_filled(card, Label::ROUNDING, paper));
        canvas.text(card.center(), Align2::CENTER_CENTER, line);
        canvas.labelling(card)
    };
    labels.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    labels.iter().map(paint).collect()
}
