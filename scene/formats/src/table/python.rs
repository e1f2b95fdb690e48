//! The Python dictionary that NetworkX writes after an edge.

use skein_scene::{EdgeId, Value};

use crate::error::{Parsed, fail};
use crate::sink::Sink;
use crate::values;

/// Gives an edge the attributes in text like `{'weight': 3, 'color': 'red'}`.
pub fn read_dictionary(text: &str, id: EdgeId, sink: &mut Sink) -> Parsed {
    let Some(mut rest) = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) else {
        fail!(text, "this dictionary is not closed");
    };
    while !rest.trim().is_empty() {
        let (name, after) = split_item(rest, ':');
        let (value, after) = split_item(after, ',');
        let unwrapped = value.strip_prefix("np.").and_then(|call| call.split_once('('));
        let value = unwrapped.and_then(|(_, inner)| inner.strip_suffix(')')).unwrap_or(value);
        let typed = values::number(value).or(values::boolean(value).map(Value::Bool));
        let value = typed.unwrap_or_else(|| Value::Text(string(value).into()));
        sink.edge_value(id, &string(name), value)?;
        rest = after;
    }
    Ok(())
}

/// Splits at the first `end` that is outside all quotes and brackets.
fn split_item(text: &str, end: char) -> (&str, &str) {
    let (mut depth, mut open, mut escaped) = (0, None, false);
    for (offset, c) in text.char_indices() {
        match (open, c) {
            _ if std::mem::take(&mut escaped) => {}
            (Some(_), '\\') => escaped = true,
            (Some(mark), _) if mark == c => open = None,
            (None, '\'' | '"') => open = Some(c),
            (None, '[' | '(' | '{') => depth += 1,
            (None, ']' | ')' | '}') => depth -= 1,
            (None, _) if c == end && depth == 0 => {
                return (text[..offset].trim(), &text[offset + 1..]);
            }
            _ => {}
        }
    }
    (text.trim(), "")
}

fn string(literal: &str) -> String {
    let inner = ['\'', '"'].into_iter().find_map(|it| literal.strip_prefix(it)?.strip_suffix(it));
    inner.map_or_else(|| literal.to_owned(), |inner| values::unescape(inner).into_owned())
}
