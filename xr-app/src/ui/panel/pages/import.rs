//! Reading a file, and the preview in which a table's columns are given their parts.

use std::path::{Path, PathBuf};

use egui::{Align2, RichText, Sense, Ui, vec2};
use skein_formats::{Format, Glimpse, Loaded, ReadOptions, TableKind};
use skein_outline::SceneGraph;
use skein_scene::{Document, Edit, explore, key};

use crate::session::{Opened, file_title, read_scene};
use crate::ui::panel::errand::Errand;
use crate::ui::panel::sheet::{Effect, Sheet};
use crate::ui::panel::widgets;
use crate::ui::{theme, words};

const SHOWN_ROWS: usize = 4;
const SHOWN_COLUMNS: usize = 4;

/// A file as it reads with some options.
pub struct Reading {
    path: PathBuf,
    /// Its first rows, if it is a table.
    glimpse: Option<Glimpse>,
    /// A table that does not read as it stands may yet read with other columns.
    loaded: Result<Loaded, String>,
    /// What the edge table and the vertex table do not have in common.
    unmatched: Vec<String>,
    scene: Option<SceneGraph>,
}

impl Reading {
    /// The edge attribute that is named as the `weight` is copied to that name.
    pub fn of(path: PathBuf, options: ReadOptions, weight: Option<String>) -> anyhow::Result<Self> {
        if skein_formats::scenes::is_scene(&path) {
            let (document, scene, warnings) = read_scene(&path)?;
            let loaded = Ok(Loaded { document, warnings, format: Format::X3d });
            return Ok(Self {
                path,
                glimpse: None,
                loaded,
                unmatched: Vec::new(),
                scene: Some(scene),
            });
        }
        let is_table = matches!(Format::of_path(&path), Some(Format::Csv | Format::Tsv));
        let glimpse = is_table
            .then(|| skein_formats::glimpse(&path, &options, SHOWN_ROWS))
            .transpose()?
            .flatten();
        let mut loaded = skein_formats::read(&path, &options).map_err(|error| error.to_string());
        let mut unmatched = Vec::new();
        if let Ok(Loaded { document, .. }) = &mut loaded {
            if let Some(column) = weight.and_then(|name| document.edge_attributes().column(&name)) {
                let values = column.iter().map(|(id, value)| (id, Some(value.clone()))).collect();
                document.apply(Edit::SetEdgeAttribute(key::WEIGHT.into(), values))?;
            }
            unmatched = options
                .nodes
                .as_deref()
                .map(|nodes| compare(document, nodes))
                .transpose()?
                .unwrap_or_default();
        }
        Ok(Self { path, glimpse, loaded, unmatched, scene: None })
    }

    pub fn is_table(&self) -> bool {
        self.glimpse.as_ref().is_some_and(|glimpse| glimpse.kind == TableKind::Edges)
    }

    /// Asks for a tab with the document in it, or says why there is none.
    pub fn open(self, sheet: &mut Sheet<'_>) {
        let Loaded { document, warnings, format } = match self.loaded {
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

/// A line about the ids that only the edges have, and one about those that only the vertices have.
fn compare(joined: &Document, nodes: &Path) -> anyhow::Result<Vec<String>> {
    let options = ReadOptions {
        format: Some(Format::Csv),
        table: Some(TableKind::Vertices),
        ..Default::default()
    };
    let listed = skein_formats::read(nodes, &options)?.document;
    let strangers = joined.vertices().filter(|&id| listed.find(joined.name(id)).is_none());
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
    Ok(lines.into_iter().flatten().collect())
}

/// An edge table that is about to be opened. It is read again whenever a choice changes.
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
        let is_table = |name: &String| {
            matches!(Format::of_path(Path::new(name)), Some(Format::Csv | Format::Tsv))
        };
        let names = super::files::list(&folder).into_iter().map(|entry| entry.1);
        let siblings =
            names.filter(|name| is_table(name) && *name != file_title(&reading.path)).collect();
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
            Err(error) => reading.loaded = Err(error),
        }
    }

