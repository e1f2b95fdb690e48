//! The functions that a formula can call.

use skein_scene::{Kind, Value};

use super::operators::{self, Outcome, need_number, real, text};
use crate::types;

/// The names, for a message.
pub const NAMES: &str = "abs, ceil, coalesce, exp, floor, len, log, log10, log2, lower, max, mean, \
                         min, missing, number, pow, replace, round, sqrt, sum, text, trim and upper";

/// A function of values that are all there.
pub type Function = fn(&[Value]) -> Outcome;

/// The function of this name that takes so many arguments.
pub fn of_row(name: &str, arguments: usize) -> Option<Function> {
    Some(match (name, arguments) {
        ("sqrt", 1) => |it| Ok(real(need_number(&it[0])?.sqrt())),
        ("exp", 1) => |it| Ok(real(need_number(&it[0])?.exp())),
        ("log", 1) => |it| Ok(real(need_number(&it[0])?.ln())),
        ("log2", 1) => |it| Ok(real(need_number(&it[0])?.log2())),
        ("log10", 1) => |it| Ok(real(need_number(&it[0])?.log10())),
        ("pow", 2) => |it| operators::power(&it[0], &it[1]),
        ("floor", 1) => |it| whole(&it[0], f64::floor),
        ("ceil", 1) => |it| whole(&it[0], f64::ceil),
        ("round", 1) => |it| whole(&it[0], f64::round),
        ("round", 2) => |it| {
            let factor = 10_f64.powf(need_number(&it[1])?);
            Ok(real((need_number(&it[0])? * factor).round() / factor))
        },
        ("abs", 1) => |it| {
            let sign = if need_number(&it[0])? < 0.0 { -1 } else { 1 };
            operators::multiply(&it[0], &Value::Integer(sign))
        },
        ("min", 2..) => |it| numbers(it).map(least),
        ("max", 2..) => |it| numbers(it).map(greatest),
        ("number", 1) => |it| {
            Ok(match &it[0] {
                Value::Text(text) => types::number(text),
                Value::Bool(flag) => Some(Value::Integer((*flag).into())),
                number => Some(number.clone()),
            })
        },
        ("text", 1) => |it| text(it[0].to_string()),
        ("lower", 1) => |it| text(it[0].to_string().to_lowercase()),
        ("upper", 1) => |it| text(it[0].to_string().to_uppercase()),
        ("trim", 1) => |it| text(it[0].to_string().trim().into()),
        ("len", 1) => |it| Ok(Some(Value::Integer(it[0].to_string().chars().count() as i64))),
        ("replace", 3) => replace,
        _ => return None,
    })
}

/// The function of this name that makes one number of all the rows' numbers.
pub fn of_column(name: &str) -> Option<fn(Vec<Value>) -> Option<Value>> {
    Some(match name {
        "sum" => sum,
        "mean" => mean,
        "min" => least,
        "max" => greatest,
        _ => return None,
    })
}

pub fn numbers(values: &[Value]) -> Result<Vec<Value>, String> {
    values.iter().map(|value| need_number(value).map(|_| value.clone())).collect()
}

pub fn sum(numbers: Vec<Value>) -> Option<Value> {
    numbers.iter().try_fold(Value::Integer(0), |sum, number| operators::add(&sum, number).ok()?)
}

pub fn mean(numbers: Vec<Value>) -> Option<Value> {
    let count = numbers.len() as f64;
    real(sum(numbers)?.as_number()? / count)
}

pub fn least(numbers: Vec<Value>) -> Option<Value> {
    numbers.into_iter().min_by(by_size)
}

pub fn greatest(numbers: Vec<Value>) -> Option<Value> {
    numbers.into_iter().max_by(by_size)
}

fn by_size(left: &Value, right: &Value) -> std::cmp::Ordering {
    operators::order(left, right).unwrap_or(std::cmp::Ordering::Equal)
}

fn whole(number: &Value, round: fn(f64) -> f64) -> Outcome {
    if number.kind() == Kind::Integer {
        return Ok(Some(number.clone()));
    }
    let rounded = Value::Real(round(need_number(number)?));
    Ok(types::convert(&rounded, Kind::Integer).or(Some(rounded)))
}

fn replace(arguments: &[Value]) -> Outcome {
    let [within, old, new] = [0, 1, 2].map(|index| arguments[index].to_string());
    // The result's length is checked before memory is taken for it.
    if within.matches(&old).count().saturating_mul(new.len()) > skein_scene::MAX_VALUE_BYTES {
        return Err(skein_scene::ValueError::TooLong.to_string());
    }
    text(within.replace(&old, &new))
}
