//! A diagram's marks as `egui`'s shapes.

use egui::{Align2, Color32, FontId, Painter, Shape, Stroke, StrokeKind};
use glam::DVec2;
use skein_outline::{Mark, Rgb};

use super::camera::PageTransform;

/// Text that would be smaller than this is left out.
const MIN_TEXT_SIZE: f32 = 4.0;

impl PageTransform {
    pub fn paint(&self, painter: &Painter, mark: &Mark) {
        let length = |length: f64| (length * self.scale) as f32;
        let points =
            |points: &[DVec2]| points.iter().map(|&point| self.to_page(point)).collect::<Vec<_>>();
        match *mark {
            Mark::Box { rect, radius, fill, outline } => {
                let rect = egui::Rect::from_min_max(self.to_page(rect.min), self.to_page(rect.max));
                painter.rect(
                    rect,
                    length(radius),
                    color(fill),
                    Stroke::new(1.0, color(outline)),
                    StrokeKind::Inside,
                );
            }
            Mark::Triangle { corners, fill, outline } => {
                painter.add(Shape::convex_polygon(
                    points(&corners),
                    color(fill),
                    Stroke::new(1.0, color(outline)),
                ));
            }
            Mark::Path { points: ref path, width, color: ink, is_dashed } => {
                let (path, stroke) =
                    (points(path), Stroke::new(length(width).max(0.6), color(ink)));
                painter.extend(if is_dashed {
                    Shape::dashed_line(&path, stroke, 5.0, 4.0)
                } else {
                    vec![Shape::line(path, stroke)]
                });
            }
            Mark::Text { size, .. } if length(size) < MIN_TEXT_SIZE => {}
            // Whole sizes, or a glide would fill the atlas with glyphs.
            Mark::Text { at, ref text, size, color: ink } => {
                let font = FontId::proportional(length(size).round());
                painter.text(self.to_page(at), Align2::CENTER_CENTER, text, font, color(ink));
            }
        }
    }
}

pub fn color([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}
