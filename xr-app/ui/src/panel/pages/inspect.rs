//! The exact values of whatever is selected.

use egui::{RichText, Ui};
use skein_editor::Command;
use skein_interact::Action;
use skein_scene::words;
use skein_scene::{DrawingPoint, EdgeId, Edit, Value, VertexId, key, time};
use skein_table::Table;
use skein_view::explore;
use skein_view::figure::{EDGE_NEUTRAL, EdgeShape, Shape};
use skein_view::picking::Element;

use super::table::{Feedback, direction_buttons};
use crate::panel::page_context::PageContext;
use crate::panel::widgets;

/// These have widgets of their own.
const LOOKS: [&str; 5] = [key::LABEL, key::COLOR, key::SIZE, key::SHAPE, key::PINNED];

pub fn show(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let (document, selection) = (cx.document, cx.workspace.selection);
    let vertices: Vec<_> =
        selection.vertices.iter().filter(|&id| document.has_vertex(id)).collect();
    let edges: Vec<_> = selection.touched_edges().filter(|&id| document.has_edge(id)).collect();
    // Fields forget what was half typed when the selection changes.
    ui.push_id((vertices.first(), edges.first(), vertices.len(), edges.len()), |ui| {
        match (&vertices[..], &edges[..]) {
            ([], []) => {
                widgets::note(ui, "Select a vertex, an edge or a bend to see and set its values.")
            }
            (&[id], []) => vertex(ui, cx, id),
            ([], &[id]) => edge(ui, cx, id),
            _ => title(
                ui,
                &format!("{}, {}", words::vertices(vertices.len()), words::edges(edges.len())),
            ),
        }
        looks(ui, cx, &vertices, &edges);
        if !edges.is_empty()
            && let Some(orientation) = direction_buttons(ui)
        {
            let rows = Vec::from_iter(edges.iter().map(|id| id.0));
            Feedback::default().make(cx, Ok(skein_table::orient(document, &rows, orientation)));
        }
        attributes(ui, cx, &vertices, &edges);
    });

    widgets::heading(ui, "Editing");
    let buttons = [
        ("Copy", !vertices.is_empty(), Command::Copy),
        ("Paste", true, Command::Paste),
        ("Delete", !selection.is_empty(), Action::Delete.into()),
    ];
    widgets::commands(ui, cx, &buttons);
    let step = cx.view.interaction().settings().snap.map_or("Off".into(), |it| it.to_string());
    if let Some(typed) = widgets::field(ui, "Snap step", |ui| widgets::text(ui, &step)) {
        cx.send(Action::Snap(
            typed.trim().parse().ok().filter(|step: &f64| step.is_normal() && *step > 0.0),
        ));
    }
}

fn title(ui: &mut Ui, text: &str) {
    ui.add(egui::Label::new(RichText::new(words::short(text, 120)).size(18.0).strong()).wrap());
}

/// Three numbers. It says whether any has changed.
pub fn point(ui: &mut Ui, cx: &PageContext<'_>, name: &str, point: &mut DrawingPoint) -> bool {
    let step = cx.figure.defaults().vertex_size / 10.0;
    widgets::field(ui, name, |ui| {
        let width = ((ui.available_width() - 2.0 * ui.spacing().item_spacing.x) / 3.0).floor();
        [0, 1, 2].map(|axis| widgets::number(ui, &mut point.0[axis], step, width)).contains(&true)
    })
}

fn vertex(ui: &mut Ui, cx: &mut PageContext<'_>, id: VertexId) {
    let document = cx.document;
    title(ui, &explore::title(document, id));
    widgets::note(
        ui,
        format!(
            "Id {}  ·  {}",
            words::short(document.name(id), 60),
            words::edges(document.degree(id))
        ),
    );
    let mut position = document.position(id).unwrap_or_default();
    if point(ui, cx, "X, Y, Z", &mut position) {
        cx.edit("move", Edit::Move(vec![(id, Some(position))]));
    }
}

fn edge(ui: &mut Ui, cx: &mut PageContext<'_>, id: EdgeId) {
    let (document, edge) = (cx.document, cx.document.edge(id));
    let [source, target] = [edge.source, edge.target].map(|end| explore::title(document, end));
    title(ui, &format!("{source} {} {target}", if edge.directed { "to" } else { "–" }));
    let shown = match cx.workspace.selection.part {
        Some(Element::Bend(_, index)) => index..index + 1,
        _ => 0..12,
    };
    let mut bends = document.bends(id).to_vec();
    for index in shown.take_while(|&index| index < document.bends(id).len()) {
        if point(ui, cx, &format!("Bend {}", index + 1), &mut bends[index]) {
            cx.edit("move bend", Edit::SetBends(vec![(id, bends.clone())]));
        }
    }
    if widgets::buttons(ui, &[("Select its ends", true)]).is_some() {
        cx.select([edge.source, edge.target]);
    }
}

