//! Typed attributes, stored by column.

use std::collections::BTreeMap;
use std::fmt;

use triomphe::Arc;

use crate::column::SparseColumn;
use crate::id::Id;
use crate::value::{Kind, Value, key};

/// One attribute of all vertices, or of all edges.
pub type Column<I> = SparseColumn<I, Value>;

impl<I: Id> Column<I> {
    /// The narrowest type that holds every value: a mix of numbers is real, any other mix is text.
    /// A [`NaN` or its like](Value::is_non_finite) among numbers counts as a real number.
    pub fn kind(&self) -> Kind {
        let (values, is_number) =
            (self.iter().map(|(_, value)| value), |value: &Value| value.as_number().is_some());
        if values.clone().all(|value| is_number(value) || value.is_non_finite())
            && values.clone().any(Value::is_non_finite)
            && values.clone().any(is_number)
        {
            return Kind::Real;
        }
        let join = |left, right| match (left, right) {
            _ if left == right => left,
            (Kind::Integer | Kind::Real, Kind::Integer | Kind::Real) => Kind::Real,
            _ => Kind::Text,
        };
        values.map(Value::kind).reduce(join).unwrap_or(Kind::Text)
    }
}

/// The attributes of all vertices, or of all edges. No column is empty.
#[derive(Clone)]
pub struct Attributes<I>(Arc<BTreeMap<Box<str>, Column<I>>>);

impl<I: Id> Attributes<I> {
    /// The column of this name.
    pub fn column(&self, name: &str) -> Option<&Column<I>> {
        self.0.get(name)
    }

    /// Every column, by name.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = (&str, &Column<I>)> {
        self.0.iter().map(|(name, column)| (&**name, column))
    }

    /// One element's value of one attribute.
    pub fn get(&self, id: I, name: &str) -> Option<&Value> {
        self.column(name)?.get(id)
    }

    /// The column of this name, or else the first whose name differs from it only in case.
    pub fn column_in_any_case(&self, name: &str) -> Option<(&str, &Column<I>)> {
        let exact = self.0.get_key_value(name).map(|(name, column)| (&**name, column));
        exact.or_else(|| self.columns().find(|(own, _)| own.eq_ignore_ascii_case(name)))
    }

    /// What an element is called on screen: its `label`, or else its `name`.
    pub fn label(&self, id: I) -> Option<&Value> {
        key::LABELS.iter().find_map(|name| self.get(id, name))
    }

    /// One element's attributes, by name. This looks in every column.
    pub fn row(&self, id: I) -> impl Iterator<Item = (&str, &Value)> {
        self.columns().filter_map(move |(name, column)| Some((name, column.get(id)?)))
    }

    /// A copy of one element's [`row`](Self::row).
    pub fn owned_row(&self, id: I) -> Vec<(Box<str>, Value)> {
        self.row(id).map(|(name, value)| (name.into(), value.clone())).collect()
    }

    /// Sets or clears a value, and returns the one that was there.
    pub(crate) fn set(&mut self, id: I, name: &str, value: Option<Value>) -> Option<Value> {
        let columns = Arc::make_mut(&mut self.0);
        let Some(column) = columns.get_mut(name) else {
            return columns
                .entry(value.is_some().then_some(name)?.into())
                .or_default()
                .set(id, value);
        };
        let old = column.set(id, value);
        if column.is_empty() {
            columns.remove(name);
        }
        old
    }

    /// Removes and returns all of one element's attributes.
    pub(crate) fn take_row(&mut self, id: I) -> Vec<(Box<str>, Value)> {
        let mut row = Vec::new();
        Arc::make_mut(&mut self.0).retain(|name, column| {
            row.extend(column.set(id, None).map(|value| (name.clone(), value)));
            !column.is_empty()
        });
        row
    }
}

impl<I> Default for Attributes<I> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<I: Id> PartialEq for Attributes<I> {
    fn eq(&self, other: &Self) -> bool {
        *self.0 == *other.0
    }
}

impl<I: Id + fmt::Debug> fmt::Debug for Attributes<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::id::VertexId;

    fn with(values: &[(u32, &str, Value)]) -> Attributes<VertexId> {
        let mut attributes = Attributes::default();
        for (id, name, value) in values {
            attributes.set(VertexId(*id), name, Some(value.clone()));
        }
        attributes
    }

    #[test]
    fn a_nan_among_numbers_leaves_a_column_numeric() {
        for (first, second, kind) in [
            (Value::Integer(1), "NaN".into(), Kind::Real),
            (Value::Real(1.5), "-Infinity".into(), Kind::Real),
            (Value::Real(1.5), Value::Json("null".into()), Kind::Real),
            (Value::Integer(1), "many".into(), Kind::Text),
            ("Nan".into(), "inf".into(), Kind::Text),
        ] {
            assert_eq!(
                with(&[(0, "a", first), (1, "a", second)]).column("a").unwrap().kind(),
                kind
            );
        }
    }

    #[test]
    fn a_name_stands_in_for_a_missing_label() {
        let attributes =
            with(&[(0, "name", "n".into()), (0, "label", "l".into()), (1, "Name", "m".into())]);
        let labels = [0, 1, 2].map(|id| attributes.label(VertexId(id)).and_then(Value::as_text));
        assert_eq!(labels, [Some("l"), Some("m"), None]);
    }
}
