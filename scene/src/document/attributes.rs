//! Typed attributes, stored by column.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// The attributes that Skein itself acts on.
///
/// They are stored like any other, so a value that Skein cannot use, such as a `size` of
/// `"large"`, is kept and merely has no effect.
pub mod key {
    /// What a vertex or an edge is called on screen.
    pub const LABEL: &str = "label";
    /// The attributes that can be an element's label, of which the first that it has counts.
    pub const LABELS: [&str; 6] = [LABEL, "Label", "LABEL", "name", "Name", "NAME"];
    /// A CSS colour.
    pub const COLOR: &str = "color";
    /// The diameter of a vertex or of an edge's tube, in the drawing's units.
    pub const SIZE: &str = "size";
    /// A vertex's solid; see [`Shape`](crate::figure::Shape).
    pub const SHAPE: &str = "shape";
    /// `true` if layouts must leave a vertex where it is.
    pub const PINNED: &str = "pinned";
    /// The strength of an edge.
    pub const WEIGHT: &str = "weight";
}

/// The bytes of the longest text or JSON that an attribute may hold.
pub const MAX_VALUE_BYTES: usize = 16 << 20;
/// The bytes of the longest vertex id or attribute name.
pub const MAX_NAME_BYTES: usize = 1 << 20;
/// How deeply a JSON value may nest. Python's `json` module gives up at about twice this.
pub const MAX_JSON_DEPTH: usize = 500;

/// Why a document cannot hold a value or a name. Edits and file readers apply the same checks, so
/// whatever can be made can be saved and opened again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum ValueError {
    #[error("a number is not finite")]
    NotFinite,
    #[error("a value is longer than the limit of {} MiB", MAX_VALUE_BYTES >> 20)]
    TooLong,
    #[error("a value is nested deeper than the limit of {MAX_JSON_DEPTH} levels")]
    TooDeep,
    #[error("an id or a name is longer than the limit of {} MiB", MAX_NAME_BYTES >> 20)]
    NameTooLong,
}

/// Checks that a document can hold this vertex id or attribute name.
pub fn check_name(name: &str) -> Result<(), ValueError> {
    if name.len() > MAX_NAME_BYTES { Err(ValueError::NameTooLong) } else { Ok(()) }
}

/// The value of one attribute of one element.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Value {
    /// True or false.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// A finite number. A reader keeps `NaN` and `INF` as text, since JSON has neither.
    Real(f64),
    /// Any text.
    Text(Box<str>),
    /// Valid JSON that is none of the above, such as a list, kept as it was written.
    Json(Box<str>),
}

/// The type of a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "each is the type of the value of its name")]
pub enum Kind {
    Bool,
    Integer,
    Real,
    Text,
    Json,
}

impl Value {
    /// Its type.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Bool(_) => Kind::Bool,
            Self::Integer(_) => Kind::Integer,
            Self::Real(_) => Kind::Real,
            Self::Text(_) => Kind::Text,
            Self::Json(_) => Kind::Json,
        }
    }

    /// The number, if it is one.
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            _ => None,
        }
    }

    /// The number, if it is one or is text that spells a finite one, as a weight often is.
    pub fn to_number(&self) -> Option<f64> {
        let spelled = || self.as_text()?.trim().parse().ok().filter(|it: &f64| it.is_finite());
        self.as_number().or_else(spelled)
    }

    /// Whether it is what files have in place of a finite number: `NaN`, an infinity or `null`.
    pub fn is_non_finite(&self) -> bool {
        match self {
            Self::Text(text) => ["nan", "inf", "infinity"]
                .iter()
                .any(|word| text.strip_prefix('-').unwrap_or(text).eq_ignore_ascii_case(word)),
            Self::Json(json) => &**json == "null",
            _ => false,
        }
    }

    /// The text, if it is text.
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Checks that a document can hold this value.
    pub fn check(&self) -> Result<(), ValueError> {
        match self {
            Self::Real(number) if !number.is_finite() => Err(ValueError::NotFinite),
            Self::Text(text) | Self::Json(text) if text.len() > MAX_VALUE_BYTES => {
                Err(ValueError::TooLong)
            }
            Self::Json(json) if json_depth(json) > MAX_JSON_DEPTH => Err(ValueError::TooDeep),
            _ => Ok(()),
        }
    }
}

