//! The HUD: what is open, what is pointed at, what to do next, and which way the drawing faces.

use egui::{Align2, Color32, Context, FontId, Pos2, Rect, Shape, Stroke, vec2};
use glam::{DQuat, DVec3};
use skein_editor::{Progress, Standing};
use skein_interact::{Feedback, Settings};
use skein_scene::words;
use skein_space::DrawingPoint;

use crate::canvas::{Canvas, Line};
use crate::hud_layout::HudLayout;
use crate::subject::EditorSubject;
use crate::theme;

const GAP: f32 = 8.0;
const TRIAD: f32 = 26.0;

struct Hud {
    canvas: Canvas,
    area: Rect,
}

/// A canvas that covers the screen, and the part of it that is within the margins.
pub fn canvas(context: &Context, layout: &HudLayout) -> (Canvas, Rect) {
    (Canvas::new(context, layout.quad().corner, layout.point_size), layout.area())
}

/// Paints in an `area` of the canvas, with the axes in the corner of `triad`, and messages clear of the `legend`.
pub fn paint(
    canvas: Canvas,
    [area, triad, legend]: [Rect; 3],
    viewer: &EditorSubject<'_>,
    feedback: &Feedback<'_>,
    layout: &HudLayout,
) -> Canvas {
    let mut hud = Hud { canvas, area };
    // The lesson stands where messages would, and in a headset where the heading would too.
    if !(layout.is_immersed && viewer.tools.lesson.is_some()) {
        hud.heading(viewer, layout);
    }
    let drop = if viewer.tools.lesson.is_some() { area.height() - 150.0 } else { 44.0 };
    if legend.is_positive() && legend.left() < area.center().x + 0.33 * area.width() {
        hud.area.max.x = legend.left().max(area.center().x);
    }
    hud.messages(drop, viewer.status.progress.as_ref(), feedback, layout);
    hud.area = area;
    let (settings, stage) = (viewer.interaction.settings(), viewer.drawing.document().stage());
    // In a headset, numbers that never rest would draw the eye, so they wait for axes or a grid.
    let cursor =
        feedback.cursor.filter(|_| !layout.is_immersed || stage.axes || settings.snap.is_some());
    let cursor = cursor.map(|it| cursor_text(it, viewer.interaction.placement().scale));
    let subject = hud.subject(feedback, settings, cursor);
    let rotation =
        layout.screen.centre().orientation.conjugate() * viewer.interaction.placement().rotation;
    // On a narrow screen the axes give way.
    if subject.right() < triad.right() - 2.0 * (TRIAD + 12.0) {
        hud.triad(rotation, triad.right_bottom());
    }
    hud.canvas
}

/// The cursor's coordinates, to about a millimetre of the room.
fn cursor_text(DrawingPoint(point): DrawingPoint, scale: f64) -> String {
    let places = (1000.0 * scale).log10().round().max(0.0) as usize;
    let number = |number: f64| match places <= 9 && number.abs() < 1e12 {
        true => {
            format!("{:.places$}", format!("{number:.places$}").parse().unwrap_or(number) + 0.0)
        }
        false => words::rounded(number),
    };
    let [x, y, z] = point.to_array().map(number);
    format!("cursor {x}, {y}, {z}")
}

impl Hud {
    fn line(&self, text: &str, size: f32, color: Color32) -> Line {
        self.canvas.line(text, FontId::proportional(size), color, self.area.width() * 0.6, 4)
    }

    fn heading(&mut self, viewer: &EditorSubject<'_>, layout: &HudLayout) {
        let colors = self.canvas.colors();
        let document = viewer.drawing.document();
        let company = viewer.status.company.as_ref().map(|company| match company.standing {
            Standing::Joining => "joining".into(),
            Standing::CutOff(_) => "cut off, and calling the host again".into(),
            _ => words::counted(company.people.len(), "person", "people"),
        });
        let states =
            company.into_iter().chain(viewer.status.has_unsaved_work.then(|| "unsaved".into()));
        let state = String::from_iter(states.map(|state| format!("  ·  {state}")));
        let counts =
            [words::vertices(document.vertex_count()), words::edges(document.edge_count())];
        let (lens, figure) = (document.lens(), viewer.drawing.figure());
        let [vertices, edges] = counts;
        let counts = if lens.window.is_some() {
            let all = [document.vertex_count(), document.edge_count()];
            let left = [0, 1].map(|of| all[of].saturating_sub(figure.resolved().filtered[of]));
            let [some_vertices, some_edges] = left.map(words::grouped);
            format!("Showing {some_vertices} of {vertices}, {some_edges} of {edges}")
        } else if !lens.filters.is_empty() && figure.shown().len() < document.vertex_count() {
            format!("Showing {} of {vertices}, {edges}", words::grouped(figure.shown().len()))
        } else if document.has_times() {
            format!("{vertices}, {edges}, over all time")
        } else {
            format!("{vertices}, {edges}")
        };
        let title = self.line(&viewer.status.title, 16.0, colors.text);
        let title = self.canvas.text(self.area.left_top(), Align2::LEFT_TOP, title);
        let counts = self.line(&(counts + &state), 13.0, colors.quiet);
        self.canvas.text(title.left_bottom() + vec2(0.0, 2.0), Align2::LEFT_TOP, counts);
        if let Some(hint) = layout.key_hint {
            let hint = self.line(hint, 13.0, colors.quiet);
            self.canvas.text(self.area.right_top(), Align2::RIGHT_TOP, hint);
        }
    }

