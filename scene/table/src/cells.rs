//! Writing cells: one value for some rows, or a formula's.

use skein_scene::{Edit, Kind, Value, check_name, time};

use crate::error::{Error, Result, quote, refuse};
use crate::field::Field;
use crate::formula::Formula;
use crate::table::{Change, Row, Table};
use crate::{timed, types};

/// The most text that one request may make, in bytes.
const MAX_TEXT_BYTES: usize = 1 << 30;

impl Table<'_> {
    /// Gives rows the value that a person has typed, or with an empty text none. It is read as the
    /// column's type, so that `007` stays text among texts and a slip is refused among numbers.
    pub fn set(self, rows: &[Row], column: &str, text: &str) -> Result<Change> {
        let value = (!text.is_empty()).then(|| self.parse(column, text)).transpose()?;
        check_text(text.len().saturating_mul(rows.len()))?;
        let edit = self.write(column, rows.iter().map(|&row| (row, value.clone())).collect())?;
        let summary = match value {
            None => self.need_column(column).map(|()| format!("cleared {}", quote(column)))?,
            Some(_) => self.writing(column, "set"),
        };
        let summary = format!("{summary} for {}", self.counted(rows.len()));
        Ok(self.change("set value", summary, vec![edit]))
    }

    /// Gives each of these rows its value of a [`Formula`].
    pub fn compute(self, rows: &[Row], column: &str, formula: &str) -> Result<Change> {
        let (formula, mut bytes) = (Formula::parse(self, formula)?, 0);
        let cells = rows.iter().map(|&row| {
            let value = formula.value(row)?;
            bytes += value.as_ref().and_then(Value::as_text).map_or(0, str::len);
            check_text(bytes).map(|()| (row, value))
        });
        let cells = cells.collect::<Result<Vec<_>>>()?;
        let empty = Vec::from_iter(cells.iter().filter(|it| it.1.is_none()).map(|it| it.0));
        let warning = empty.first().map(|&first| {
            let (count, first) = (self.counted(empty.len()), self.describe(first));
            format!("the formula gives no value for {count}, such as {first}")
        });
        if let Some(warning) = warning.as_ref().filter(|_| empty.len() == rows.len()) {
            refuse!("{warning}, and so none at all");
        }
        let count = self.counted(rows.len() - empty.len());
        let summary = format!("{} for {count}", self.writing(column, "computed"));
        Ok(self
            .change("compute column", summary, vec![self.write(column, cells)?])
            .warning(warning))
    }

    /// The edit that writes these cells, if the column can take them.
    pub(crate) fn write(self, column: &str, cells: Vec<(Row, Option<Value>)>) -> Result<Edit> {
        if !self.has_column(column) {
            self.check_new_name(column)?;
        }
        let history = time::history_name(column);
        for (row, value) in cells.iter().filter(|it| self.get(it.0, column) != it.1.as_ref()) {
            self.check_timeless(*row, column, &history)?;
            if let Some(value) = value {
                value.check()?;
                self.check_time(*row, column, value)?;
            }
        }
        Ok(self.edit_of(column, cells))
    }

    /// Fails unless a column can be added under this name.
    pub fn check_new_name(self, column: &str) -> Result<()> {
        check_name(column)?;
        match Field::built_in(self.of, column) {
            _ if column.trim().is_empty() => refuse!("a column needs a name"),
            _ if self.has_column(column) => refuse!("there is a column {} already", quote(column)),
            // An analysis writes these too.
            None | Some(Field::Degree | Field::InDegree | Field::OutDegree) => Ok(()),
            Some(_) => refuse!("{} is part of the graph, and no name for a column", quote(column)),
        }
    }

    /// Says so if a column is new, since its name may be a slip.
    fn writing(self, column: &str, verb: &str) -> String {
        let verb = if self.has_column(column) { verb } else { "added the column" };
        format!("{verb} {}", quote(column))
    }

    fn parse(self, column: &str, text: &str) -> Result<Value> {
        let is_text = || self.cells(column).all(|(_, value)| value.kind() == Kind::Text);
        let kind = match self.kind(column) {
            _ if timed::holds_time(column) => None,
            // A column of mixed types has none to keep to.
            kind => kind.filter(|&kind| kind != Kind::Text || is_text()),
        };
        types::parse(text, kind).ok_or_else(|| {
            let (text, column, kind) =
                (quote(text), quote(column), kind.map_or("", types::type_name));
            Error::Refused(format!(
                "{text} does not fit {column}, whose type is {kind}; change the type to text first"
            ))
        })
    }
}

fn check_text(bytes: usize) -> Result<()> {
    if bytes > MAX_TEXT_BYTES {
        refuse!("the column would pass the limit of {} GiB of text", MAX_TEXT_BYTES >> 30);
    }
    Ok(())
}
