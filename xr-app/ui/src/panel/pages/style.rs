//! Colour, size, fading and shape by attribute, and the labels.

use egui::{Rect, Sense, StrokeKind, Ui, vec2};
use skein_scene::lens::{Coloring, Elements, Labels, Palette, Scale};
use skein_view::labels::LabelRule;

use crate::panel::page_context::PageContext;
use crate::panel::widgets;
use crate::theme;

/// The bundled analyses that are offered as if their attributes were there, and are run if chosen.
/// The first finds kinds, and the others amounts.
pub const ANALYSES: [&str; 8] = [
    "community",
    "betweenness",
    "pagerank",
    "closeness",
    "harmonic",
    "eigenvector",
    "clustering",
    "core",
];
const NONE: &str = "Nothing";

pub fn show(ui: &mut Ui, cx: &mut PageContext<'_>, of: &mut Elements) {
    widgets::segments(ui, of, &widgets::ELEMENTS);
    let (of, mut lens) = (*of, cx.document.lens().clone());
    let (style, present) = (lens.style_mut(of), cx.measures(of));
    let missing: Vec<_> = ANALYSES
        .into_iter()
        .map(String::from)
        .filter(|name| of == Elements::Vertices && !present.contains(name))
        .collect();
    let mut numeric = present.clone();
    numeric.retain(|name| cx.summary(of, name).range.is_some());
    numeric.extend(missing.iter().filter(|name| *name != ANALYSES[0]).cloned());
    let mut wanted = None;

    widgets::heading(ui, "Colour");
    let (all, by) = ([&present[..], &missing].concat(), style.color.as_ref().map(|it| &*it.by));
    if let Some(by) = widgets::field(ui, "Colour by", |ui| widgets::optional(ui, NONE, by, &all)) {
        wanted.clone_from(&by);
        style.color = by.map(|by| {
            let is_amount =
                ANALYSES[1..].contains(&&*by) || !cx.summary(of, &by).is_categorical(&by);
            Coloring { by, palette: if is_amount { Palette::Viridis } else { Palette::Distinct } }
        });
    }
    if let Some(coloring) = &mut style.color {
        widgets::field(ui, "Palette", |ui| palettes(ui, &mut coloring.palette));
    }

    let sizes = if of == Elements::Vertices { Scale::VERTEX_SIZES } else { Scale::EDGE_SIZES };
    for (title, names, scale, usual, limits) in [
        ("Size", ["Size by", "Least", "Most"], &mut style.size, sizes, 0.1..=8.0),
        ("Fade", ["Fade by", "Faintest", "Fullest"], &mut style.fade, [0.15, 1.0], 0.0..=1.0),
    ] {
        widgets::heading(ui, title);
        let by = scale.as_ref().map(|it| &*it.by);
        if let Some(by) =
            widgets::field(ui, names[0], |ui| widgets::optional(ui, NONE, by, &numeric))
        {
            wanted.clone_from(&by);
            *scale = by.map(|by| Scale { by, range: scale.as_ref().map_or(usual, |it| it.range) });
        }
        for (end, name) in scale.iter_mut().flat_map(|scale| &mut scale.range).zip(&names[1..]) {
            widgets::slider(ui, name, end, limits.clone(), false);
        }
    }
    if of == Elements::Vertices {
        widgets::heading(ui, "Shape");
        let list = |ui: &mut Ui| widgets::optional(ui, NONE, style.shape.as_deref(), &present);
        style.shape = widgets::field(ui, "Shape by", list).unwrap_or(style.shape.take());
        let rule = LabelRule::of(cx.document, cx.figure).unwrap_or_default();
        labels(ui, &mut lens.labels, &rule.choice, present);
    }
    cx.set_lens("restyle", &lens);
    if let Some(analysis) = wanted.filter(|name| missing.contains(name)) {
        cx.run(&analysis);
    }
}

fn labels(ui: &mut Ui, stored: &mut Option<Labels>, shown: &Labels, mut names: Vec<String>) {
    widgets::heading(ui, "Labels");
    let mut labels = shown.clone();
    names.insert(0, skein_scene::lens::ID.into());
    let by = |ui: &mut Ui| widgets::optional(ui, "Label, or else id", labels.by.as_deref(), &names);
    labels.by = widgets::field(ui, "Show", by).unwrap_or(labels.by);
    let mut most = f64::from(labels.most);
    widgets::slider(ui, "At most", &mut most, 0.0..=200.0, true);
    labels.most = most as u32;
    ui.checkbox(&mut labels.edges, "On edges too");
    if labels != *shown {
        *stored = Some(labels);
    }
}

/// Each palette as a tile of its colours.
fn palettes(ui: &mut Ui, chosen: &mut Palette) {
    let colors = theme::of(ui.ctx());
    let count = Palette::ALL.len() as f32;
    let width = (ui.available_width() - ui.spacing().item_spacing.x * (count - 1.0)) / count;
    for palette in Palette::ALL {
        let (rect, response) =
            ui.allocate_exact_size(vec2(width.floor(), widgets::ROW), Sense::click());
        let inner = rect.shrink(4.0);
        let stripes = if palette.is_ramp() { 16_u8 } else { 5 };
        for stripe in 0..stripes {
            let color = palette.category((stripes - 1 - stripe).into(), stripes.into());
            let step = inner.width() / f32::from(stripes);
            let corner = inner.min + vec2(step * f32::from(stripe), 0.0);
            let stripe = Rect::from_min_max(corner, inner.max);
            ui.painter().rect_filled(stripe, 0.0, theme::to_egui(color.unwrap_or(Palette::REST)));
        }
        if *chosen == palette || response.hovered() {
            let color = if *chosen == palette { colors.text } else { colors.quiet };
            ui.painter().rect_stroke(rect, 5.0, (1.5, color), StrokeKind::Inside);
        }
        if response.on_hover_text(format!("{palette:?}")).clicked() {
            *chosen = palette;
        }
    }
}