/// The deepest nesting of lists and objects in JSON text.
fn json_depth(json: &str) -> usize {
    let (mut depth, mut deepest, mut in_string) = (0_usize, 0, false);
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'\\', true) => drop(bytes.next()),
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// As a table's cell would show it. A real number keeps its decimal point.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => write!(formatter, "{value}"),
            Self::Integer(number) => write!(formatter, "{number}"),
            Self::Real(number) => write!(formatter, "{number:?}"),
            Self::Text(text) | Self::Json(text) => formatter.write_str(text),
        }
    }
}

/// One attribute of all vertices, or of all edges. It takes room only for those that have it.
#[derive(Clone, Debug, PartialEq)]
pub struct Column<I>(BTreeMap<I, Value>);

impl<I: Copy + Ord> Column<I> {
    /// The element's value, if it has one.
    pub fn get(&self, id: I) -> Option<&Value> {
        self.0.get(&id)
    }

    /// The elements that have a value, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (I, &Value)> {
        self.0.iter().map(|(&id, value)| (id, value))
    }

    /// The narrowest type that holds every value: a mix of numbers is real, any other mix is text.
    /// A [`NaN` or its like](Value::is_non_finite) among numbers counts as a real number.
    pub fn kind(&self) -> Kind {
        let is_number = |value: &Value| value.as_number().is_some();
        if self.0.values().all(|value| is_number(value) || value.is_non_finite())
            && self.0.values().any(Value::is_non_finite)
            && self.0.values().any(is_number)
        {
            return Kind::Real;
        }
        let join = |left, right| match (left, right) {
            _ if left == right => left,
            (Kind::Integer | Kind::Real, Kind::Integer | Kind::Real) => Kind::Real,
            _ => Kind::Text,
        };
        self.0.values().map(Value::kind).reduce(join).unwrap_or(Kind::Text)
    }
}

/// The attributes of all vertices, or of all edges. No column is empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Attributes<I>(BTreeMap<Box<str>, Column<I>>);

impl<I> Default for Attributes<I> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<I: Copy + Ord> Attributes<I> {
    /// The column of this name.
    pub fn column(&self, name: &str) -> Option<&Column<I>> {
        self.0.get(name)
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

    /// Every column, by name.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = (&str, &Column<I>)> {
        self.0.iter().map(|(name, column)| (&**name, column))
    }

    /// One element's value of one attribute.
    pub fn get(&self, id: I, name: &str) -> Option<&Value> {
        self.column(name)?.get(id)
    }

    /// One element's attributes, by name. This looks in every column.
    pub fn row(&self, id: I) -> impl Iterator<Item = (&str, &Value)> {
        self.columns().filter_map(move |(name, column)| Some((name, column.get(id)?)))
    }

    /// Sets or clears a value, and returns the one that was there.
    pub(crate) fn set(&mut self, id: I, name: &str, value: Option<Value>) -> Option<Value> {
        match (self.0.get_mut(name), value) {
            (Some(column), Some(value)) => column.0.insert(id, value),
            (Some(column), None) => {
                let old = column.0.remove(&id);
                if column.0.is_empty() {
                    self.0.remove(name);
                }
                old
            }
            (None, Some(value)) => {
                self.0.insert(name.into(), Column(BTreeMap::from([(id, value)])));
                None
            }
            (None, None) => None,
        }
    }

    /// Removes and returns all of one element's attributes.
    pub(crate) fn take_row(&mut self, id: I) -> Vec<(Box<str>, Value)> {
        let mut row = Vec::new();
        self.0.retain(|name, column| {
            row.extend(column.0.remove(&id).map(|value| (name.clone(), value)));
            !column.0.is_empty()
        });
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(values: &[(u32, &str, Value)]) -> Attributes<u32> {
        let mut attributes = Attributes::default();
        for (id, name, value) in values {
            attributes.set(*id, name, Some(value.clone()));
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
        let labels = [0, 1, 2].map(|id| attributes.label(id).and_then(Value::as_text));
        assert_eq!(labels, [Some("l"), Some("m"), None]);
    }
}
