//! Reads TOML tables so that each mistake knows its place in the file.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};

use glam::{DQuat, DVec3};
use skein_space::Pose;
use toml_edit::{Item, TableLike, Value};

/// A cause, and the offset in the text at which it lies.
pub(super) struct RigError {
    pub offset: Option<usize>,
    pub cause: String,
}

pub(super) type RigResult<T> = Result<T, RigError>;

/// A value, or what it should have been: the end of the sentence "`key` must be …".
pub(super) type ValueResult<T> = Result<T, String>;

/// A reader of one table of the rig file.
#[derive(Clone)]
pub(super) struct TableReader<'a> {
    table: &'a dyn TableLike,
    /// How messages name the table.
    title: String,
    offset: Option<usize>,
}

impl<'a> TableReader<'a> {
    pub fn new(table: &'a dyn TableLike, title: String, span: Option<Range<usize>>) -> Self {
        Self { table, title, offset: span.map(|span| span.start) }
    }

    pub fn titled(&self, title: String) -> Self {
        Self { title, ..self.clone() }
    }

    /// Refuses other keys. It comes first, so that a misspelt key is not reported as a missing one.
    pub fn allow(&self, keys: &[&str]) -> RigResult<()> {
        let Some((key, _)) = self.table.iter().find(|(key, _)| !keys.contains(key)) else {
            return Ok(());
        };
        let (title, keys) = (&self.title, keys.join(", "));
        Err(self.error_at(key, format!("unknown key `{key}` in {title}; its keys are {keys}")))
    }

    /// A mistake at `key`, or at the table's heading if it lacks that key.
    pub fn error_at(&self, key: &str, cause: impl Display) -> RigError {
        let span = self.table.key(key).and_then(|key| key.span());
        RigError { offset: span.map(|span| span.start).or(self.offset), cause: cause.to_string() }
    }

    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    pub fn has_value(&self, key: &str) -> bool {
        self.table.get(key).is_some_and(|item| !item.is_table_like())
    }

    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Value) -> ValueResult<T>,
    ) -> RigResult<Option<T>> {
        let Some(item) = self.table.get(key) else { return Ok(None) };
        let table = Value::InlineTable(Default::default());
        match read(item.as_value().unwrap_or(&table)) {
            Ok(value) => Ok(Some(value)),
            Err(expected) => Err(self.error_at(key, format!("`{key}` must be {expected}"))),
        }
    }

    pub fn required<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Value) -> ValueResult<T>,
    ) -> RigResult<T> {
        let lack = || self.error_at(key, format!("{} lacks `{key}`", self.title));
        self.optional(key, read)?.ok_or_else(lack)
    }

    /// The table under `key`, which may have only these `keys`.
    pub fn table(&self, key: &str, keys: &[&str]) -> RigResult<Option<Self>> {
        let Some(item) = self.table.get(key) else { return Ok(None) };
        let table = item.as_table_like().ok_or_else(|| {
            self.error_at(
                key,
                format!("`{key}` must be one table, with the keys {}", keys.join(", ")),
            )
        })?;
        let offset = self.error_at(key, "").offset;
        let fields = Self { table, title: format!("`{key}`"), offset };
        fields.allow(keys)?;
        Ok(Some(fields))
    }

    /// The list of tables under `key`, in either of TOML's spellings.
    pub fn tables(&self, key: &str) -> RigResult<Vec<Self>> {
        let fields = |table: &'a dyn TableLike, span| Self::new(table, format!("[[{key}]]"), span);
        let tables = match self.table.get(key) {
            None => Some(Vec::new()),
            Some(Item::ArrayOfTables(tables)) => {
                Some(tables.iter().map(|table| fields(table, table.span())).collect())
            }
            Some(Item::Value(Value::Array(values))) => values
                .iter()
                .map(|value| Some(fields(value.as_inline_table()?, value.span())))
                .collect(),
            Some(_) => None,
        };
        tables.ok_or_else(|| {
            self.error_at(
                key,
                format!("each {key} needs the heading [[{key}]], in double brackets"),
            )
        })
    }

    /// The `position` and `orientation` of this table, each the identity's if absent.
    pub fn pose(&self) -> RigResult<Pose> {
        Ok(Pose {
            position: self.optional("position", point)?.unwrap_or_default(),
            orientation: self.optional("orientation", rotation)?.unwrap_or_default(),
        })
    }
}

