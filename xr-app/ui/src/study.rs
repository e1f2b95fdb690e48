//! What a study shows in place of the editor's HUD: cards, a prompt, and docking's outline.

use egui::{Align2, Context, FontId, Pos2, Rect, Shape, Stroke, pos2, vec2};
use glam::{DVec2, DVec3};
use skein_render::{FrameScene, SphereMark, TubeMark};
use skein_scene::{Color, VertexId};
use skein_space::{Placement, Pose, Quad, RoomPoint};
use skein_study::card::StudyCard;
use skein_study::task::Goal;
use skein_study::{Runner, Stimulus};

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::theme;

const OUTLINE: Color = Color::hex(0x6f7f9f);

pub fn paint(
    context: &Context,
    scene: &mut FrameScene,
    runner: &Runner,
    layout: &HudLayout,
) -> Canvas {
    match runner.stimulus() {
        Stimulus::Card(card) => {
            let Quad { corner, point_size } = StudyCard::quad(runner.home());
            let mut canvas = Canvas::new(context, corner, point_size);
            paint_card(&mut canvas, card, runner.blocked_reason());
            canvas
        }
        Stimulus::Trial(goal, prompt) => {
            if let Goal::Dock { target, is_within } = goal {
                outline(scene, runner, target, is_within);
            }
            let top = layout.screen.centre() * Pose::at(DVec3::Y * layout.screen.size().y / 2.0);
            let mut canvas = Canvas::new(context, top, layout.point_size);
            let line =
                canvas.line(prompt, FontId::proportional(17.0), theme::of(context).text, 700.0, 2);
            canvas.card(pos2(0.0, 12.0), Align2::CENTER_TOP, vec![line]);
            canvas
        }
    }
}

/// The lines that only the operator's window has.
pub fn paint_status(canvas: &mut Canvas, area: Rect, lines: &[String]) {
    let colors = canvas.colors();
    let size = (area.height() / 32.0).max(14.0);
    let line = |text: &String| {
        canvas.line(text, FontId::proportional(size), colors.text, area.width() * 0.9, 2)
    };
    let lines = lines.iter().map(line).collect();
    canvas.card(area.left_bottom(), Align2::LEFT_BOTTOM, lines);
}

fn point(at: DVec2) -> Pos2 {
    pos2(at.x as f32, at.y as f32)
}

fn paint_card(canvas: &mut Canvas, card: &StudyCard, note: Option<String>) {
    let colors = canvas.colors();
    let whole = Rect::from_min_max(Pos2::ZERO, point(StudyCard::SIZE));
    let inner = whole.shrink(StudyCard::MARGIN as f32);
    let button = |index| {
        let [corner, size] = card.button(index);
        Rect::from_min_max(point(corner), point(corner + size))
    };
    let line = |canvas: &Canvas, text: &str, size, color| {
        canvas.line(text, FontId::proportional(size), color, inner.width(), usize::MAX)
    };
    canvas.backdrop(whole);
    let title = line(canvas, &card.title, 18.0, colors.quiet);
    let top = canvas.text(inner.min, Align2::LEFT_TOP, title).left_bottom() + vec2(0.0, 16.0);
    let floor = if card.buttons.is_empty() { inner.bottom() } else { button(0).top() } - 14.0;

    // A long text is set smaller, so that none of it is lost under the buttons.
    let sizes = [26.0, 22.0, 19.0, 16.0, 13.0].into_iter();
    let mut settings = sizes.map(|size| line(canvas, &card.text, size, colors.text));
    let fitting = settings.find(|text| top.y + text.size().y <= floor);
    let text = fitting.unwrap_or_else(|| line(canvas, &card.text, 10.0, colors.text));
    canvas.text(top, Align2::LEFT_TOP, text);

    for (index, label) in card.buttons.iter().enumerate() {
        let (rect, is_lit) = (button(index), card.highlight == Some(index) && note.is_none());
        canvas.add(Shape::rect_filled(
            rect,
            5.0,
            if is_lit { colors.accent } else { colors.border },
        ));
        let font = FontId::proportional((rect.width() / 2.2).min(20.0));
        let label = canvas.line(label, font, colors.text, rect.width(), 1);
        canvas.text(rect.center(), Align2::CENTER_CENTER, label);
    }
    if let Some(ends) = &card.ends {
        let y = button(0).bottom() + 10.0;
        let places = [(inner.left(), Align2::LEFT_TOP), (inner.right(), Align2::RIGHT_TOP)];
        for (end, (x, anchor)) in ends.iter().zip(places) {
            let end =
                canvas.line(end, FontId::proportional(19.0), colors.quiet, inner.width() / 2.2, 4);
            canvas.text(pos2(x, y), anchor, end);
        }
    }
    if let Some(note) = note {
        let note = line(canvas, &note, 19.0, colors.warning);
        canvas.text(pos2(inner.left(), floor), Align2::LEFT_BOTTOM, note);
    }
    if let Some(cursor) = card.cursor {
        canvas.add(Shape::circle_stroke(point(cursor), 5.0, Stroke::new(2.0, colors.text)));
    }
}

/// The object again at its target, as rings of its colours and thin lines.
fn outline(scene: &mut FrameScene, runner: &Runner, target: Pose, is_within: bool) {
    let workspace = runner.workspace();
    let (document, placement) = (workspace.document(), Placement::IDENTITY.moved(target));
    let place = |id: VertexId| -> RoomPoint {
        placement.to_room(document.position(id).unwrap_or_default())
    };
    for id in document.vertices() {
        let Some(solid) = workspace.figure().solid(document, id) else { continue };
        let color = if is_within { theme::around(workspace.figure()).hover } else { solid.color };
        scene.glowing.spheres.push(SphereMark {
            centre: place(id),
            radius: 0.7 * solid.size,
            color,
        });
    }
    let color = if is_within { theme::around(workspace.figure()).hover } else { OUTLINE };
    let ends = document.edges().map(|(_, edge)| [edge.source, edge.target].map(place));
    scene.solid.tubes.extend(ends.map(|ends| TubeMark { ends, radius: 0.001, color }));
}
