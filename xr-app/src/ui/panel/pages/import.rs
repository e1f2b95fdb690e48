//! Reading a file, and the preview that asks what its columns are.

use std::path::{Path, PathBuf};

use egui::{Align2, RichText, Sense, Ui, vec2};
use skein_formats::{Format, Hints, Loaded, Question, ReadOptions, TableKind, TablePreview};
use skein_outline::SceneGraph;
use skein_scene::{Document, Edit, Id, Kind, explore, key};

use crate::session::{Opened, file_title, read_scene};
use crate::ui::panel::errand::Errand;
use crate::ui::panel::sheet::{Effect, Sheet};
use crate::ui::panel::widgets;
use crate::ui::{theme, words};

const SHOWN_COLUMNS: usize = 4;
const HEADER: &str = "The first row names the columns";

/// A file as it reads with some options.
pub struct Reading {
    path: PathBuf,
    /// Its first rows, if it is a table.
    preview: Option<TablePreview>,
    /// A table that does not read as it stands may yet read with other columns.
    loaded: Result<Loaded, String>,
    /// What the reader must know before it can go on.
    question: Option<Question>,
    /// What the edge table and the vertex table do not have in common.
    unmatched: Vec<String>,
    scene: Option<SceneGraph>,
}

impl Reading {
    /// The edge attribute that is named as the `weight` is copied to that name.
    pub fn of(path: PathBuf, options: ReadOptions, weight: Option<String>) -> anyhow::Result<Self> {
        let (mut preview, mut question, mut unmatched, mut scene) = (None, None, Vec::new(), None);
        let loaded = if skein_formats::scenes::is_scene(&path) {
            let (document, graph, warnings) = read_scene(&path)?;
            scene = Some(graph);
            Ok(Loaded { document, warnings, format: Format::X3d, preview: None })
        } else {
            match skein_formats::read(&path, &options) {
                Ok(mut loaded) => {
                    let document = &mut loaded.document;
                    if let Some(column) =
                        weight.and_then(|name| document.edge_attributes().column(&name))
                    {
                        let values =
                            column.iter().map(|(id, value)| (id, Some(value.clone()))).collect();
                        document.apply(Edit::SetEdgeAttribute(key::WEIGHT.into(), values))?;
                    }
                    preview = loaded.preview.take();
                    if let Some(listed) = preview.as_ref().and_then(|it| it.listed_vertices) {
                        unmatched = compare(document, listed);
                    }
                    Ok(loaded)
                }
                Err(error) => {
                    let message = error.to_string();
                    (preview, question) =
                        (error.preview.map(|it| *it), error.question.map(|it| *it));
                    Err(message)
                }
            }
        };
        Ok(Self { path, preview, loaded, question, unmatched, scene })
    }

    /// Whether the person sees it before it opens: an edge table from a spreadsheet, or any file in doubt.
    pub fn needs_preview(&self) -> bool {
        let has_edges = self.preview.as_ref().is_some_and(|it| it.kind == Some(TableKind::Edges));
        self.question.is_some() || has_edges && is_spreadsheet(&self.path)
    }

    /// Asks for a tab with the document in it, or says why there is none.
    pub fn open(self, sheet: &mut Sheet<'_>) {
        let Loaded { document, warnings, format, .. } = match self.loaded {
            Ok(loaded) => loaded,
            Err(error) => return sheet.effects.push(Effect::Complain(error)),
        };
        let (title, is_native) = (file_title(&self.path), format.holds_everything());
        sheet.effects.push(Effect::Open(
            Opened { document, title, path: Some(self.path), is_native, scene: self.scene }.into(),
        ));
        sheet.effects.extend((!warnings.is_empty()).then(|| Effect::Complain(warnings.join("\n"))));
    }
}

fn is_spreadsheet(path: &Path) -> bool {
    matches!(Format::of_path(path), Some(Format::Csv | Format::Tsv | Format::Workbook))
}

/// A line about the ids that only the edges have, and one about those that only the vertices have.
/// The first `listed` vertices came from the vertex table.
fn compare(joined: &Document, listed: usize) -> Vec<String> {
    let strangers = joined.vertices().filter(|id| id.index() >= listed);
    let unused = joined.vertices().filter(|&id| joined.degree(id) == 0);
    let line = |ids: Vec<_>, fault: &str| {
        let names: Vec<_> = ids.iter().take(8).map(|&id| explore::title(joined, id)).collect();
        let count = words::counted(ids.len(), "id", "ids");
        (!ids.is_empty())
            .then(|| format!("{count} {fault}: {}", words::short(&names.join(", "), 90)))
    };
    let lines = [
        line(strangers.collect(), "not in the vertex table"),
        line(unused.collect(), "in no edge"),
    ];
    lines.into_iter().flatten().collect()
}

/// A file that is about to be opened. It is read again whenever a choice changes.
pub struct Import {
    /// `None` once it has been opened.
    reading: Option<Reading>,
    options: ReadOptions,
    weight: Option<String>,
    /// The other tables in its folder.
    siblings: Vec<String>,
    rereading: Option<Errand<Reading>>,
}

impl Import {
    pub fn new(reading: Reading) -> Self {
        let folder = std::path::absolute(&reading.path).unwrap_or_default().with_file_name("");
        let names = super::files::list(&folder).into_iter().map(|entry| entry.1);
        let siblings = names
            .filter(|name| is_spreadsheet(Path::new(name)) && *name != file_title(&reading.path))
            .collect();
        Self {
            reading: Some(reading),
            options: ReadOptions::default(),
            weight: None,
            siblings,
            rereading: None,
        }
    }