pub(super) fn flag(value: &Value) -> ValueResult<bool> {
    value.as_bool().ok_or_else(|| "true or false, without quotes".into())
}

pub(super) fn text(value: &Value) -> ValueResult<String> {
    let text = value.as_str().filter(|text| !text.trim().is_empty());
    text.map(str::to_owned).ok_or_else(|| "some text in quotes".into())
}

pub(super) fn number(value: &Value) -> ValueResult<f64> {
    let number = value.as_float().or(value.as_integer().map(|integer_in| integer_in as f64));
    number.filter(|number| number.is_finite()).ok_or_else(|| "a finite number".into())
}

/// A number in `range`, whose `unit` the message names.
pub(super) fn number_in(
    range: RangeInclusive<f64>,
    unit: &str,
) -> impl Fn(&Value) -> ValueResult<f64> {
    move |value| {
        let expected = || format!("a number from {} to {}{unit}", range.start(), range.end());
        number(value).ok().filter(|number| range.contains(number)).ok_or_else(expected)
    }
}

pub(super) fn integer_in<T>(range: RangeInclusive<T>) -> impl Fn(&Value) -> ValueResult<T>
where
    T: TryFrom<i64> + PartialOrd + Display,
{
    move |value| {
        let expected = || format!("a whole number from {} to {}", range.start(), range.end());
        let integer_in = value.as_integer().and_then(|integer_in| T::try_from(integer_in).ok());
        integer_in.filter(|integer_in| range.contains(integer_in)).ok_or_else(expected)
    }
}

/// A list of exactly `N` values.
pub(super) fn list<T, const N: usize>(
    read: impl Fn(&Value) -> ValueResult<T>,
) -> impl Fn(&Value) -> ValueResult<[T; N]> {
    move |value| {
        let values = value.as_array().ok_or_else(|| format!("a list of {N} values in brackets"))?;
        let values: ValueResult<Vec<T>> = values.iter().map(&read).collect();
        let values = values.map_err(|each| format!("a list of {N} values, each {each}"))?;
        values.try_into().map_err(|all: Vec<T>| format!("a list of {N} values, not {}", all.len()))
    }
}

pub(super) fn point(value: &Value) -> ValueResult<DVec3> {
    list(number)(value).map(DVec3::from_array)
}

fn rotation(value: &Value) -> ValueResult<DQuat> {
    let pose = Pose::checked(DVec3::ZERO, DQuat::from_array(list(number)(value)?));
    pose.map(|pose| pose.orientation).ok_or_else(|| "a quaternion [x, y, z, w], not zero".into())
}

/// A parser that accepts one of these names.
pub(super) fn choice<T: Copy>(choices: &[(&str, T)]) -> impl Fn(&Value) -> ValueResult<T> {
    move |value| {
        let given = value.as_str();
        let found = choices.iter().find(|(name, _)| given == Some(name));
        found.map(|&(_, choice)| choice).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| format!("{name:?}")).collect();
            let given = given.map(|given| format!(", not {given:?}")).unwrap_or_default();
            format!("one of {}{given}", names.join(", "))
        })
    }
}

/// `HOST:PORT`, with an IPv6 host in brackets.
pub(super) fn endpoint(text: &str) -> Option<String> {
    let (host, port) = text.rsplit_once(':')?;
    let is_host = !host.is_empty() && !host.contains(char::is_whitespace);
    (is_host && port.parse::<u16>().is_ok()).then(|| text.to_owned())
}