    /// Progress, prompts, notices and warnings, under each other from so many points below the top.
    fn messages(
        &mut self,
        drop: f32,
        progress: Option<&Progress>,
        feedback: &Feedback<'_>,
        layout: &HudLayout,
    ) {
        let colors = self.canvas.colors();
        let mut top = self.area.center_top() + vec2(0.0, drop);
        if let Some(Progress { caption, share }) = progress {
            let lines = vec![self.line(caption, 15.0, colors.text)];
            let card = self.canvas.card(top, Align2::CENTER_TOP, lines);
            let bar = Rect::from_min_size(
                card.left_bottom() + vec2(8.0, -5.0),
                vec2((card.width() - 16.0) * *share as f32, 2.5),
            );
            self.canvas.add(Shape::rect_filled(bar, 1.0, colors.mark));
            top.y = card.bottom() + GAP;
        }
        let notice = feedback
            .notice
            .map(|it| (it.text.as_str(), if it.is_error { colors.warning } else { colors.text }));
        let prompt = feedback.prompt.map(|prompt| layout.explain(prompt));
        let texts = (prompt.as_deref().map(|prompt| (prompt, colors.text)).into_iter())
            .chain(notice)
            .chain(layout.warnings.iter().map(|warning| (warning.as_str(), colors.warning)));
        let lines = texts.map(|(text, color)| self.line(text, 15.0, color)).collect();
        self.canvas.card(top, Align2::CENTER_TOP, lines);
    }

    fn subject(
        &mut self,
        feedback: &Feedback<'_>,
        settings: &Settings,
        cursor: Option<String>,
    ) -> Rect {
        let colors = self.canvas.colors();
        let mut lines: Vec<_> =
            feedback.subject.iter().map(|subject| self.line(subject, 16.0, colors.text)).collect();
        if let Some(DrawingPoint(point)) = feedback.coordinates {
            for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
                let is_held = feedback.lock.is_some_and(|lock| lock as usize != axis);
                let color = if is_held { colors.quiet } else { colors.text };
                // No hand places a point to 16 digits, as a keyboard does.
                let is_exact = feedback.rays.is_empty() || settings.snap.is_some();
                let number = if is_exact {
                    format!("{:?}", point[axis] + 0.0)
                } else {
                    words::rounded(point[axis])
                };
                let text = format!("{name} {}{number}", if point[axis] < 0.0 { "" } else { " " });
                lines.push(self.canvas.line(
                    &text,
                    FontId::monospace(13.0),
                    color,
                    f32::INFINITY,
                    1,
                ));
            }
        }
        if let Some(step) = settings.snap.filter(|_| feedback.carried.is_some()) {
            lines.push(self.line(&format!("on a grid of {step}"), 13.0, colors.quiet));
        }
        if let Some(text) = cursor {
            let font = FontId::monospace(12.0);
            lines.push(self.canvas.line(&text, font, colors.quiet, f32::INFINITY, 1));
        }
        self.canvas.card(self.area.left_bottom(), Align2::LEFT_BOTTOM, lines)
    }

    /// The drawing's axes, as they lie against the screen.
    fn triad(&mut self, rotation: DQuat, corner: Pos2) {
        let colors = self.canvas.colors();
        let origin = corner - vec2(TRIAD + 12.0, TRIAD + 12.0);
        let mut axes = [0, 1, 2].map(|axis| (axis, (rotation * DVec3::AXES[axis]).as_vec3()));
        axes.sort_by(|left, right| left.1.z.total_cmp(&right.1.z));
        for (axis, direction) in axes {
            let color = theme::to_egui(theme::AXES[axis])
                .lerp_to_gamma(colors.border, 0.3 - 0.3 * direction.z);
            let end = origin + vec2(direction.x, -direction.y) * TRIAD;
            self.canvas.add(Shape::line_segment([origin, end], Stroke::new(2.0, color)));
            self.canvas.add(Shape::circle_filled(end, 8.0, color));
            let name = self.line(["X", "Y", "Z"][axis], 11.0, Color32::BLACK);
            self.canvas.text(end, Align2::CENTER_CENTER, name);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cursor_has_the_digits_that_a_hand_can_hold() {
        let point = DrawingPoint::new(12.3456, -1e-17, -250.0);
        assert_eq!(cursor_text(point, 1.0), "cursor 12.346, 0.000, -250.000");
        assert_eq!(cursor_text(point, 0.001), "cursor 12, 0, -250");
        assert_eq!(cursor_text(point, 1e20), "cursor 12.3, -1.00e-17, -250");
    }
}