    pub fn is_working(&self) -> bool {
        self.rereading.is_some()
    }

    pub fn poll(&mut self) {
        let outcome = self.rereading.as_mut().and_then(Errand::poll);
        let (Some(outcome), Some(reading)) = (outcome, &mut self.reading) else { return };
        self.rereading = None;
        match outcome {
            Ok(new) => *reading = new,
            Err(error) => (reading.loaded, reading.question) = (Err(error), None),
        }
    }

    /// Says whether the person has done with it.
    pub fn show(&mut self, ui: &mut Ui, sheet: &mut Sheet<'_>) -> bool {
        let Some(reading) = self.reading.take() else { return true };
        ui.label(RichText::new(words::short(&file_title(&reading.path), 34)).size(17.0).strong());
        if let Some(preview) = &reading.preview {
            widgets::card(ui, |ui| rows(ui, preview));
        }
        let mut has_changed = false;
        if let Some(question) = &reading.question {
            has_changed |= ask(ui, question, &mut self.options.hints);
        }
        if let Some(preview) = &reading.preview {
            has_changed |= self.choose_layout(ui, &reading, preview);
        }
        if has_changed {
            let (path, options, weight) =
                (reading.path.clone(), self.options.clone(), self.weight.clone());
            self.rereading = Some(Errand::start(move || Reading::of(path, options, weight)));
        }

        let can_open = reading.loaded.is_ok() && self.rereading.is_none();
        let pressed = widgets::buttons(ui, &[("Cancel", true), ("Open", can_open)]);
        match &reading.loaded {
            Ok(Loaded { document, warnings, .. }) => {
                let (vertices, edges) = (document.vertex_count(), document.edge_count());
                widgets::note(
                    ui,
                    format!("{}, {}", words::vertices(vertices), words::edges(edges)),
                );
                for line in reading.unmatched.iter().chain(warnings) {
                    widgets::warning(ui, line);
                }
            }
            Err(error) if reading.question.is_none() => widgets::warning(ui, error),
            Err(_) => {}
        }
        if pressed == Some(1) {
            reading.open(sheet);
        } else {
            self.reading = Some(reading);
        }
        pressed.is_some()
    }

    /// The choices that any table has. Says whether one has changed.
    fn choose_layout(&mut self, ui: &mut Ui, reading: &Reading, preview: &TablePreview) -> bool {
        let mut has_changed = false;
        if matches!(preview.kind, None | Some(TableKind::Edges)) {
            has_changed |= choose_ends(ui, preview, &mut self.options.hints);
        }
        let Ok(Loaded { document, .. }) = &reading.loaded else {
            // The vertex table may be what is wrong, so it can still be put aside.
            let has_vertices =
                self.options.nodes.is_some() && self.choose_vertex_table(ui, &reading.path);
            return has_changed
                | has_vertices
                | checkbox(ui, HEADER, preview.has_header, &mut self.options.hints.header);
        };
        let columns = document.edge_attributes().columns();
        let numeric =
            columns.filter(|(_, column)| matches!(column.kind(), Kind::Integer | Kind::Real));
        let numeric: Vec<_> = numeric.map(|(name, _)| name).collect();
        let present =
            self.weight.as_deref().or(numeric.contains(&key::WEIGHT).then_some(key::WEIGHT));
        if let Some(index) = widgets::field(ui, "Weight", |ui| {
            widgets::choice(ui, present.unwrap_or("None"), &numeric)
        }) {
            (self.weight, has_changed) = (Some(numeric[index].to_owned()), true);
        }
        has_changed |= self.choose_vertex_table(ui, &reading.path);
        let is_directed = document.edges().next().is_some_and(|(_, edge)| edge.directed);
        has_changed |=
            checkbox(ui, "Edges are directed", is_directed, &mut self.options.hints.directed);
        has_changed | checkbox(ui, HEADER, preview.has_header, &mut self.options.hints.header)
    }

    fn choose_vertex_table(&mut self, ui: &mut Ui, path: &Path) -> bool {
        let present = self.options.nodes.as_deref().map(file_title);
        let choice = |ui: &mut Ui| {
            widgets::optional(ui, "No vertex table", present.as_deref(), &self.siblings)
        };
        let Some(name) = widgets::field(ui, "Vertices", choice) else { return false };
        self.options.nodes = name.map(|name| path.with_file_name(name));
        self.options.hints.id_column = None;
        true
    }
}

/// The reader's question, with a button for each answer. Says whether one was pressed.
fn ask(ui: &mut Ui, question: &Question, hints: &mut Hints) -> bool {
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
    ui.spacing_mut().item_spacing.y = 0.0;
    let width = ui.available_width() / preview.columns.len().clamp(1, SHOWN_COLUMNS) as f32;
    for (index, row) in [&preview.columns].into_iter().chain(&preview.rows).enumerate() {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 20.0), Sense::hover());
        for (column, cell) in row.iter().take(SHOWN_COLUMNS).enumerate() {
            let (at, color) = (
                rect.left_center() + vec2(width * column as f32, 0.0),
                if index == 0 { theme::QUIET } else { theme::TEXT },
            );
            widgets::clipped(ui, at, Align2::LEFT_CENTER, cell, width - 6.0, color);
        }
    }
}
