//! Numbers, truth values, points and names, as the text formats spell them.

use std::borrow::Cow;

use skein_scene::{Color, DrawingPoint, Value};
use skein_view::figure::Shape;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::{Parsed, fail, quote};

/// The attribute of a vertex that names the group that it lies in.
pub const PARENT: &str = "parent";
/// Goes before the name of an attribute that would be taken for part of the file's structure.
const ESCAPE: &str = "attribute:";

/// The name that an attribute has in a file, where it may be `reserved` for something else.
pub fn escape_name(name: &str, reserved: bool) -> Cow<'_, str> {
    if reserved || name.starts_with(ESCAPE) {
        format!("{ESCAPE}{name}").into()
    } else {
        name.into()
    }
}

pub fn unescape_name(name: &str) -> &str {
    name.strip_prefix(ESCAPE).unwrap_or(name)
}

/// A name that people typed, in the one form of it that Unicode calls composed (NFC). An `é` is one
/// character on some systems, and an `e` with an accent after it on others.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// A finite number.
pub fn real(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// A finite number, or a fault that says `what` it should have been.
pub fn expect_real(text: &str, what: &str) -> Parsed<f64> {
    let Some(number) = real(text) else {
        fail!(text, "{what} must be a finite number, not {}", quote(text));
    };
    Ok(number)
}

/// A whole number from 0, or a fault that says `what` it should have been.
pub fn expect_count(text: &str, what: &str) -> Parsed<u64> {
    match text.parse() {
        Ok(count) => Ok(count),
        Err(_) if is_digits(text) => fail!(text, "{what}, {}, passes every limit", quote(text)),
        Err(_) => fail!(text, "{what} must be a whole number, not {}", quote(text)),
    }
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// An integer or a real number. A whole number too long for 64 bits is neither: it would be rounded.
pub fn number(text: &str) -> Option<Value> {
    let text = text.trim();
    match text.parse() {
        Ok(integer) => Some(Value::Integer(integer)),
        Err(_) if is_digits(text.trim_start_matches(['-', '+'])) => None,
        Err(_) => real(text).map(Value::Real),
    }
}

/// As [`number`], in a format without types, where `007` and `+4912345` are codes.
pub fn untyped_number(text: &str) -> Option<Value> {
    let padded = matches!(text.trim_start_matches('-').as_bytes(), [b'0', b'0'..=b'9', ..]);
    let dialled = text.len() > 7 && text.strip_prefix('+').is_some_and(is_digits);
    if padded || dialled { None } else { number(text) }
}

pub fn boolean(text: &str) -> Option<bool> {
    let is = |word| text.trim().eq_ignore_ascii_case(word);
    (is("true") || is("false")).then(|| is("true"))
}

/// A value of a type that GraphML, GEXF or Tulip declares, or `None` if the text is not one.
pub fn typed(text: &str, kind: &str) -> Option<Value> {
    match kind {
        "boolean" | "bool" => match text.trim() {
            "0" => Some(false),
            "1" => Some(true),
            word => boolean(word),
        }
        .map(Value::Bool),
        "int" | "integer" | "long" | "short" | "byte" | "biginteger" => number(text),
        "float" | "double" | "bigdecimal" | "metric" => real(text).map(Value::Real),
        _ => Some(text.into()),
    }
}

/// Removes an edge's attribute `directed` if it is true or false, and gives it.
pub fn take_direction(row: &mut Vec<(Cow<'_, str>, Value)>) -> Option<bool> {
    let flags =
        row.extract_if(.., |(name, value)| name == "directed" && matches!(value, Value::Bool(_)));
    flags.last().map(|(_, value)| value == Value::Bool(true))
}

/// A value as JSON.
pub fn json(value: &Value) -> String {
    value.as_text().map_or_else(|| value.to_string(), |it| serde_json::Value::from(it).to_string())
}

pub fn json_list(items: impl Iterator<Item = Value>) -> String {
    format!("[{}]", items.map(|item| json(&item)).collect::<Vec<_>>().join(","))
}

/// `[[x, y, z], …]`, where `z` may be missing, or OGDF's `x y x y …`.
pub fn as_points(value: &Value) -> Option<Vec<DrawingPoint>> {
    let (Value::Json(text) | Value::Text(text)) = value else { return None };
    if let Ok(points) = serde_json::from_str::<Vec<Vec<f64>>>(text) {
        return points.iter().map(|numbers| point(numbers)).collect();
    }
    let numbers: Vec<_> = text.split_whitespace().map(real).collect::<Option<_>>()?;
    numbers.chunks(2).map(point).collect()
}

/// The point with two or three coordinates.
pub fn point(coordinates: &[f64]) -> Option<DrawingPoint> {
    match *coordinates {
        [x, y] => Some(DrawingPoint::new(x, y, 0.0)),
        [x, y, z] => Some(DrawingPoint::new(x, y, z)),
        _ => None,
    }
}

/// A point of a drawing whose Y runs down the page, the right way up.
pub fn from_y_down(x: f64, y: f64) -> DrawingPoint {
    DrawingPoint::new(x, 0.0 - y, 0.0)
}

pub fn color(color: Color) -> Value {
    Value::Text(color.to_string().into())
}

/// The solid that looks like a flat drawing's outline of this name, if it is not the sphere.
pub fn shape_for_outline(outline: &str) -> Option<&'static str> {
    Some(match outline.to_ascii_lowercase().as_str() {
        "rectangle" | "roundrectangle" | "rectangle3d" | "rect" | "box" => "box",
        "square" => "cube",
        "triangle" => "cone",
        "diamond" | "rhomb" => "octahedron",
        "hexagon" => "icosahedron",
        "pentagon" | "octagon" => "dodecahedron",
        other => return Shape::parse(other).map(Shape::name),
    })
}

/// Undoes the backslashes that C and Python put before quotes, backslashes and line ends.
pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut plain, mut rest) = (String::new(), text.chars());
    while let Some(c) = rest.next() {
        match (c == '\\').then(|| rest.next()).flatten() {
            None => plain.push(c),
            Some('n') => plain.push('\n'),
            Some('t') => plain.push('\t'),
            Some(mark @ ('\\' | '"' | '\'')) => plain.push(mark),
            Some(other) => plain.extend([c, other]),
        }
    }
    plain.into()
}

/// The colour with these levels of red, green and blue, each from 0 to `full`.
pub fn color_of(levels: [f64; 3], full: f64) -> Value {
    let [red, green, blue] = levels.map(|level| (level / full * 255.0).round() as u8);
    color(Color([red, green, blue, 255]))
}
