//! Values as a person types them, and from one type to another.

use skein_scene::{Kind, Value};

/// The types that a column can be given, each with its name.
pub const TYPES: [(Kind, &str); 4] = [
    (Kind::Text, "text"),
    (Kind::Integer, "integer"),
    (Kind::Real, "real"),
    (Kind::Bool, "boolean"),
];

/// Every whole number up to this one is also a real number, exactly.
const MAX_EXACT: u64 = 1 << f64::MANTISSA_DIGITS;

pub(crate) fn type_name(kind: Kind) -> &'static str {
    TYPES.iter().find(|it| it.0 == kind).map_or("JSON", |it| it.1)
}

/// The number that a text spells, unless it is a whole one that 64 bits would round.
pub(crate) fn number(text: &str) -> Option<Value> {
    let text = text.trim();
    let is_whole = text.trim_start_matches(['-', '+']).bytes().all(|byte| byte.is_ascii_digit());
    match is_whole {
        true => text.parse().ok().map(Value::Integer),
        false => text.parse().ok().filter(|it: &f64| it.is_finite()).map(Value::Real),
    }
}

fn boolean(text: &str) -> Option<Value> {
    text.trim().to_ascii_lowercase().parse().ok().map(Value::Bool)
}

/// Whether digits are a code, such as `007`, which as a number would lose its zeros.
fn is_padded(text: &str) -> bool {
    matches!(text.trim().trim_start_matches('-').as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// What a text means in a column of some type, or with `None` in one that has no type yet.
pub(crate) fn parse(text: &str, kind: Option<Kind>) -> Option<Value> {
    match kind {
        None if is_padded(text) => Some(text.into()),
        None => number(text).or_else(|| boolean(text)).or_else(|| Some(text.into())),
        Some(Kind::Text) => Some(text.into()),
        Some(Kind::Bool) => boolean(text),
        Some(Kind::Integer) => number(text),
        Some(Kind::Real) => number(text).map(|it| convert(&it, Kind::Real).unwrap_or(it)),
        Some(Kind::Json) => serde_json::from_str::<&serde_json::value::RawValue>(text)
            .ok()
            .map(|json| Value::Json(json.get().into())),
    }
}

/// The same value in another type, unless something of it would be lost.
pub(crate) fn convert(value: &Value, to: Kind) -> Option<Value> {
    match (value, to) {
        _ if value.kind() == to => Some(value.clone()),
        (_, Kind::Text) => Some(Value::Text(value.to_string().into())),
        (_, Kind::Real) if value.is_non_finite() => Some(value.clone()),
        (Value::Text(text), _) if is_padded(text) => None,
        (Value::Text(text), _) => convert(&number(text).or_else(|| boolean(text))?, to),
        (&Value::Bool(flag), _) => convert(&Value::Integer(flag.into()), to),
        (&Value::Integer(whole), Kind::Real) => {
            (whole.unsigned_abs() <= MAX_EXACT).then_some(Value::Real(whole as f64))
        }
        (&Value::Integer(whole @ (0 | 1)), Kind::Bool) => Some(Value::Bool(whole == 1)),
        (&Value::Real(real), _) if real.fract() == 0.0 && real.abs() <= MAX_EXACT as f64 => {
            convert(&Value::Integer(real as i64), to)
        }
        _ => None,
    }
}

/// Whether two values say the same, as `2` and `2.0` do.
pub(crate) fn is_same(first: &Value, second: &Value) -> bool {
    first == second || convert(first, second.kind()).as_ref() == Some(second)
}