    /// Says whether the person has done with it.
    pub fn show(&mut self, ui: &mut Ui, sheet: &mut Sheet<'_>) -> bool {
        let Some(Reading { path, glimpse: Some(glimpse), loaded, unmatched, .. }) = &self.reading
        else {
            return true;
        };
        ui.label(RichText::new(words::short(&file_title(path), 34)).size(17.0).strong());
        widgets::card(ui, |ui| rows(ui, glimpse));
        let (options, mut has_changed) = (&mut self.options, false);

        let number = |text: &String| text.parse::<usize>().map_or(0, |number| number - 1);
        let mut ends =
            options.ends.as_ref().map_or(glimpse.ends, |ends| ends.each_ref().map(number));
        for (end, name) in [(0, "Source"), (1, "Target")] {
            let present = glimpse.columns.get(ends[end]).map_or("", String::as_str);
            if let Some(index) =
                widgets::field(ui, name, |ui| widgets::choice(ui, present, &glimpse.columns))
            {
                // Choosing the other end's column exchanges the two.
                ends[1 - end] = if ends[1 - end] == index { ends[end] } else { ends[1 - end] };
                ends[end] = index;
                (options.ends, has_changed) =
                    (Some(ends.map(|index| (index + 1).to_string())), true);
            }
        }
        let attributes = loaded.iter().flat_map(|it| it.document.edge_attributes().columns());
        let numeric: Vec<_> = attributes
            .filter(|(_, column)| column.iter().next().is_some_and(|it| it.1.as_number().is_some()))
            .map(|it| it.0.to_owned())
            .collect();
        let present = self
            .weight
            .as_deref()
            .or(numeric.iter().any(|it| it == key::WEIGHT).then_some(key::WEIGHT));
        if let Some(index) = widgets::field(ui, "Weight", |ui| {
            widgets::choice(ui, present.unwrap_or("None"), &numeric)
        }) {
            (self.weight, has_changed) = (Some(numeric[index].clone()), true);
        }
        let present = options.nodes.as_deref().map(file_title);
        let table = |ui: &mut Ui| {
            widgets::optional(ui, "No vertex table", present.as_deref(), &self.siblings)
        };
        if let Some(name) = widgets::field(ui, "Vertices", table) {
            (options.nodes, has_changed) = (name.map(|name| path.with_file_name(name)), true);
        }
        let is_directed = loaded
            .as_ref()
            .is_ok_and(|it| it.document.edges().next().is_some_and(|it| it.1.directed));
        for (label, option, mut is_on) in [
            ("Edges are directed", &mut options.directed, is_directed),
            ("The first row names the columns", &mut options.header, glimpse.has_header),
        ] {
            if ui.checkbox(&mut is_on, label).changed() {
                (*option, has_changed) = (Some(is_on), true);
            }
        }
        if has_changed {
            let (path, weight) = (path.clone(), self.weight.clone());
            let options = ReadOptions { table: Some(TableKind::Edges), ..options.clone() };
            self.rereading = Some(Errand::start(move || Reading::of(path, options, weight)));
        }

        let pressed = widgets::buttons(
            ui,
            &[("Cancel", true), ("Open", loaded.is_ok() && self.rereading.is_none())],
        );
        match loaded {
            Ok(Loaded { document, warnings, .. }) => {
                widgets::note(
                    ui,
                    format!(
                        "{}, {}",
                        words::vertices(document.vertex_count()),
                        words::edges(document.edge_count())
                    ),
                );
                unmatched.iter().chain(warnings).for_each(|line| widgets::warning(ui, line));
            }
            Err(error) => widgets::warning(ui, error),
        }
        self.reading.take_if(|_| pressed == Some(1)).into_iter().for_each(|it| it.open(sheet));
        pressed.is_some()
    }
}

fn rows(ui: &mut Ui, glimpse: &Glimpse) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let width = ui.available_width() / glimpse.columns.len().clamp(1, SHOWN_COLUMNS) as f32;
    for (index, row) in [&glimpse.columns].into_iter().chain(&glimpse.rows).enumerate() {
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
