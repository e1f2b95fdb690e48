//! Walking JSON as slices of its text, so that no tree is built and every fault has a place.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;
use skein_scene::{MAX_VALUE_BYTES, Value, ValueError};

use crate::error::{Fault, Parsed, fail};
use crate::sink::{Row, Sink};
use crate::{limits, values};

/// The most bytes that JSON spells one byte of text with, as in `\u001b`.
const ESCAPE_BYTES: usize = 6;

/// A file's outermost value, whose syntax has been checked throughout.
pub enum Top<'a> {
    Object(Members<'a>),
    List(&'a str),
}

/// Checks a file's syntax and gives it to `graph`. Python's bare `NaN` and `Infinity` become text.
pub fn read(
    text: &str,
    sink: &mut Sink,
    graph: impl FnOnce(Top<'_>, &mut Sink) -> Parsed,
) -> Parsed {
    // The parser takes a byte for each level, which only matters in a very large file.
    if text.len() > limits::LEGACY_TEXT_BYTES {
        let mut depth = 0_usize;
        for (_, byte) in outside_strings(text) {
            depth = (depth + usize::from(matches!(byte, b'[' | b'{')))
                .saturating_sub(usize::from(matches!(byte, b']' | b'}')));
            if depth > MAX_VALUE_BYTES {
                fail!(text, "{}", ValueError::TooDeep);
            }
        }
    }
    let fault = match Top::of(text) {
        Ok(top) => return graph(top, sink),
        Err(fault) => fault,
    };
    if non_finite(text).next().is_none() {
        return Err(fault);
    }
    sink.charge(4 * text.len() as u64)?;
    let mended = quote_non_finite(text);
    Top::of(&mended)
        .and_then(|top| graph(top, sink))
        .map_err(|fault| fault.on_same_line(&mended, text))
}

impl<'a> Top<'a> {
    fn of(text: &'a str) -> Parsed<Self> {
        match text.trim_start() {
            list if list.starts_with('[') => parse::<IgnoredAny>(text).map(|_| Self::List(list)),
            _ => Members::of(text, "a graph").map(Self::Object),
        }
    }

    pub fn object(self) -> Parsed<Members<'a>> {
        match self {
            Self::Object(members) => Ok(members),
            Self::List(json) => fail!(json, "a graph must be a JSON object"),
        }
    }
}

/// The first of these keys that the object at the start of a text has, and the text after its colon.
/// The text may be cut short, and no value after that key is parsed.
pub fn first_key<'a>(text: &'a str, keys: &[&str]) -> Option<(&'a str, &'a str)> {
    let mut rest = text.trim_start().strip_prefix('{')?;
    loop {
        let key = take_value(&mut rest)?.trim_matches('"');
        rest = rest.trim_start().strip_prefix(':')?.trim_start();
        if keys.contains(&key) {
            return Some((key, rest));
        }
        take_value(&mut rest)?;
        rest = rest.trim_start().strip_prefix(',')?;
    }
}

fn take_value<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let mut values = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>();
    let value = values.next()?.ok()?.get();
    *rest = &rest[values.byte_offset()..];
    Some(value)
}

/// An object's keys, and the JSON of their values.
pub struct Members<'a>(pub Vec<(Cow<'a, str>, &'a str)>);

impl<'a> Members<'a> {
    /// The members of `json`, which is `what` the message calls it if it is no object.
    pub fn of(json: &'a str, what: &str) -> Parsed<Self> {
        if !json.trim_start().starts_with('{') {
            fail!(json, "{what} must be a JSON object");
        }
        parse(json)
    }

