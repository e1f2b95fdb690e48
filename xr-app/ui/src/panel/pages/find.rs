//! Finding vertices, and asking what is round them.

use std::cmp::Reverse;

use egui::text::{CCursor, CCursorRange};
use egui::{Event, Id, Key, ScrollArea, Ui};
use skein_interact::{Action, Explore, Go};
use skein_scene::VertexId;
use skein_scene::lens::{Elements, Spotlight, Steps};
use skein_scene::words;
use skein_view::explore::{self, Found};

use crate::panel::page_context::{DocumentState, PageContext};
use crate::panel::widgets::{self, ROW};

const MAX_DEPTH: f64 = 6.0;

#[derive(Default)]
pub struct FindPage {
    /// Whether the field is to get the cursor, with its text selected.
    pub wants_cursor: bool,
    query: String,
    /// What `found` answers.
    asked: Option<(DocumentState, String)>,
    found: Found,
}

impl FindPage {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut PageContext<'_>) {
        let is_entered = self.field(ui);
        self.search(cx);
        if is_entered && let Some(&best) = self.found.vertices.first() {
            cx.select([best]);
        }
        selection(ui, cx);

        let (document, resolved) = (cx.document, cx.figure.resolved());
        let (title, listed) = match (self.query.trim(), &document.lens().spotlight) {
            ("", Some(Spotlight::Path(_))) => (path_title(resolved.path_length), &resolved.lit),
            ("", Some(_)) => {
                (format!("{} lit", words::vertices(resolved.lit.len())), &resolved.lit)
            }
            ("", None) => ("Best connected".into(), &self.found.vertices),
            _ => (
                words::counted(self.found.vertices.len(), "match", "matches"),
                &self.found.vertices,
            ),
        };
        widgets::heading(ui, &title);
        if !self.found.missing.is_empty() {
            let names = words::short(&self.found.missing.join(", "), 160);
            widgets::warning(ui, format!("{} not found: {names}", self.found.missing.len()));
        }
        if !self.query.trim().is_empty() && listed.len() > 1 {
            let pressed = widgets::buttons(ui, &[("Select all", true), ("Light all", true)]);
            if pressed.is_some() {
                cx.select(listed.iter().copied());
            }
            if pressed == Some(1) {
                cx.send(Action::Explore(Explore::Light(0)));
            }
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW, listed.len(), |ui, rows| {
            listed[rows]
                .iter()
                .filter(|&&id| document.has_vertex(id))
                .for_each(|&id| result(ui, cx, id, self.found.tested.as_deref()));
        });
    }

    /// Says whether Enter was pressed in it.
    fn field(&mut self, ui: &mut Ui) -> bool {
        let id = Id::unique("query");
        if ui.memory(|memory| memory.has_focus(id)) {
            // A field of one line would run a pasted column together.
            ui.input_mut(|input| {
                for event in &mut input.events {
                    if let Event::Paste(text) = event {
                        *text = text.trim().lines().collect::<Vec<_>>().join("; ");
                    }
                }
            });
        }
        let hint = "Name, list, or degree > 10";
        let mut field = widgets::entry(&mut self.query).id(id).hint_text(hint).show(ui);
        if std::mem::take(&mut self.wants_cursor) || field.response.gained_focus() {
            field.response.request_focus();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(self.query.chars().count()));
            field.state.cursor.set_char_range(Some(all));
            field.state.store(ui.ctx(), id);
            ui.ctx().request_repaint();
        }
        field.response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    fn search(&mut self, cx: &PageContext<'_>) {
        let (document, asked) = (cx.document, Some((cx.state(), self.query.clone())));
        if self.asked != asked {
            (self.found, self.asked) = (explore::search(document, &self.query), asked);
            if self.query.trim().is_empty() {
                self.found.vertices.extend(document.vertices());
                self.found.vertices.sort_by_key(|&id| Reverse(document.degree(id)));
            }
        }
    }
}

fn path_title(length: Option<f64>) -> String {
    length.map_or("No path".into(), |length| format!("A path of length {}", words::rounded(length)))
}

