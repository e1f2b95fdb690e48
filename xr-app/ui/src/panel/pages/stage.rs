//! What surrounds the graph: the background, the aids and the props.

use egui::{RichText, Ui};
use glam::DVec3;
use skein_interact::Action;
use skein_scene::words;
use skein_scene::{Color, DrawingPoint, Prop, PropShape};
use skein_view::figure::BACKGROUND;
use skein_view::geometry::Bounds;

use super::inspect::point;
use crate::panel::page_context::PageContext;
use crate::panel::widgets;

const NEW_PROP: Color = Color::hex(0xb8c4dc);

pub fn show(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let mut stage = cx.document.stage().clone();
    let background = |ui: &mut Ui| widgets::color(ui, stage.background.unwrap_or(BACKGROUND));
    stage.background = widgets::field(ui, "Behind", background).unwrap_or(stage.background);
    ui.horizontal(|ui| {
        ui.checkbox(&mut stage.ground, "Ground");
        ui.checkbox(&mut stage.axes, "Axes");
    });

    widgets::heading(ui, "Props");
    if let Some(kind) =
        widgets::buttons(ui, &["+ Text", "+ Line", "+ Box", "+ Plane"].map(|it| (it, true)))
    {
        stage.props.push(new_prop(cx, kind));
    }
    if stage.props.is_empty() {
        widgets::note(
            ui,
            "A new prop goes round the selection, or else in the middle of the view. \
             Drag it by its outline or its text.",
        );
    }
    let mut index = 0;
    stage.props.retain_mut(|prop| {
        index += 1;
        !ui.push_id(index, |ui| widgets::card(ui, |ui| row(ui, cx, index - 1, prop))).inner
    });
    cx.set_stage(&stage);
}

/// The `kind` is the place of its button.
fn new_prop(cx: &PageContext<'_>, kind: usize) -> Prop {
    let (selected, shot) = (cx.workspace.selection.vertices.iter(), cx.view.interaction().shot());
    let solids = selected.filter_map(|id| cx.figure.solid(cx.document, id));
    let bounds = Bounds::around(solids.clone().map(|solid| solid.centre));
    let size = solids.map(|solid| solid.size).fold(cx.figure.defaults().vertex_size, f64::max);
    let (least, most) = match bounds {
        Some(bounds) => (bounds.min.0 - size, bounds.max.0 + size),
        None => (shot.target.0 - shot.distance / 10.0, shot.target.0 + shot.distance / 10.0),
    };
    let (from, to) = (DrawingPoint(least), DrawingPoint(most));
    let [first, second] = [least.with_x(most.x), least.with_z(most.z)].map(DrawingPoint);
    let above = DrawingPoint(least.midpoint(most).with_y(most.y) + DVec3::Y * size);
    let height = words::rounded(shot.distance / 30.0).parse().unwrap_or(size);
    let (shape, alpha) = match kind {
        0 => (PropShape::Text { at: above, text: "Text".into(), height }, 255),
        1 => (PropShape::Line { from, to }, 255),
        2 => (PropShape::Box { from, to }, 255),
        _ => (PropShape::Plane { corner: from, first, second }, 48),
    };
    Prop { shape, color: NEW_PROP.with_alpha(alpha) }
}

/// Says whether the prop is to go.
fn row(ui: &mut Ui, cx: &mut PageContext<'_>, index: usize, prop: &mut Prop) -> bool {
    let names: &[_] = match prop.shape {
        PropShape::Text { .. } => &["At"],
        PropShape::Line { .. } | PropShape::Box { .. } => &["From", "To"],
        PropShape::Plane { .. } => &["Corner", "First", "Second"],
        PropShape::Sphere { .. } | PropShape::Polylines { .. } | PropShape::Caption { .. } => &[],
    };
    let is_removed = widgets::removable(ui, |ui| {
        ui.label(RichText::new(prop.shape.name()).strong());
        if !prop.shape.is_backdrop() && ui.button("Move by hand").clicked() {
            cx.send(Action::MoveProp(index));
        }
    });
    for (name, place) in names.iter().zip(prop.shape.points_mut()) {
        point(ui, cx, name, place);
    }
    if let PropShape::Text { text, height, .. } = &mut prop.shape {
        if let Some(typed) = widgets::field(ui, "Says", |ui| widgets::text(ui, text)) {
            *text = typed;
        }
        let (mut typed, step) = (*height, *height / 100.0);
        widgets::field(ui, "Height", |ui| {
            widgets::number(ui, &mut typed, step, ui.available_width())
        });
        *height = if typed > 0.0 { typed } else { *height };
    }
    prop.color = widgets::field(ui, "Colour", |ui| widgets::color(ui, prop.color))
        .flatten()
        .unwrap_or(prop.color);
    is_removed
}
