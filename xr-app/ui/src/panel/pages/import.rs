//! The preview that asks what a file's columns are.

use egui::{Align2, RichText, Sense, Ui, vec2};
use skein_editor::{Command, Import, ImportChoices, Opened, Reading, file_title};
use skein_formats::{Hints, Question, ReadOptions, TableKind, TablePreview, TimeColumns};
use skein_scene::{Kind, key, words};

use crate::panel::page_context::PageContext;
use crate::panel::widgets;
use crate::theme;

const SHOWN_COLUMNS: usize = 4;
const HEADER: &str = "The first row names the columns";

pub fn show(ui: &mut Ui, cx: &mut PageContext<'_>, import: &Import) {
    let Reading { path, preview, question, opened, unmatched, .. } = &import.reading;
    ui.label(RichText::new(words::short(&file_title(path), 34)).size(17.0).strong());
    if let Some(preview) = preview {
        widgets::card(ui, |ui| rows(ui, preview));
    }
    let mut choices = import.choices.clone();
    let is_answered = question.as_ref().is_some_and(|it| ask(ui, it, &mut choices.options.hints));
    if is_answered
        | preview.as_ref().is_some_and(|it| choose_layout(ui, &import.reading, it, &mut choices))
    {
        cx.send(Command::ReviseImport(choices.into()));
    }
    let can_open = opened.is_ok() && !import.is_reading();
    let buttons =
        [("Cancel", true, Command::CancelImport), ("Open", can_open, Command::AcceptImport)];
    widgets::commands(ui, cx, &buttons);
    match opened {
        Ok(Opened { document, warnings, .. }) => {
            let counts =
                [words::vertices(document.vertex_count()), words::edges(document.edge_count())];
            widgets::note(ui, counts.join(", "));
            unmatched.iter().chain(warnings).for_each(|line| widgets::warning(ui, line));
        }
        Err(error) if question.is_none() => widgets::warning(ui, error),
        Err(_) => {}
    }
}

/// The choices that any table has. Says whether one has changed.
fn choose_layout(
    ui: &mut Ui,
    reading: &Reading,
    preview: &TablePreview,
    choices: &mut ImportChoices,
) -> bool {
    let (ImportChoices { options, weight }, mut has_changed) = (choices, false);
    if matches!(preview.kind, None | Some(TableKind::Edges)) {
        has_changed |= choose_ends(ui, preview, &mut options.hints);
    }
    let Ok(Opened { document, .. }) = &reading.opened else {
        // The vertex table may be what is wrong, so it can still be put aside.
        has_changed |= options.nodes.is_some() && choose_vertex_table(ui, reading, options);
        return has_changed | checkbox(ui, HEADER, preview.has_header, &mut options.hints.header);
    };
    let columns = document.edge_attributes().columns();
    let numeric = columns.filter(|(_, column)| matches!(column.kind(), Kind::Integer | Kind::Real));
    let numeric: Vec<_> = numeric.map(|(name, _)| name).collect();
    let present = weight.as_deref().or(numeric.contains(&key::WEIGHT).then_some(key::WEIGHT));
    let list = |ui: &mut Ui| widgets::choice(ui, present.unwrap_or("None"), &numeric);
    if let Some(index) = widgets::field(ui, "Weight", list) {
        (*weight, has_changed) = (Some(numeric[index].into()), true);
    }
    has_changed |= choose_time(ui, preview, &mut options.hints);
    has_changed |= choose_vertex_table(ui, reading, options);
    let is_directed = document.edges().next().is_some_and(|(_, edge)| edge.directed);
    has_changed |= checkbox(ui, "Edges are directed", is_directed, &mut options.hints.directed);
    has_changed | checkbox(ui, HEADER, preview.has_header, &mut options.hints.header)
}

fn choose_time(ui: &mut Ui, preview: &TablePreview, hints: &mut Hints) -> bool {
    let number = hints.time.as_ref().and_then(|it| it.0.first()?.parse::<usize>().ok());
    let present = number.and_then(|number| preview.columns.get(number.checked_sub(1)?));
    let list = |ui: &mut Ui| {
        widgets::optional(ui, "Not chosen", present.map(String::as_str), &preview.columns)
    };
    let Some(name) = widgets::field(ui, "Time", list) else { return false };
    let place = preview.columns.iter().position(|column| Some(column) == name.as_ref());
    hints.time = Some(TimeColumns(Vec::from_iter(place.map(|place| (place + 1).to_string()))));
    true
}

fn choose_vertex_table(ui: &mut Ui, reading: &Reading, options: &mut ReadOptions) -> bool {
    let present = options.nodes.as_deref().map(file_title);
    let list = |ui: &mut Ui| {
        widgets::optional(ui, "No vertex table", present.as_deref(), &reading.siblings)
    };
    let Some(name) = widgets::field(ui, "Vertices", list) else { return false };
    options.nodes = name.map(|name| reading.path.with_file_name(name));
    options.hints.id_column = None;
    true
}

/// The reader's question, with a button for each answer. Says whether one was pressed.
pub fn ask(ui: &mut Ui, question: &Question, hints: &mut Hints) -> bool {
    let mut letters = question.text.chars();
    let first = letters.next().map(|first| first.to_uppercase().to_string()).unwrap_or_default();
    widgets::warning(ui, format!("{first}{}.", letters.as_str()));
    let mut is_answered = false;
    for answer in &question.answers {
        if widgets::buttons(ui, &[(&answer.meaning(), true)]).is_some() {
            answer.apply(hints);
            is_answered = true;
        }
    }
    is_answered
}

fn choose_ends(ui: &mut Ui, preview: &TablePreview, hints: &mut Hints) -> bool {
    let (mut ends, mut has_changed) = (preview.ends, false);
    for (end, name) in [(0, "Source"), (1, "Target")] {
        let present = preview.columns.get(ends[end]).map_or("", String::as_str);
        if let Some(index) =
            widgets::field(ui, name, |ui| widgets::choice(ui, present, &preview.columns))
        {
            // Choosing the other end's column exchanges the two.
            if ends[1 - end] == index {
                ends[1 - end] = ends[end];
            }
            ends[end] = index;
            (hints.ends, has_changed) = (Some(ends.map(|index| (index + 1).to_string())), true);
        }
    }
    has_changed
}

/// A checkbox that shows what the reader found, and sets a hint when it is pressed.
fn checkbox(ui: &mut Ui, label: &str, mut is_on: bool, hint: &mut Option<bool>) -> bool {
    let has_changed = ui.checkbox(&mut is_on, label).changed();
    if has_changed {
        *hint = Some(is_on);
    }
    has_changed
}

fn rows(ui: &mut Ui, preview: &TablePreview) {
    let colors = theme::of(ui.ctx());
    ui.spacing_mut().item_spacing.y = 0.0;
    let width = ui.available_width() / preview.columns.len().clamp(1, SHOWN_COLUMNS) as f32;
    for (index, row) in [&preview.columns].into_iter().chain(&preview.rows).enumerate() {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 20.0), Sense::hover());
        for (column, cell) in row.iter().take(SHOWN_COLUMNS).enumerate() {
            let (at, color) = (
                rect.left_center() + vec2(width * column as f32, 0.0),
                if index == 0 { colors.quiet } else { colors.text },
            );
            widgets::clipped(ui, at, Align2::LEFT_CENTER, cell, width - 6.0, color);
        }
    }
}
