//! Painting on one plane in the room.

use std::sync::Arc;

use egui::epaint::ClippedShape;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, Context, FontId, Galley, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2,
};
use glam::DVec3;
use skein_render::PanelMesh;
use skein_scene::Document;
use skein_space::Pose;
use skein_view::figure::Theme;

use crate::hud_layout::HudLayout;
use crate::{bidi, fonts, theme};

/// Glyphs are rasterised this much finer than a point, so that they stay sharp from close by.
pub const PIXELS_PER_POINT: f32 = 2.0;
const PADDING: Vec2 = vec2(12.0, 8.0);
const LINE_GAP: f32 = 2.0;
pub const ROUNDING: f32 = 7.0;

/// Text that is laid out and not yet placed.
pub type Line = Arc<Galley>;

/// An `egui` context that falls back on the system's fonts.
pub fn new_context(pixels_per_point: f32) -> Context {
    let context = Context::default();
    context.set_pixels_per_point(pixels_per_point);
    // Blending is in linear light, which thins dark text more than egui's light theme expects.
    context.all_styles_mut(|style| style.visuals.text_options = egui::Visuals::dark().text_options);
    context.add_font_provider(Arc::new(fonts::font_for));
    context
}

/// Gives a context a document's theme and font, from its next pass on.
pub fn dress(context: &Context, document: &Document) {
    theme::choose(context, Theme::of(document));
    fonts::choose(context, document.lens().look.font.as_deref());
}

/// The input of a pass that has no events. Every GPU takes a glyph atlas of its size.
pub fn raw_input() -> egui::RawInput {
    egui::RawInput { max_texture_side: Some(4096), ..Default::default() }
}

pub struct Canvas {
    context: Context,
    panel: PanelMesh,
    shapes: Vec<ClippedShape>,
}

impl Canvas {
    /// A canvas whose origin is at `corner`, and that is drawn over all else.
    pub fn new(context: &Context, corner: Pose, point_size: f64) -> Self {
        let panel = PanelMesh::new(corner, point_size);
        Self { context: context.clone(), panel, shapes: Vec::new() }
    }

    /// A canvas at a place, on which text looks as large as the HUD's. `None` if that is behind a screen's viewer.
    pub fn at(context: &Context, place: DVec3, layout: &HudLayout) -> Option<Self> {
        let (head, screen) = (layout.head.position, layout.screen.centre());
        let (corner, ratio) = match layout.is_immersed {
            true => {
                (Pose::facing(place, head), place.distance(head) / screen.position.distance(head))
            }
            false => {
                let [there, here] =
                    [place, screen.position].map(|it| (it - head).dot(screen.forward()));
                (Pose { position: place, ..screen }, there / here)
            }
        };
        (ratio > 1e-3 && ratio.is_finite())
            .then(|| Self::new(context, corner, layout.point_size * ratio))
    }

    /// The colours of its theme.
    pub fn colors(&self) -> &'static theme::Colors {
        theme::of(&self.context)
    }

    /// Metres for each point.
    pub fn point_size(&self) -> f64 {
        self.panel.point_size
    }

    /// Lets the drawing hide it.
    pub fn occluded(mut self) -> Self {
        self.panel.is_occluded = true;
        self
    }

    /// Makes it a label, whose text is in a `card`.
    pub fn labelling(mut self, card: Rect) -> Self {
        (self.panel.is_label, self.panel.cards) = (true, vec![card]);
        self
    }

    pub fn add(&mut self, shape: impl Into<Shape>) {
        self.add_within(Rect::from_center_size(Pos2::ZERO, Vec2::splat(1e6)), shape);
    }

    /// Adds as much of a shape as lies in a rectangle.
    pub fn add_within(&mut self, rect: Rect, shape: impl Into<Shape>) {
        self.shapes.push(ClippedShape::new(rect, shape.into()));
    }

    /// Text that wraps at a `width`, and ends in an ellipsis after so many `rows`.
    pub fn line(&self, text: &str, font: FontId, color: Color32, width: f32, rows: usize) -> Line {
        let mut job = LayoutJob::simple(bidi::as_seen(text).into(), font, color, width);
        job.wrap = TextWrapping { max_rows: rows, break_anywhere: rows == 1, ..job.wrap };
        self.context.fonts_mut(|fonts| fonts.layout_job(job))
    }

    /// Places a line with its `anchor` at a point, and returns its rectangle.
    pub fn text(&mut self, at: Pos2, anchor: Align2, line: Line) -> Rect {
        let rect = anchor.anchor_size(at, line.size());
        self.add(Shape::galley(rect.min, line, self.colors().text));
        rect
    }

    /// In stereo, the drawing is cleared from before it.
    pub fn backdrop(&mut self, rect: Rect) {
        self.panel.cards.push(rect);
        self.add(Shape::rect_filled(rect, ROUNDING, self.colors().card));
        self.add(Shape::rect_stroke(
            rect,
            ROUNDING,
            Stroke::new(1.0, self.colors().border),
            StrokeKind::Inside,
        ));
    }

    /// Places lines under each other on a backdrop, and returns its rectangle. No lines give none.
    pub fn card(&mut self, at: Pos2, anchor: Align2, lines: Vec<Line>) -> Rect {
        let stack = |size: Vec2, line: &Line| {
            vec2(size.x.max(line.size().x), size.y + line.size().y + LINE_GAP)
        };
        if lines.is_empty() {
            return Rect::from_pos(at);
        }
        let rect =
            anchor.anchor_size(at, lines.iter().fold(vec2(0.0, -LINE_GAP), stack) + 2.0 * PADDING);
        self.backdrop(rect);
        let mut corner = rect.min + PADDING;
        for line in lines {
            corner.y = self.text(corner, Align2::LEFT_TOP, line).bottom() + LINE_GAP;
        }
        rect
    }

    pub fn finish(self) -> PanelMesh {
        PanelMesh {
            primitives: self.context.tessellate(self.shapes, self.context.pixels_per_point()),
            ..self.panel
        }
    }
}