    /// Removes a key, and gives its last value.
    pub fn take(&mut self, key: &str) -> Option<&'a str> {
        self.0.extract_if(.., |(name, _)| name == key).last().map(|(_, json)| json)
    }

    /// Removes a key if its value is true or false.
    pub fn take_flag(&mut self, key: &str) -> Option<bool> {
        let flags = self.0.extract_if(.., |it| it.0 == key && matches!(it.1, "true" | "false"));
        flags.last().map(|(_, json)| json == "true")
    }

    /// Removes a key that must be there. `what` is what the message calls the object.
    pub fn require(&mut self, key: &str, what: &str) -> Parsed<&'a str> {
        self.take(key).ok_or_else(|| Fault::new(format_args!("this {what} has no \"{key}\"")))
    }

    /// Removes a key if its value is a finite number, in quotes or not.
    pub fn take_number(&mut self, key: &str) -> Option<f64> {
        values::real(self.get(key)?.trim_matches('"'))
            .inspect(|_| self.0.retain(|(name, _)| name != key))
    }

    /// The remaining members, as attributes.
    pub fn into_row(self) -> Parsed<Row<'a>> {
        self.0.into_iter().map(|(key, json)| Ok((key, value(json)?))).collect()
    }

    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().rfind(|(name, _)| name == key).map(|&(_, json)| json)
    }
}

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        struct Key<'a>(#[serde(borrow)] Cow<'a, str>);
        struct Collect;
        impl<'a> Visitor<'a> for Collect {
            type Value = Members<'a>;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Members<'a>, A::Error> {
                let mut members = Vec::new();
                while let Some((Key(key), value)) = map.next_entry::<_, &RawValue>()? {
                    members.push((key, value.get()));
                    if members.len() > limits::COLUMNS {
                        return Err(A::Error::custom(format_args!(
                            "an object has more keys than the limit of {}",
                            limits::COLUMNS
                        )));
                    }
                }
                Ok(Members(members))
            }
        }
        deserializer.deserialize_map(Collect)
    }
}

pub fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> Parsed<T> {
    serde_json::from_str(json).map_err(|error| {
        let lines = json.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = match message.rsplit_once(" at line ") {
            _ if error.is_eof() => "the JSON ends too soon, so the file is cut short",
            Some((cause, _)) => cause,
            None => &message,
        };
        Fault::at(&json[json.floor_char_boundary(offset)..], cause)
    })
}

/// The JSON of each item of a list whose syntax has been checked. `what` is what the message calls
/// it if it is no list.
pub fn items<'a>(
    json: &'a str,
    what: &str,
) -> Parsed<impl Iterator<Item = &'a str> + Clone + use<'a>> {
    let Some(mut rest) = json.strip_prefix('[') else { fail!(json, "{what} must be a list") };
    Ok(std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        rest = rest.strip_prefix(',').unwrap_or(rest);
        if rest.starts_with(']') { None } else { take_value(&mut rest) }
    }))
}

/// An id as text. NetworkX writes a tuple as a list, whose spacing means nothing.
pub fn id(json: &str) -> Parsed<Cow<'_, str>> {
    match json {
        "null" => fail!(json, "an id cannot be null"),
        _ if json.starts_with(['[', '{']) => {
            skein_scene::check_name(json)?;
            Ok(parse::<serde_json::Value>(json)?.to_string().into())
        }
        _ => text(json),
    }
}

/// The text of a string, or any other value as it is written.
pub fn text(json: &str) -> Parsed<Cow<'_, str>> {
    if json.len() > ESCAPE_BYTES * MAX_VALUE_BYTES + 2 {
        fail!(json, "{}", ValueError::TooLong);
    }
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if inner.contains('\\') => parse(json).map(Cow::Owned),
        inner => Ok(inner.unwrap_or(json).into()),
    }
}

pub fn value(json: &str) -> Parsed<Value> {
    Ok(match json {
        "true" | "false" => Value::Bool(json == "true"),
        _ if json.starts_with('"') => Value::Text(text(json)?.into()),
        _ if let Some(number) = values::number(limits::check_value(json)?) => number,
        _ => Value::Json(json.into()),
    })
}

/// Each bare `NaN` and `Infinity`, with its offset.
fn non_finite(json: &str) -> impl Iterator<Item = (usize, &'static str)> {
    outside_strings(json).filter(|(_, byte)| matches!(byte, b'N' | b'I')).filter_map(
        |(offset, _)| {
            let word =
                ["NaN", "Infinity"].into_iter().find(|word| json[offset..].starts_with(word))?;
            Some(if json[..offset].ends_with('-') && word != "NaN" {
                (offset - 1, "-Infinity")
            } else {
                (offset, word)
            })
        },
    )
}

fn quote_non_finite(json: &str) -> String {
    let (mut mended, mut copied) = (String::new(), 0);
    for (offset, word) in non_finite(json) {
        if let Some(before) = json.get(copied..offset) {
            mended.extend([before, "\"", word, "\""]);
            copied = offset + word.len();
        }
    }
    mended + &json[copied..]
}

fn outside_strings(json: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut inside, mut escaped) = (false, false);
    json.bytes().enumerate().filter(move |&(_, byte)| {
        inside ^= byte == b'"' && !escaped;
        escaped = inside && byte == b'\\' && !escaped;
        !inside
    })
}
