//! The page that an export would make, from the marks that its SVG and PDF are written from.

use std::time::Duration;

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Shape, Ui, Vec2, vec2};
use glam::DVec2;
use skein_formats::export::{Anchor, Mark, Picture, View};
use skein_scene::{Color, Cursor};
use skein_space::{Home, Placement};
use skein_view::background::Task;
use skein_view::labels::labelled;

use crate::bidi;
use crate::panel::page_context::PageContext;
use crate::theme;

const HEIGHT: f32 = 190.0;
/// A larger drawing would take seconds for each change.
const MAX_ELEMENTS: usize = 300_000;
/// Of more marks than this, an even sample of the edges' is painted.
const MAX_MARKS: usize = 12_000;

/// All that a page depends on.
type Subject = (Cursor, Home, Placement, bool);

#[derive(Default)]
pub struct Preview {
    picture: Option<Picture>,
    /// What the picture is of, or the one that is being made.
    subject: Option<Subject>,
    making: Option<Task<Option<Picture>>>,
}

impl Preview {
    pub fn show(&mut self, ui: &mut Ui, cx: &PageContext<'_>) {
        self.follow(ui, cx);
        let (colors, (rect, _)) = (
            theme::of(ui.ctx()),
            ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover()),
        );
        ui.painter().rect_filled(rect, 4.0, colors.raised);
        let Some(picture) = &self.picture else {
            let text = if self.making.is_some() {
                "Drawing the page"
            } else {
                "No preview of this drawing"
            };
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                text,
                FontId::proportional(13.0),
                colors.quiet,
            );
            return;
        };
        let size = Vec2::from(picture.size.map(|side| side as f32));
        let scale = ((rect.size() - Vec2::splat(12.0)) / size).min_elem();
        let page = Rect::from_center_size(rect.center(), size * scale);
        let painter = ui.painter_at(page);
        painter.rect_filled(page, 0.0, picture.background.map_or(Color32::WHITE, theme::to_egui));
        picture
            .marks
            .iter()
            .for_each(|(mark, color)| paint(&painter, mark, *color, page.min, scale));
    }

    fn follow(&mut self, ui: &Ui, cx: &PageContext<'_>) {
        if let Some(picture) = self.making.as_mut().and_then(Task::poll) {
            (self.picture, self.making) = (picture, None);
        }
        let (home, placement) = (cx.view.interaction().present_home(), cx.workspace.placement);
        let has_legend = cx.view.preferences().legend;
        let subject = Some((cx.workspace.drawing.cursor(), home, placement, has_legend));
        if cx.document.vertex_count() + cx.document.edge_count() > MAX_ELEMENTS {
            self.picture = None;
        } else if self.making.is_none() && self.subject != subject {
            self.subject = subject;
            self.making = Some(Task::start(cx.document, cx.figure, move |document, figure| {
                let view = View::of_home(document, figure, (home, placement), has_legend)?;
                Picture::of_view(&labelled(document, figure), &view).ok().map(thinned)
            }));
        }
        if self.making.is_some() {
            ui.ctx().request_repaint_after(Duration::from_millis(50));
        }
    }
}

fn thinned(mut picture: Picture) -> Picture {
    let (stride, mut count) = (picture.marks.len().div_ceil(MAX_MARKS).max(1), 0_usize);
    picture.marks.retain(|(mark, _)| {
        count += usize::from(matches!(mark, Mark::Stroke(..)));
        !matches!(mark, Mark::Stroke(..)) || count.is_multiple_of(stride)
    });
    picture
}

fn paint(painter: &Painter, mark: &Mark, color: Color, corner: Pos2, scale: f32) {
    let place = |point: DVec2| corner + vec2(point.x as f32, point.y as f32) * scale;
    let (color, length) = (theme::to_egui(color), |length: f64| length as f32 * scale);
    painter.add(match *mark {
        Mark::Ball(centre, radius) | Mark::Disc(centre, radius) => {
            Shape::circle_filled(place(centre), length(radius), color)
        }
        Mark::Thumbnail(..) => return,
        Mark::Stroke(ends, width) => Shape::line_segment(ends.map(place), (length(width), color)),
        Mark::Polygon(ref corners) => Shape::convex_polygon(
            corners.iter().copied().map(place).collect(),
            color,
            egui::Stroke::NONE,
        ),
        Mark::Plate([from, to], rounding) => {
            Shape::rect_filled(Rect::from_two_pos(place(from), place(to)), length(rounding), color)
        }
        Mark::Text(at, anchor, size, ref text) => {
            let anchor = match anchor {
                Anchor::Start => Align2::LEFT_CENTER,
                Anchor::Middle => Align2::CENTER_CENTER,
                Anchor::End => Align2::RIGHT_CENTER,
            };
            // Few sizes, as each has glyphs of its own in the atlas.
            let font = FontId::proportional(((length(size) * 2.0).round() / 2.0).clamp(1.0, 40.0));
            painter.text(
                place(at - DVec2::Y * 0.35 * size),
                anchor,
                bidi::as_seen(text),
                font,
                color,
            );
            return;
        }
    });
}
