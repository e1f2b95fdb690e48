//! Walking JSON as slices of its text, so that no tree is built and every fault has a place.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use skein_scene::Value;

use crate::error::{Fault, Parsed, fail};
use crate::values;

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

/// The JSON of each item of a list, which is `what` the message calls it if it is none.
pub fn items<'a>(json: &'a str, what: &str) -> Parsed<Vec<&'a str>> {
    if !json.starts_with('[') {
        fail!(json, "{what} must be a list");
    }
    Ok(parse::<Vec<&RawValue>>(json)?.into_iter().map(RawValue::get).collect())
}

/// The text of a string, or any other value as it is written.
pub fn text(json: &str) -> Parsed<Cow<'_, str>> {
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if inner.contains('\\') => parse(json).map(Cow::Owned),
        inner => Ok(inner.unwrap_or(json).into()),
    }
}

pub fn value(json: &str) -> Parsed<Value> {
    Ok(match json {
        "true" | "false" => Value::Bool(json == "true"),
        _ if json.starts_with('"') => Value::Text(text(json)?.into()),
        _ if json.starts_with(['[', '{']) => Value::Json(json.into()),
        _ => values::number(json).unwrap_or_else(|| Value::Json(json.into())),
    })
}

/// The JSON with quotes around each bare `NaN` and `Infinity`, if it has any. Python writes them.
pub fn quote_non_finite(json: &str) -> Option<String> {
    let (mut mended, mut copied) = (String::new(), 0);
    for (offset, _) in outside_strings(json).filter(|(_, byte)| matches!(byte, b'N' | b'I' | b'-'))
    {
        let words = ["NaN", "Infinity", "-Infinity"];
        if let Some(word) = words.into_iter().find(|word| json[offset..].starts_with(word))
            && offset >= copied
        {
            mended.extend([&json[copied..offset], "\"", word, "\""]);
            copied = offset + word.len();
        }
    }
    (copied > 0).then(|| mended + &json[copied..])
}

fn outside_strings(json: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut inside, mut escaped) = (false, false);
    json.bytes().enumerate().filter(move |&(_, byte)| {
        inside ^= byte == b'"' && !escaped;
        escaped = inside && byte == b'\\' && !escaped;
        !inside
    })
}
