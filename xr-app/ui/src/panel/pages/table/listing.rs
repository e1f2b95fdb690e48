//! The order of the rows and the columns' histograms, which for a large table a thread works out.

use std::collections::BTreeMap;
use std::time::Duration;

use egui::Ui;
use skein_editor::services::Task;
use skein_scene::lens::Elements;
use skein_table::{Field, Histogram, Row, Table};

use super::rows;
use crate::panel::page_context::{self, DocumentState, PageContext};

/// So many cells are sorted or counted within a frame.
const MAX_QUICK_CELLS: usize = 8000;
/// How often a thread is asked whether it has finished.
const POLL: Duration = Duration::from_millis(30);

/// A field, and whether it is sorted from the greatest down.
pub type Order = Option<(Field, bool)>;

#[derive(Default)]
pub struct Listing {
    pub order: Order,
    /// The filters' counts are in the key so that the rows follow a brush, which is only a preview.
    rows: Derived<(DocumentState, [usize; 2], Order), Vec<Row>>,
    histograms: Derived<DocumentState, BTreeMap<String, Histogram>>,
}

/// A value that follows a key. It stays as it was while the next is worked out.
struct Derived<K, T> {
    value: T,
    /// What the value is for, or the task's will be.
    key: Option<K>,
    task: Option<Task<T>>,
}

impl<K, T: Default> Default for Derived<K, T> {
    fn default() -> Self {
        Self { value: T::default(), key: None, task: None }
    }
}

impl<K: PartialEq, T: Send + 'static> Derived<K, T> {
    /// One task runs at a time, so the keys that come and go meanwhile cost nothing.
    fn follow<W>(&mut self, cx: &PageContext<'_>, key: K, cells: usize, work: impl FnOnce() -> W)
    where
        W: FnOnce() -> T + Send + 'static,
    {
        if let Some(outcome) = self.task.as_ref().and_then(Task::poll) {
            self.task = None;
            match outcome {
                Ok(value) => self.value = value,
                Err(error) => tracing::error!("the table was not listed: {error:#}"),
            }
        }
        if self.task.is_some() || self.key.as_ref() == Some(&key) {
            return;
        }
        let work = work();
        self.key = Some(key);
        match cells {
            ..=MAX_QUICK_CELLS => self.value = work(),
            _ => self.task = Some(Task::spawn(&cx.view.services().executor, || Ok(work()))),
        }
    }
}

impl Listing {
    /// Some may have gone from the document since they were listed.
    pub fn rows(&self) -> &[Row] {
        &self.rows.value
    }

    /// Whether the rows are about to be replaced.
    pub fn is_behind(&self) -> bool {
        self.rows.task.is_some()
    }

    pub fn histogram(&self, field: &Field) -> Option<&Histogram> {
        matches!(field, Field::Degree | Field::Attribute(_))
            .then(|| self.histograms.value.get(field.name()))
            .flatten()
    }

    pub fn follow(&mut self, ui: &Ui, cx: &PageContext<'_>, of: Elements, fields: &[Field]) {
        self.order.take_if(|(field, _)| !fields.contains(field));
        let (slots, order) = (cx.document.slots()[of as usize], &self.order);
        let key = (cx.state(), cx.figure.resolved().filtered, order.clone());
        self.rows.follow(cx, key, slots, || {
            let (document, figure, order) = (cx.document.clone(), cx.figure.clone(), order.clone());
            move || {
                let table = Table { document: &document, of };
                let mut rows = rows::shown(table, &figure);
                if let Some((field, is_descending)) = order {
                    table.sort(&mut rows, &field, is_descending);
                }
                rows
            }
        });
        self.histograms.follow(cx, cx.state(), slots * fields.len(), || {
            // A filter by degree goes by the time window, and the column does not.
            let has_window = cx.document.lens().window.is_some();
            let filterable = fields.iter().filter(|field| match field {
                Field::Degree => !has_window,
                field => matches!(field, Field::Attribute(_)),
            });
            let names = Vec::from_iter(filterable.map(|field| field.name().to_owned()));
            let document = cx.document.clone();
            move || {
                let of_name =
                    |name: String| Some((page_context::histogram(&document, of, &name)?, name));
                names
                    .into_iter()
                    .filter_map(of_name)
                    .map(|(histogram, name)| (name, histogram))
                    .collect()
            }
        });
        if self.rows.task.is_some() || self.histograms.task.is_some() {
            ui.ctx().request_repaint_after(POLL);
        }
    }
}
