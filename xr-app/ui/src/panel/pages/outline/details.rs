//! What the page says under the drawing.

use std::collections::BTreeMap;

use egui::Ui;
use skein_outline::{Cascade, Diagram, Role, SceneGraph, View};

use crate::panel::widgets;

/// How many numbers of a value are shown.
const MAX_NUMBERS: usize = 12;

/// The present hop of a cascade, and the buttons that go on.
pub fn cascade(ui: &mut Ui, scene: &SceneGraph, followed: &mut Option<Cascade>, view: &mut View) {
    let Some(cascade) = followed else { return };
    let is_firing = !cascade.firing.is_empty();
    ui.label(if is_firing {
        format!("Hop {}", cascade.hops)
    } else {
        "No more routes fire".into()
    });
    match widgets::buttons(ui, &[("Next hop", is_firing), ("End the cascade", true)]) {
        Some(0) if cascade.step(scene) => {
            view.selected = scene.routes()[cascade.firing[0]].from.node
        }
        Some(1) => return *followed = None,
        _ => {}
    }
    let route = |&index: &usize| &scene.routes()[index];
    let mut fraction = cascade.fraction();
    if cascade.firing.iter().map(route).any(|route| cascade.value(route).is_some())
        && widgets::slider(ui, "Fraction", &mut fraction, 0.0..=1.0, false)
    {
        *cascade = cascade.at_fraction(scene, fraction);
    }
    for route in cascade.firing.iter().map(route) {
        let [from, to] = [&route.from, &route.to].map(|port| scene.describe(port));
        widgets::note(ui, format!("{from} to {to}{}", cascade.value_suffix(route, MAX_NUMBERS)));
    }
}

/// The selected node's outputs, its fields, and the far ends of its arrows, which may be out of view.
pub fn node(
    ui: &mut Ui,
    scene: &SceneGraph,
    diagram: &Diagram,
    cascade: &mut Option<Cascade>,
    view: &mut View,
) {
    let (id, node) = (diagram.selected, &scene.nodes()[diagram.selected]);
    ui.label(node.name.as_ref().map_or(node.kind.clone(), |name| format!("{name}, {}", node.kind)));
    let ports = scene.routes_at(id).iter().map(|&index| &scene.routes()[index].from);
    let outputs = ports.filter(|port| port.node == id).map(|port| (&port.field, port));
    for (field, port) in BTreeMap::from_iter(outputs) {
        if widgets::item(ui, None, field, "send an event", false).clicked() {
            let fraction = cascade.as_ref().map_or(Cascade::HALFWAY, Cascade::fraction);
            *cascade = Some(Cascade::start(scene, port, fraction));
        }
    }
    for field in &node.fields {
        widgets::note(ui, format!("{}   {}", field.name, field.text));
    }
    // The root has the arrows of the whole scene, and none of its own.
    for arrow in diagram.arrows.iter().filter(|arrow| id != 0 && arrow.target != id) {
        let (title, link) = match arrow.routes.first().map(|&index| &scene.routes()[index]) {
            Some(route) if route.to.node == id => (scene.describe(&route.from), "ROUTE from there"),
            Some(route) => (scene.describe(&route.to), "ROUTE to there"),
            None => {
                let node = &scene.nodes()[arrow.target];
                match node.role {
                    Role::Use(_) => (scene.nodes()[node.parent].title().into(), "USE in there"),
                    _ => (node.title().into(), "its DEF"),
                }
            }
        };
        if widgets::item(ui, None, &title, link, false).clicked() {
            *view = View { selected: arrow.target, ..View::default() };
        }
    }
}
