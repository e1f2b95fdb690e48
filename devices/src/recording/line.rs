//! The meaning of one line of a recording.

use glam::{DQuat, DVec2, DVec3};
use serde_json::Value;
use skein_space::Pose;

use super::{RecordingEntry, VERSION};
use crate::{Hand, InputFrame};

/// JSON, in which a number that is not finite, as other programs write it, is read as null.
pub(super) fn json(line: &str) -> serde_json::Result<Value> {
    serde_json::from_str(line).or_else(|_| serde_json::from_str(&with_nulls(line)))
}

fn with_nulls(line: &str) -> String {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
    let (mut rest, mut result) = (line, String::with_capacity(line.len()));
    while let Some(first) = rest.chars().next() {
        let length = if first == '"' {
            let mut escaped = true;
            let end = rest.find(|c| {
                let ends = c == '"' && !escaped;
                escaped = c == '\\' && !escaped;
                ends
            });
            end.map_or(rest.len(), |end| end + 1)
        } else {
            rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()).max(first.len_utf8())
        };
        let token;
        (token, rest) = rest.split_at(length);
        let is_finite = token.parse().map_or(true, f64::is_finite);
        result.push_str(if is_finite { token } else { "null" });
    }
    result
}

/// Parses a line's JSON as an entry.
pub(super) fn entry(value: Value) -> Result<RecordingEntry, String> {
    if !value.is_object() {
        return Err("each line must be a JSON object, in braces".into());
    } else if let Some(time) = value.get("t") {
        return Ok(RecordingEntry::Frame(InputFrame {
            t: time.as_f64().ok_or("`t` must be a finite number of seconds")?,
            head: part(&value, "head", pose)?,
            dominant: part(&value, "dominant", hand)?,
            other: part(&value, "other", hand)?,
        }));
    }
    match value.get("skein").map(version) {
        None => Ok(RecordingEntry::Note(value)),
        Some(Some(1..=VERSION)) => Ok(RecordingEntry::Header(value)),
        Some(Some(0) | None) => Err("`skein` must be a version: a whole number from 1".into()),
        Some(Some(version)) => Err(format!(
            "this recording has version {version}, and this Skein reads up to version {VERSION}: \
             it needs a newer Skein"
        )),
    }
}

/// A tool that holds all numbers as floats writes the version as `1.0`.
fn version(value: &Value) -> Option<u64> {
    value.as_f64().filter(|number| number.fract() == 0.0).map(|number| number as u64)
}

fn part<T: Default>(
    frame: &Value,
    key: &str,
    read: fn(&Value) -> Result<T, String>,
) -> Result<T, String> {
    match &frame[key] {
        Value::Null => Ok(T::default()),
        part @ Value::Object(_) => read(part).map_err(|cause| format!("in `{key}`, {cause}")),
        _ => Err(format!("`{key}` must be an object, in braces")),
    }
}

fn pose(part: &Value) -> Result<Option<Pose>, String> {
    let position = numbers(part, "position")?.map_or(DVec3::NAN, DVec3::from_array);
    let orientation = numbers(part, "orientation")?.map_or(DQuat::IDENTITY, DQuat::from_array);
    Ok(Pose::checked(position, orientation))
}

fn hand(part: &Value) -> Result<Hand, String> {
    let button = |key: &str| match &part[key] {
        Value::Null => Ok(false),
        state => state.as_bool().ok_or_else(|| format!("`{key}` must be true or false")),
    };
    let axis = |axis: f64| if axis.is_nan() { 0.0 } else { axis.clamp(-1.0, 1.0) };
    Ok(Hand {
        pose: pose(part)?,
        select: button("select")?,
        cancel: button("cancel")?,
        menu: button("menu")?,
        grab: button("grab")?,
        stick: DVec2::from_array(numbers(part, "stick")?.unwrap_or([0.0; 2]).map(axis)),
    })
}

/// The list under `key`, with NaN for null.
fn numbers<const N: usize>(part: &Value, key: &str) -> Result<Option<[f64; N]>, String> {
    let number = |value: &Value| if value.is_null() { Some(f64::NAN) } else { value.as_f64() };
    let numbers = match part.get(key) {
        None => return Ok(None),
        Some(Value::Null) => Some([f64::NAN; N]),
        Some(list) => list
            .as_array()
            .and_then(|list| list.iter().map(number).collect::<Option<Vec<_>>>()?.try_into().ok()),
    };
    numbers.map(Some).ok_or_else(|| format!("`{key}` must be a list of {N} numbers"))
}
