//! GML's syntax: lists of keys and values.

use std::borrow::Cow;
use std::collections::BTreeMap;

use skein_scene::Value;

use crate::error::{Parsed, fail};
use crate::scan::{Scanner, decode_entities};
use crate::sink::Row;
use crate::{limits, values};

/// NetworkX puts this before a list of one item, to tell it from the item.
const LIST_MARK: &str = "_networkx_list_start";

/// The most memory that a byte of a list takes as items and then as values.
pub const BYTE_COST: u64 = 32;

pub enum Item<'a> {
    Word(&'a str),
    Text(&'a str),
    List(List<'a>),
}

#[derive(Default)]
pub struct List<'a>(pub Vec<(&'a str, Item<'a>)>);

pub fn scanner(text: &str) -> Scanner<'_> {
    Scanner::new(text, &["#"])
}

/// Whether `graph [` comes after at most a few other keys, such as `Creator`.
pub fn detect(text: &str) -> bool {
    let mut scanner = scanner(text);
    for _ in 0..8 {
        match key(&mut scanner, 0) {
            Ok(Some("graph")) => return scanner.eat("["),
            Ok(Some(_)) if item(&mut scanner, 0).is_ok() => {}
            _ => break,
        }
    }
    false
}

/// The next key, or `None` once the list, or the file if `depth` is 0, has ended.
pub fn key<'a>(scanner: &mut Scanner<'a>, depth: usize) -> Parsed<Option<&'a str>> {
    match scanner.peek() {
        None if depth == 0 => Ok(None),
        Some(']') if depth > 0 => scanner.expect("]").map(|()| None),
        Some(first) if first.is_alphabetic() || first == '_' => Ok(Some(word(scanner))),
        _ => Err(scanner.unexpected(if depth > 0 { "a key or `]`" } else { "a key" })),
    }
}

fn word<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.take_while(|c| !c.is_whitespace() && !matches!(c, '[' | ']' | '"'))
}

pub fn item<'a>(scanner: &mut Scanner<'a>, depth: usize) -> Parsed<Item<'a>> {
    counted_item(scanner, depth, &mut 0)
}

/// `count` is how many items the outermost list has so far, at any depth.
fn counted_item<'a>(
    scanner: &mut Scanner<'a>,
    depth: usize,
    count: &mut usize,
) -> Parsed<Item<'a>> {
    match scanner.peek() {
        Some('[') => {
            let start = scanner.rest;
            limits::check_depth(depth, scanner.take(1))?;
            let mut list = List::default();
            while let Some(key) = key(scanner, depth + 1)? {
                *count += 1;
                limits::check_columns(*count, start)?;
                list.0.push((key, counted_item(scanner, depth + 1, count)?));
                if start.len() - scanner.rest.len() > limits::LINE_BYTES {
                    fail!(
                        start,
                        "this list is longer than the limit of {} MiB",
                        limits::LINE_BYTES >> 20
                    );
                }
            }
            Ok(Item::List(list))
        }
        Some('"') => limits::check_value(string(scanner)?).map(Item::Text),
        Some(']') | None => Err(scanner.unexpected("a value")),
        Some(_) => limits::check_value(word(scanner)).map(Item::Word),
    }
}

/// GML has no backslashes, so `"C:\"` is whole. Some programs write `\"` for a quote all the same.
fn string<'a>(scanner: &mut Scanner<'a>) -> Parsed<&'a str> {
    let start = scanner.rest;
    let Some(length) = start[1..].find('"') else {
        fail!(start, "this quotation mark is never closed");
    };
    if start[..=length].ends_with('\\') {
        let after = &start[length + 2..];
        let line = after[..after.floor_char_boundary(1000)].lines().next().unwrap_or_default();
        if (line.matches('"').count() - line.matches("\\\"").count()) % 2 == 1 {
            return scanner.quoted();
        }
    }
    Ok(&scanner.take(length + 2)[1..=length])
}

impl<'a> Item<'a> {
    /// A word or a string as text.
    pub fn text(&self) -> Option<Cow<'a, str>> {
        match *self {
            Self::Word(word) => Some(word.into()),
            Self::Text(text) if text.contains('"') => {
                Some(decode_entities(&text.replace("\\\"", "\"")).into_owned().into())
            }
            Self::Text(text) => Some(decode_entities(text)),
            Self::List(_) => None,
        }
    }

    fn value(&self) -> Value {
        match self {
            Self::Word(word) if let Some(number) = values::number(word) => number,
            Self::Word(word) if let Some(flag) = values::boolean(word) => Value::Bool(flag),
            Self::Word(_) | Self::Text(_) => Value::Text(self.text().unwrap_or_default().into()),
            Self::List(list) => {
                let member = |(key, value): (Cow<'_, str>, Value)| {
                    format!("{}:{}", serde_json::Value::from(key), values::json(&value))
                };
                let members: Vec<_> = list.row().into_iter().map(member).collect();
                Value::Json(format!("{{{}}}", members.join(",")).into())
            }
        }
    }
}

impl<'a> List<'a> {
    /// Removes the first item of this key.
    pub fn take(&mut self, key: &str) -> Option<Item<'a>> {
        let index = self.0.iter().position(|(own, _)| *own == key)?;
        Some(self.0.remove(index).1)
    }

    pub fn take_text(&mut self, key: &str) -> Option<Cow<'a, str>> {
        self.0.iter().find(|(own, _)| *own == key)?.1.text().inspect(|_| drop(self.take(key)))
    }

    pub fn take_number(&mut self, key: &str) -> Parsed<Option<f64>> {
        self.take_text(key).map(|text| values::expect_real(&text, key)).transpose()
    }

    /// Removes the first list of this key. If there is none, the result is empty.
    pub fn take_list(&mut self, key: &str) -> Self {
        let index = self.0.iter().position(|it| it.0 == key && matches!(it.1, Item::List(_)));
        match index.map(|index| self.0.remove(index).1) {
            Some(Item::List(list)) => list,
            _ => Self::default(),
        }
    }

    /// The list's items as attributes. A key that is repeated gives a list.
    pub fn row(&self) -> Row<'a> {
        let mut by_key = BTreeMap::<_, Vec<_>>::new();
        for (key, item) in &self.0 {
            by_key.entry(*key).or_default().push(item.value());
        }
        let join = |mut values: Vec<Value>| {
            if values.len() == 1 {
                return values.remove(0);
            }
            let items = values.into_iter().filter(|value| value.as_text() != Some(LIST_MARK));
            Value::Json(values::json_list(items).into())
        };
        by_key.into_iter().map(|(key, values)| (key.into(), join(values))).collect()
    }
}
