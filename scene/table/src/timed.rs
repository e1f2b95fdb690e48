//! The columns that hold time: lives, and the histories of other columns.

use skein_scene::time::{self, Life};
use skein_scene::{Edit, Value, key};

use crate::error::{Error, Result, quote, refuse};
use crate::table::{Row, Table};

/// Whether a column holds lives or histories.
pub fn holds_time(column: &str) -> bool {
    column == key::TIMESET || time::history_subject(column).is_some()
}

impl Table<'_> {
    /// Fails if a cell has a history, which would write over it when the time window next moves.
    pub(crate) fn check_timeless(self, row: Row, column: &str, history: &str) -> Result<()> {
        if self.get(row, history).is_some() {
            let (column, row, history) = (quote(column), self.describe(row), quote(history));
            refuse!("{column} of {row} changes over time; edit or clear it in {history}");
        }
        Ok(())
    }

    /// Fails if a column holds time, and a value is not written as that is.
    pub(crate) fn check_time(self, row: Row, column: &str, value: &Value) -> Result<()> {
        time::check(column, value).map_err(|cause| self.bad_time(row, column, cause))
    }

    /// The edit that has the first row of each set live whenever any of the set does.
    pub(crate) fn unite_lives(self, sets: &[Vec<Row>]) -> Result<Edit> {
        let life = |&row: &Row| match self.get(row, key::TIMESET) {
            Some(value) => Life::of(value).map_err(|cause| self.bad_time(row, key::TIMESET, cause)),
            None => Ok(Life::union([])),
        };
        let united = sets.iter().map(|set| {
            let lives = set.iter().map(life).collect::<Result<Vec<_>>>()?;
            Ok((set[0], Life::union(lives).to_value()))
        });
        Ok(self.edit_of(key::TIMESET, united.collect::<Result<Vec<_>>>()?))
    }

    fn bad_time(self, row: Row, column: &str, cause: time::TimeError) -> Error {
        Error::Refused(format!("{} of {}: {cause}", quote(column), self.describe(row)))
    }
}