/// The edit that gives all these the same value.
fn set(name: &str, value: Option<Value>, vertices: &[VertexId], edges: &[EdgeId]) -> Edit {
    Edit::Batch(vec![
        Edit::SetVertexAttribute(
            name.into(),
            vertices.iter().map(|&id| (id, value.clone())).collect(),
        ),
        Edit::SetEdgeAttribute(name.into(), edges.iter().map(|&id| (id, value.clone())).collect()),
    ])
}

/// Each shows the first element's value, and sets every one's.
fn looks(ui: &mut Ui, cx: &mut PageContext<'_>, vertices: &[VertexId], edges: &[EdgeId]) {
    let (document, figure) = (cx.document, cx.figure);
    let solid = vertices.first().and_then(|&id| figure.solid(document, id));
    let tube = edges.first().map(|&id| figure.tube(document, id));
    let Some((size, color)) =
        solid.map(|it| (it.size / figure.finish().vertex_size, it.color)).or(
            tube.map(|it| (it.size / figure.finish().edge_width, it.color.unwrap_or(EDGE_NEUTRAL)))
        )
    else {
        return;
    };
    let own = |name| match vertices.first() {
        Some(&id) => document.vertex_attributes().get(id, name),
        None => document.edge_attributes().get(edges[0], name),
    };
    let text = |text: String| Value::Text(text.into());
    // The time window would write over whatever was set.
    let has_history = |name: &String| {
        vertices.iter().any(|&id| document.vertex_attributes().get(id, name).is_some())
            || edges.iter().any(|&id| document.edge_attributes().get(id, name).is_some())
    };
    let histories = LOOKS.map(time::history_name);
    if let Some(history) = document.timeline().and_then(|_| histories.into_iter().find(has_history))
    {
        return widgets::note(
            ui,
            format!("Its look changes with time. The table has \"{history}\"."),
        );
    }

    let label = own(key::LABEL).map(ToString::to_string).unwrap_or_default();
    if vertices.len() + edges.len() == 1
        && let Some(typed) = widgets::field(ui, "Label", |ui| widgets::text(ui, &label))
    {
        cx.edit(
            "relabel",
            set(key::LABEL, (!typed.is_empty()).then(|| text(typed)), vertices, edges),
        );
    }
    let mut size = own(key::SIZE).and_then(Value::as_number).unwrap_or(size);
    let step = figure.defaults().vertex_size / 100.0;
    if widgets::field(ui, "Size", |ui| widgets::number(ui, &mut size, step, ui.available_width()))
        && size > 0.0
    {
        cx.edit("resize", set(key::SIZE, Some(Value::Real(size)), vertices, edges));
    }
    let color = own(key::COLOR)
        .and_then(Value::as_text)
        .and_then(skein_scene::Color::parse)
        .unwrap_or(color.with_alpha(u8::MAX));
    if let Some(color) = widgets::field(ui, "Colour", |ui| widgets::color(ui, color)) {
        cx.edit("recolour", set(key::COLOR, color.map(|it| text(it.to_string())), vertices, edges));
    }
    let style = if solid.is_some() { &document.lens().vertices } else { &document.lens().edges };
    if style.color.is_some() || style.size.is_some() {
        widgets::note(ui, "A style overrides its own colour or size.");
    }
    if let Some(&edge) = edges.first() {
        let (present, lines) =
            (figure.edge_shape(document, edge), EdgeShape::ALL.map(EdgeShape::name));
        if let Some(index) =
            widgets::field(ui, "Line", |ui| widgets::choice(ui, present.name(), &lines))
        {
            cx.edit("reshape", set(key::SHAPE, Some(lines[index].into()), &[], edges));
        }
    }
    let Some(solid) = solid else { return };
    let shapes = Shape::ALL.map(Shape::name);
    if let Some(index) =
        widgets::field(ui, "Shape", |ui| widgets::choice(ui, solid.shape.name(), &shapes))
    {
        cx.edit("reshape", set(key::SHAPE, Some(shapes[index].into()), vertices, &[]));
    }
    let mut is_pinned = vertices.iter().all(|&id| document.is_pinned(id));
    if ui.checkbox(&mut is_pinned, "Pinned: layouts leave it where it is").changed() {
        cx.send(Action::Pin);
    }
}

fn attributes(ui: &mut Ui, cx: &mut PageContext<'_>, vertices: &[VertexId], edges: &[EdgeId]) {
    let (table, row) = match (vertices, edges) {
        (&[id], []) => (Table::vertices(cx.document), id.0),
        ([], &[id]) => (Table::edges(cx.document), id.0),
        _ => return,
    };
    let mut names = table.columns();
    names.retain(|name| !LOOKS.contains(name));
    if !names.is_empty() {
        widgets::heading(ui, "Attributes");
    }
    let memory = ui.scope_id().with("feedback");
    let mut feedback: Feedback = ui.data(|data| data.get_temp(memory)).unwrap_or_default();
    for name in names {
        let present = table.get(row, name).map(ToString::to_string).unwrap_or_default();
        if let Some(typed) = widgets::field(ui, name, |ui| widgets::text(ui, &present)) {
            feedback.make(cx, table.set(&[row], name, &typed));
            ui.data_mut(|data| data.insert_temp(memory, feedback.clone()));
        }
    }
    feedback.show(ui, cx);
}
