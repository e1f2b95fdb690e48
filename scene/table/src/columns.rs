//! Renaming, retyping and deleting a column, with all that goes by it.

use skein_scene::lens::Keep;
use skein_scene::{Edit, Kind, Value, time, words};

use crate::error::{Result, quote, refuse, show};
use crate::table::{Change, Table};
use crate::{references, types};

impl Table<'_> {
    /// Gives a column another name. Its history, the lens's rules and the provenance follow it.
    pub fn rename_column(self, old: &str, new: &str) -> Result<Change> {
        self.need_column_or_history(old)?;
        let [old_history, new_history] = [old, new].map(time::history_name);
        if self.has_column(&new_history) {
            refuse!("{} would take {} for its history", quote(new), quote(&new_history));
        }
        let (mut edits, mut lens) = (Vec::new(), self.document.lens().clone());
        let mut provenance = self.document.provenance().clone();
        self.check_new_name(new)?;
        for (old, new) in [(old, new), (&old_history, &new_history)] {
            let cells = self.cells(old).map(|(row, value)| (row, Some(value.clone())));
            edits.extend([self.write(new, cells.collect())?, self.clearing(old)]);
            references::rename_column(&mut lens, self.of, old, Some(new));
            // The provenance does not say whether a name is the vertices' or the edges'.
            let is_only = !(Self::vertices(self.document).has_column(old)
                && Self::edges(self.document).has_column(old));
            if is_only && self.has_column(old) {
                provenance = provenance.renaming(old, new);
            }
        }
        edits.extend([self.document.lens_edit(&lens), Edit::SetProvenance(provenance)]);
        let summary = format!("renamed the column {} to {}", quote(old), quote(new));
        Ok(self.change("rename column", summary, edits))
    }

    /// Gives a column's values another type, unless any of them would not survive that.
    pub fn retype_column(self, column: &str, to: Kind) -> Result<Change> {
        self.need_column(column)?;
        let (name, type_name) = (quote(column), types::type_name(to));
        let cells = self.cells(column).map(|(row, value)| match types::convert(value, to) {
            Some(value) => Ok((row, Some(value))),
            None => {
                let lost = self.cells(column).filter(|it| types::convert(it.1, to).is_none());
                let count = words::counted(lost.count(), "value", "values");
                let (first, row) = (show(value), self.describe(row));
                refuse!(
                    "as {type_name}, {name} would lose {count}, the first being {first} of {row}"
                )
            }
        });
        let cells = self.write(column, cells.collect::<Result<_>>()?)?;

        let mut lens = self.document.lens().clone();
        lens.filters.retain_mut(|filter| match &mut filter.keep {
            _ if (filter.of, &*filter.by) != (self.of, column) => true,
            Keep::Between(_) => matches!(to, Kind::Integer | Kind::Real),
            Keep::Only(shown) | Keep::Except(shown) => {
                for text in shown {
                    let value = types::convert(&Value::from(&**text), to);
                    *text = value.map_or_else(|| text.clone(), |value| value.to_string());
                }
                true
            }
            Keep::OnlyVertices(_) | Keep::ExceptVertices(_) => true,
        });
        let warning = (lens.filters.len() < self.document.lens().filters.len())
            .then(|| format!("the filter by a range of {name} is gone, since that needs numbers"));
        let edits = vec![cells, self.document.lens_edit(&lens)];
        Ok(self.change("retype column", format!("made {name} {type_name}"), edits).warning(warning))
    }

    /// Deletes a column, with its history and the lens's rules that go by it.
    pub fn delete_column(self, column: &str) -> Result<Change> {
        self.need_column_or_history(column)?;
        let (history, mut lens) = (time::history_name(column), self.document.lens().clone());
        for name in [column, &history] {
            references::rename_column(&mut lens, self.of, name, None);
        }
        let warnings = [
            self.has_column(&history).then(|| format!("its history {} went too", quote(&history))),
            (lens != *self.document.lens())
                .then(|| format!("the styles and filters by {} went too", quote(column))),
        ];
        let edits =
            vec![self.clearing(column), self.clearing(&history), self.document.lens_edit(&lens)];
        let summary = format!("deleted the column {}", quote(column));
        Ok(self.change("delete column", summary, edits).warning(warnings.into_iter().flatten()))
    }

    /// A column that has a history is empty while the window is outside that.
    fn need_column_or_history(self, column: &str) -> Result<()> {
        if self.has_column(&time::history_name(column)) { Ok(()) } else { self.need_column(column) }
    }

    fn clearing(self, column: &str) -> Edit {
        self.edit_of(column, self.cells(column).map(|(row, _)| (row, None)))
    }
}
