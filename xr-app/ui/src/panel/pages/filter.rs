//! Hiding vertices and edges without deleting them.

use egui::{Align2, RichText, Ui, vec2};
use skein_interact::{Action, Explore};
use skein_scene::lens::{Elements, Filter, Keep, VertexList};
use skein_scene::words;
use skein_table::{Bar, Histogram};
use skein_view::measure::Summary;

use crate::panel::page_context::PageContext;
use crate::panel::widgets;
use crate::theme;

const HISTOGRAM_HEIGHT: f32 = 56.0;

pub fn show(ui: &mut Ui, cx: &mut PageContext<'_>, of: &mut Elements) {
    let (document, mut lens) = (cx.document, cx.document.lens().clone());
    widgets::segments(ui, of, &widgets::ELEMENTS);
    let names = cx.measures(*of);
    if names.is_empty() {
        widgets::note(ui, "The edges have no attributes to filter by.");
    } else if let Some(index) = widgets::choice(ui, "Add a filter…", &names) {
        let by = names[index].clone();
        let keep = match cx.summary(*of, &by).is_categorical(&by) {
            true => Keep::Except(Vec::new()),
            false => Keep::Between([None; 2]),
        };
        lens.filters.insert(0, Filter { of: *of, by, keep });
    }
    let has_vertex = !cx.workspace.selection.vertices.is_empty();
    widgets::commands(
        ui,
        cx,
        &[
            ("Hide selected", has_vertex, Action::Explore(Explore::Hide)),
            ("Hide the rest", has_vertex, Action::Explore(Explore::Isolate)),
            ("Show all", !lens.filters.is_empty(), Action::Explore(Explore::ShowAll)),
        ],
    );
    let [vertices, edges] = cx.figure.resolved().filtered;
    let shown = [
        words::vertices(document.vertex_count() - vertices),
        words::edges(document.edge_count() - edges),
    ];
    widgets::note(ui, format!("Showing {}", shown.join(" and ")));

    let mut index = 0;
    lens.filters.retain_mut(|filter| {
        index += 1;
        !ui.push_id(index, |ui| widgets::card(ui, |ui| rule(ui, cx, filter))).inner
    });
    cx.set_lens("filter", &lens);
}

/// Says whether the filter is to go.
fn rule(ui: &mut Ui, cx: &mut PageContext<'_>, filter: &mut Filter) -> bool {
    let is_by_id = matches!(filter.keep, Keep::OnlyVertices(_) | Keep::ExceptVertices(_));
    let count = |list: &VertexList| {
        words::vertices(list.iter().filter(|&&id| cx.document.has_vertex(id)).count())
    };
    let title = match &filter.keep {
        Keep::OnlyVertices(list) => format!("Only {}", count(list)),
        Keep::ExceptVertices(list) => format!("Without {}", count(list)),
        _ => format!("{:?} by {}", filter.of, words::short(&filter.by, 24)),
    };
    let is_removed = widgets::removable(ui, |ui| drop(ui.label(RichText::new(title).strong())));
    if !is_by_id {
        let summary = cx.summary(filter.of, &filter.by);
        match &mut filter.keep {
            _ if summary.distinct == 0 => widgets::warning(ui, "Nothing has this attribute."),
            Keep::Between(limits) => {
                if let Some(histogram) = cx.histogram(filter.of, &filter.by) {
                    brush(ui, limits, &histogram);
                }
                between(ui, limits, &summary);
            }
            keep => among(ui, keep, &summary),
        }
    }
    is_removed
}

fn brush(ui: &mut Ui, limits: &mut [Option<f64>; 2], histogram: &Histogram) {
    let colors = theme::of(ui.ctx());
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HISTOGRAM_HEIGHT));
    *limits = widgets::histogram(ui, rect, histogram, *limits).unwrap_or(*limits);

    let (_, axis) = ui.allocate_space(vec2(rect.width(), 10.0));
    let end = |bar: Option<&Bar>, end: usize| {
        bar.and_then(|it| it.range).map(|it| words::rounded(it[end]))
    };
    for (anchor, text) in [
        (Align2::LEFT_CENTER, end(histogram.bars.first(), 0)),
        (Align2::CENTER_CENTER, histogram.is_logarithmic.then(|| "log scale".into())),
        (Align2::RIGHT_CENTER, end(histogram.bars.last(), 1)),
    ] {
        let (at, text) = (anchor.pos_in_rect(&axis), text.unwrap_or_default());
        widgets::clipped(ui, at, anchor, &text, rect.width() / 3.0, colors.quiet);
    }
}

/// A limit at the end of the range is no limit, so that it holds as the values change.
fn between(ui: &mut Ui, limits: &mut [Option<f64>; 2], summary: &Summary) {
    let Some(range) = summary.range else { return };
    for ((limit, end), name) in limits.iter_mut().zip(range).zip(["From", "To"]) {
        let mut value = limit.unwrap_or(end);
        if widgets::slider(ui, name, &mut value, range[0]..=range[1], summary.is_whole) {
            *limit = (value != end).then_some(value);
        }
    }
}

fn among(ui: &mut Ui, keep: &mut Keep, summary: &Summary) {
    match widgets::buttons(ui, &[("All", true), ("None", true)]) {
        Some(0) => *keep = Keep::Except(Vec::new()),
        Some(_) => *keep = Keep::Only(Vec::new()),
        None => {}
    }
    let (names, if_named) = match keep {
        Keep::Only(names) => (names, true),
        Keep::Except(names) => (names, false),
        _ => return,
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    for category in &summary.categories {
        let place = names.iter().position(|name| *name == category.name);
        let label =
            format!("{}   ({})", words::short(&category.name, 28), words::grouped(category.count));
        if ui.checkbox(&mut (place.is_some() == if_named), label).changed() {
            match place {
                Some(place) => drop(names.remove(place)),
                None => names.push(category.name.clone()),
            }
        }
    }
    if let more @ 1.. = summary.distinct - summary.categories.len() {
        widgets::note(ui, format!("and {} rarer", words::grouped(more)));
    }
}
