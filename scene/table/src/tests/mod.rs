mod edits;
mod formulas;
mod properties;

use skein_scene::{Document, Edit, Value};

use crate::{Change, Error, Field, Row, Table};

/// Applies a change, having checked that undoing it gives the same document.
#[track_caller]
fn apply(
    document: &mut Document,
    request: impl FnOnce(&Document) -> Result<Change, Error>,
) -> Change {
    let (before, change) = (document.clone(), request(document).unwrap());
    let undo = document.apply(&change.edit).unwrap();
    let mut undone = document.clone();
    undone.apply(&undo).unwrap();
    assert_eq!(undone, before);
    change
}

/// Writes a column's cells from the first row on, unchecked. `None` leaves one empty.
fn fill(
    document: &mut Document,
    of: fn(&Document) -> Table<'_>,
    column: &str,
    values: &[Option<Value>],
) {
    let edit: Edit = of(document).edit_of(column, (0..).zip(values.iter().cloned()));
    document.apply(&edit).unwrap();
}

fn vertices(document: &Document) -> Table<'_> {
    Table::vertices(document)
}

fn edges(document: &Document) -> Table<'_> {
    Table::edges(document)
}

fn all(table: Table<'_>) -> Vec<Row> {
    table.rows().collect()
}

/// Text is in quotes, and no value is a dash.
fn spell(value: Option<Value>) -> String {
    value.map_or("-".into(), |value| crate::error::show(&value))
}

fn column(table: Table<'_>, name: &str) -> String {
    let field = table.field(name).unwrap_or(Field::Attribute(name.into()));
    Vec::from_iter(table.rows().map(|row| spell(table.value(row, &field)))).join(" ")
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, Error>, phrase: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(phrase), "{message}");
}
