//! Opening files beside the frame loop, and the table that waits for its columns to be given their parts.

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use skein_formats::{Format, Question, ReadOptions, TableKind, TablePreview};
use skein_scene::{Document, Edit, Id, key, words};
use skein_view::explore;

use crate::opened::{Opened, file_title};
use crate::services::{FileSystem, Task};

/// How a table is to be read.
#[derive(Clone, Debug, Default)]
pub struct ImportChoices {
    /// The reader's options.
    pub options: ReadOptions,
    /// The edge attribute that is copied to `weight`.
    pub weight: Option<String>,
}

/// A file as it reads with some choices.
#[derive(Debug)]
pub struct Reading {
    /// The file.
    pub path: PathBuf,
    /// The file's first rows, if it is a table.
    pub preview: Option<TablePreview>,
    /// What the reader must know before it can go on.
    pub question: Option<Question>,
    /// A table that does not read as it stands may yet read with other choices.
    pub opened: Result<Opened, String>,
    /// What the edge table and the vertex table do not have in common, a line each.
    pub unmatched: Vec<String>,
    /// The names of the other tables in its folder.
    pub siblings: Vec<String>,
}

/// A file that is about to be opened. It is read again whenever a choice changes.
pub struct Import {
    /// The table as it was last read.
    pub reading: Reading,
    /// The person's choices.
    pub choices: ImportChoices,
    pub(crate) rereading: Option<Task<Reading>>,
}

impl Import {
    /// Whether `reading` is about to be replaced.
    pub fn is_reading(&self) -> bool {
        self.rereading.is_some()
    }

    pub(crate) fn poll(&mut self) {
        let Some(outcome) = self.rereading.as_ref().and_then(Task::poll) else { return };
        self.rereading = None;
        match outcome {
            Ok(reading) => self.reading = reading,
            Err(error) => {
                (self.reading.opened, self.reading.question) = (Err(format!("{error:#}")), None)
            }
        }
    }
}

fn is_spreadsheet(path: &Path) -> bool {
    matches!(Format::of_path(path), Some(Format::Csv | Format::Tsv | Format::Workbook))
}

impl Reading {
    pub(crate) fn of(
        files: &dyn FileSystem,
        path: PathBuf,
        ImportChoices { options, weight }: &ImportChoices,
    ) -> anyhow::Result<Self> {
        let (mut preview, mut question, mut unmatched) = (None, None, Vec::new());
        let mut opened = files.read_graph(&path, options).map_err(|error| {
            let text = format!("{error:#}");
            if let Ok(error) = error.downcast::<skein_formats::Error>() {
                (preview, question) = (error.preview.map(|it| *it), error.question.map(|it| *it));
            }
            text
        });
        if let Ok(Opened { document, preview: rows, .. }) = &mut opened {
            if let Some(column) =
                weight.as_ref().and_then(|it| document.edge_attributes().column(it))
            {
                let values = column.iter().map(|(id, value)| (id, Some(value.clone()))).collect();
                document.apply(&Edit::SetEdgeAttribute(key::WEIGHT.into(), values))?;
            }
            preview = rows.take();
            if let Some(listed) = preview.as_ref().and_then(|preview| preview.listed_vertices) {
                unmatched = compare(document, listed);
            }
        }
        let folder = preview.as_ref().map(|_| files.canonical(&path).with_file_name(""));
        let names =
            folder.into_iter().flat_map(|folder| files.list(&folder)).map(|entry| entry.name);
        let mut siblings: Vec<_> = names
            .filter(|name| is_spreadsheet(Path::new(name)) && *name != file_title(&path))
            .collect();
        siblings.sort_by_key(|name| name.to_lowercase());
        Ok(Self { path, preview, question, opened, unmatched, siblings })
    }

    /// Whether the person sees the file before it opens: an edge table from a spreadsheet, or any file in doubt.
    pub(crate) fn needs_choices(&self) -> bool {
        let has_edges = self.preview.as_ref().is_some_and(|it| it.kind == Some(TableKind::Edges));
        self.question.is_some() || has_edges && is_spreadsheet(&self.path)
    }

    pub(crate) fn into_opened(self) -> anyhow::Result<Opened> {
        self.opened.map_err(|cause| anyhow!(cause))
    }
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
