//! Cards that stand beside what they are about: a vertex's data, and what a controller's buttons do.

use egui::{Align2, Context, FontId, Shape, pos2};
use serde_json::json;
use skein_devices::Controller;
use skein_interact::{Feedback, HandRay, Workspace};
use skein_scene::{VertexId, key, words};
use skein_view::explore;
use skein_view::picking::Element;

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::subject::EditorSubject;
use crate::theme;

const MAX_ATTRIBUTES: usize = 6;
/// These are seen in the vertex itself.
const UNLISTED: [&str; 5] = [key::LABEL, key::COLOR, key::SIZE, key::SHAPE, key::PINNED];
const WIDTH: f32 = 260.0;
/// A vertex's card stands this many metres nearer than it, clear of its neighbours, but no nearer than
/// the second to the eyes.
const NEARER: (f64, f64) = (0.12, 0.3);
/// A controller is looked at while it is within this many radians of the view's middle, and points
/// more than the second away from there.
const GAZE: (f64, f64) = (0.25, 0.5);

/// The cards of the pinned vertices and the one that is pointed at, and of a controller that is looked at.
pub fn paint(
    context: &Context,
    viewer @ EditorSubject { tools, .. }: &EditorSubject<'_>,
    feedback: &Feedback<'_>,
    layout: &HudLayout,
) -> Vec<Canvas> {
    let pointed = if let Some(Element::Vertex(id)) = feedback.hover { Some(id) } else { None };
    tracing::trace!("card {}", json!(pointed.map(|id| viewer.drawing.document().name(id))));
    let carded =
        tools.pinned.iter().copied().chain(pointed.filter(|id| !tools.pinned.contains(id)));
    let hands = feedback.rays.iter().filter(|hand| hand.is_pointer || tools.palette.is_none());
    (carded.filter_map(|id| vertex(context, viewer.workspace(), id, layout)))
        .chain(hands.filter_map(|it| controller(context, it, (feedback, tools.is_flying), layout)))
        .collect()
}

/// A vertex's name, degree and first attributes.
fn vertex(
    context: &Context,
    workspace: Workspace<'_>,
    id: VertexId,
    layout: &HudLayout,
) -> Option<Canvas> {
    let colors = theme::of(context);
    let (document, head) = (workspace.document(), layout.head.position);
    let solid = workspace.figure().solid(document, id)?;
    let offset = workspace.placement.to_room(solid.centre).0 - head;
    let distance = (offset.length() - NEARER.0).max(NEARER.1.min(offset.length()));
    let mut canvas = Canvas::at(context, head + offset.try_normalize()? * distance, layout)?;
    let point_size = canvas.point_size();

    let attributes =
        document.vertex_attributes().row(id).filter(|(name, _)| !UNLISTED.contains(name));
    let rows = attributes.take(MAX_ATTRIBUTES).map(|(name, value)| {
        format!("{}: {}", words::short(name, 20), words::short(&explore::brief(value), 40))
    });
    let line =
        |text: &str, size, color| canvas.line(text, FontId::proportional(size), color, WIDTH, 1);
    let heading = line(&words::short(&explore::title(document, id), 60), 17.0, colors.text);
    let degree = line(&words::edges(document.degree(id)), 14.0, colors.quiet);
    let lines = [heading, degree]
        .into_iter()
        .chain(rows.map(|row| line(&row, 14.0, colors.text)))
        .collect();

    let radius =
        solid.size / 2.0 * workspace.placement.scale * distance / offset.length() / point_size;
    // It keeps to the side that the ray does not come from.
    let (side, anchor) =
        if layout.points_left { (1.0, Align2::LEFT_TOP) } else { (-1.0, Align2::RIGHT_TOP) };
    let steps = [0.7, 0.7 + 14.0 / radius].map(|it| (it * radius).min(400.0) as f32);
    let [rim, corner] = steps.map(|it| pos2(side * it, it));
    canvas.add(Shape::line_segment([rim, corner], (1.5, colors.quiet)));
    canvas.card(corner, anchor, lines);
    Some(canvas)
}

/// What each button of a hand does now, if the person is looking at that hand.
fn controller(
    context: &Context,
    hand: &HandRay,
    (feedback, is_flying): (&Feedback<'_>, bool),
    layout: &HudLayout,
) -> Option<Canvas> {
    let (gaze, offset) = (layout.head.forward(), hand.pose.position - layout.head.position);
    if gaze.angle_between(offset) > GAZE.0 || gaze.angle_between(hand.pose.forward()) < GAZE.1 {
        return None;
    }
    let is_left = layout.points_left == hand.is_pointer;
    let mut canvas = Canvas::at(context, hand.pose.position, layout)?;
    let names = layout.controller.names(is_left).into_iter().zip(Controller::PLACEHOLDERS);
    let uses = names.zip(uses(hand, feedback, is_flying, layout.controller));
    let lines = uses.filter(|((name, _), effect)| !name.is_empty() && !effect.is_empty()).map(
        |((_, button), effect)| {
            let text = layout.controller.explain(is_left, &format!("{button} {effect}"));
            canvas.line(&text, FontId::proportional(15.0), theme::of(context).text, 1.5 * WIDTH, 1)
        },
    );
    let lines = lines.collect();
    canvas.card(pos2(0.0, -90.0), Align2::CENTER_BOTTOM, lines);
    Some(canvas)
}

/// What `select`, `grab`, `menu`, `cancel` and the stick do.
fn uses(
    hand: &HandRay,
    feedback: &Feedback<'_>,
    is_flying: bool,
    controller: Controller,
) -> [&'static str; 5] {
    let grab = "holds the drawing";
    if !hand.is_pointer {
        let undo = if controller == Controller::BareHand { "" } else { "undoes" };
        ["adds to the selection", grab, "steps along the ray", undo, "steps along the ray"]
    } else if feedback.menu.is_some() {
        ["chooses a row", grab, "closes the menu", "closes the menu", "moves up and down"]
    } else if feedback.carried.is_some() {
        ["puts it down", grab, "", "ends this", "pushes and pulls it"]
    } else if hand.is_holding {
        [
            "drags a vertex",
            grab,
            "opens the menu",
            "selects nothing",
            "turns and scales the drawing",
        ]
    } else if is_flying {
        ["goes to a vertex", grab, "opens the menu", "stops", "flies along the ray"]
    } else {
        [
            "drags a vertex",
            grab,
            "opens the menu",
            "selects nothing",
            "turns and pushes the drawing",
        ]
    }
}
