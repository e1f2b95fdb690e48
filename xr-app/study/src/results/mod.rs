//! The result files of a run.

mod columns;
mod folder;
mod forget;
mod restore;
pub(crate) mod run_record;
pub(crate) mod table;
pub(crate) mod throughput;
mod trace;

use std::collections::BTreeMap;

use glam::DVec3;

pub(crate) use self::columns::ResultFile;
pub(crate) use self::folder::create_private_folder;
pub use self::folder::{ParticipantFolder, StudyProgress};
pub use self::forget::Forgotten;
pub(crate) use self::trace::{Trace, TraceEntry};

/// A row for one of a participant's tables, with the recording of its trial if it has one.
pub struct ResultRecord {
    pub(crate) sheet: ResultFile,
    pub(crate) row: ResultRow,
    pub(crate) trace: Option<Box<Trace>>,
}

/// Cells by their columns' names, as they are written. A cell that is absent is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct ResultRow(pub BTreeMap<&'static str, String>);

impl ResultRow {
    /// Anyone's text.
    pub fn text(&mut self, column: &'static str, text: &str) {
        self.0.insert(column, table::escape_formula(text));
    }

    /// A count or a truth value.
    pub fn plain(&mut self, column: &'static str, value: impl ToString) {
        self.0.insert(column, value.to_string());
    }

    /// A measurement, to nine decimals. One that is not finite is left out.
    pub fn number(&mut self, column: &'static str, number: f64) {
        if number.is_finite() {
            self.plain(column, (number * 1e9).round() / 1e9 + 0.0);
        }
    }

    pub fn point(&mut self, columns: [&'static str; 3], point: DVec3) {
        columns.into_iter().zip(point.to_array()).for_each(|(column, it)| self.number(column, it));
    }
}