/// With the value of the attribute that was `tested`, by which the list is sorted.
fn result(ui: &mut Ui, cx: &mut PageContext<'_>, id: VertexId, tested: Option<&str>) {
    let (document, shown) = (cx.document, cx.workspace.stand_in(id));
    let solid = cx.figure.solid(document, shown);
    let detail = match solid {
        None if document.position(id).is_none() => "no position".into(),
        None => "hidden".into(),
        Some(_) if shown != id => "in a group".into(),
        Some(_) => match tested.and_then(|name| document.vertex_attributes().get(id, name)) {
            Some(value) => words::short(&explore::brief(value), 16),
            None => words::edges(document.degree(id)),
        },
    };
    let is_selected = cx.workspace.selection.vertices.contains(id);
    let row = widgets::item(
        ui,
        solid.map(|it| it.color),
        &explore::title(document, id),
        &detail,
        is_selected,
    );
    if row.clicked() {
        cx.select([id]);
    }
    if row.double_clicked() {
        cx.send(Action::Go(Go::Zoom));
    }
}

/// What can be asked about the selection. It keeps its size, so that the list below stays put.
fn selection(ui: &mut Ui, cx: &mut PageContext<'_>) {
    let (selection, interaction) = (cx.workspace.selection, cx.view.interaction());
    let (has_any, has_vertex) = (!selection.is_empty(), !selection.vertices.is_empty());
    let title = |id| words::short(&explore::title(cx.document, id), 12);
    let ends = interaction.path_ends(cx.workspace.drawing);
    let path = ends.map_or("Path".into(), |[from, _]| format!("Path from {}", title(from)));
    let mut lens = cx.document.lens().clone();
    let depth = match &lens.spotlight {
        Some(Spotlight::Around { depth, .. }) => Some(*depth),
        _ => None,
    };
    let light = Explore::Light(depth.unwrap_or(1).max(1));
    widgets::commands(
        ui,
        cx,
        &[("Zoom to", has_any, Action::Go(Go::Zoom)), ("Fly to", has_any, Action::Go(Go::Fly))],
    );
    widgets::commands(
        ui,
        cx,
        &[
            ("Light neighbours", has_vertex, Action::Explore(light)),
            (&path, ends.is_some(), Action::Explore(Explore::LightPath)),
        ],
    );
    let mut steps = f64::from(depth.unwrap_or(1));
    let slider = |ui: &mut Ui| widgets::slider(ui, "Depth", &mut steps, 0.0..=MAX_DEPTH, true);
    if let Some(Spotlight::Path(_)) = lens.spotlight {
        widgets::field(ui, "Length", |ui| length(ui, cx, &mut lens.steps));
    } else if ui.add_enabled_ui(depth.is_some(), slider).inner
        && let Some(Spotlight::Around { depth, .. }) = &mut lens.spotlight
    {
        *depth = steps as u32;
    }
    if cx.has_arrows() {
        ui.checkbox(&mut lens.steps.directed, "Only along the arrows");
    }
    cx.set_lens("spotlight", &lens);
}

/// The choice of what a path's edges are measured by.
fn length(ui: &mut Ui, cx: &mut PageContext<'_>, steps: &mut Steps) {
    let mut names = cx.measures(Elements::Edges);
    names.retain(|name| cx.summary(Elements::Edges, name).range.is_some());
    let measured = names.iter().flat_map(|name| [false, true].map(|it| (Some(name.clone()), it)));
    let choices: Vec<_> = [(None, false)].into_iter().chain(measured).collect();
    let label = |(name, inverse): &(Option<String>, bool)| match name {
        Some(name) if *inverse => format!("1 / {name}"),
        name => name.clone().unwrap_or("1 for each edge".into()),
    };
    let (present, labels) = ((steps.length.clone(), steps.inverse), choices.iter().map(label));
    if let Some(index) = widgets::choice(ui, &label(&present), &labels.collect::<Vec<_>>()) {
        (steps.length, steps.inverse) = choices[index].clone();
    }
}
