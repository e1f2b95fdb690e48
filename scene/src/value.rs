//! The values of attributes, and their limits.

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
    /// The solid that a vertex is drawn as.
    pub const SHAPE: &str = "shape";
    /// `true` if layouts must leave a vertex where it is.
    pub const PINNED: &str = "pinned";
    /// The strength of an edge.
    pub const WEIGHT: &str = "weight";
    /// The number of a vertex's community. The levels inside those have this name with `_level_2` and so on.
    pub const COMMUNITY: &str = "community";
    /// How much an edge matters to the picture. When not all can be drawn, the highest are.
    pub const BACKBONE: &str = "backbone";
    /// A round PNG, as a `data:` address, that a vertex shows.
    pub const THUMBNAIL: &str = "thumbnail";
    /// When a vertex or an edge is there.
    pub const TIMESET: &str = "timeset";
    /// Where a vertex is at each time.
    pub const TRAJECTORY: &str = "trajectory";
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

impl Kind {
    /// The narrowest type that holds every value: a mix of numbers is real, any other mix is text.
    pub fn of<'a>(values: impl Iterator<Item = &'a Value>) -> Self {
        let join = |left, right| match (left, right) {
            _ if left == right => left,
            (Self::Integer | Self::Real, Self::Integer | Self::Real) => Self::Real,
            _ => Self::Text,
        };
        values.map(Value::kind).reduce(join).unwrap_or(Self::Text)
    }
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

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
