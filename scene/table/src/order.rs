//! Sorting rows.

use std::cmp::Ordering;

use skein_scene::Value;

use crate::field::Field;
use crate::table::{Row, Table};

/// Numbers go by value, even those that are spelled as text, and come before other text.
enum SortKey {
    Number(f64),
    Text(Box<str>),
}

impl SortKey {
    fn of(value: Value) -> Self {
        match (value.to_number(), value) {
            (Some(number), _) => Self::Number(number),
            (None, Value::Text(text) | Value::Json(text)) => Self::Text(text),
            (None, other) => Self::Text(other.to_string().into()),
        }
    }

    fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Number(_), Self::Text(_)) => Ordering::Less,
            (Self::Text(_), Self::Number(_)) => Ordering::Greater,
        }
    }
}

impl Table<'_> {
    /// Sorts rows by a field. Equal ones keep their order, and those without a value come last.
    pub fn sort(self, rows: &mut [Row], by: &Field, is_descending: bool) {
        let keyed = rows.iter().map(|&row| (self.value(row, by).map(SortKey::of), row));
        let mut keyed = Vec::from_iter(keyed);
        keyed.sort_by(|(a, _), (b, _)| match (a, b) {
            (Some(a), Some(b)) if is_descending => b.compare(a),
            (Some(a), Some(b)) => a.compare(b),
            _ => a.is_none().cmp(&b.is_none()),
        });
        for (place, (_, row)) in rows.iter_mut().zip(keyed) {
            *place = row;
        }
    }
}
