//! Arithmetic and comparison.

use std::cmp::Ordering;

use skein_scene::{MAX_VALUE_BYTES, Value, ValueError};

use crate::error::show;

/// A value, none, or why the operands do not suit.
pub type Outcome = Result<Option<Value>, String>;

/// An operator on two values that are there.
pub type Operator = fn(&Value, &Value) -> Outcome;

/// What is not finite, such as `1 / 0`, is no value.
pub fn real(number: f64) -> Option<Value> {
    number.is_finite().then_some(Value::Real(number))
}

pub fn need_number(value: &Value) -> Result<f64, String> {
    value.as_number().ok_or_else(|| match value {
        Value::Text(_) => format!("{} is text, and number(…) would read it", show(value)),
        _ => format!("{} is no number", show(value)),
    })
}

pub fn need_bool(value: &Value) -> Result<bool, String> {
    match value {
        Value::Bool(flag) => Ok(*flag),
        _ => Err(format!("{} is neither true nor false", show(value))),
    }
}

pub fn text(text: String) -> Outcome {
    if text.len() > MAX_VALUE_BYTES {
        return Err(ValueError::TooLong.to_string());
    }
    Ok(Some(Value::Text(text.into())))
}

/// Whole numbers stay whole, unless the result does not fit 64 bits.
fn arithmetic(
    [left, right]: [&Value; 2],
    on_whole: fn(i64, i64) -> Option<i64>,
    on_real: fn(f64, f64) -> f64,
) -> Outcome {
    if let (&Value::Integer(left), &Value::Integer(right)) = (left, right)
        && let Some(whole) = on_whole(left, right)
    {
        return Ok(Some(Value::Integer(whole)));
    }
    Ok(real(on_real(need_number(left)?, need_number(right)?)))
}

pub fn add(left: &Value, right: &Value) -> Outcome {
    match (left, right) {
        (Value::Text(_), Value::Text(_)) => concatenate(left, right),
        _ => arithmetic([left, right], i64::checked_add, |a, b| a + b),
    }
}

pub fn subtract(left: &Value, right: &Value) -> Outcome {
    arithmetic([left, right], i64::checked_sub, |a, b| a - b)
}

pub fn multiply(left: &Value, right: &Value) -> Outcome {
    arithmetic([left, right], i64::checked_mul, |a, b| a * b)
}

pub fn divide(left: &Value, right: &Value) -> Outcome {
    arithmetic([left, right], |_, _| None, |a, b| a / b)
}

fn floor_quotient(a: i64, b: i64) -> Option<i64> {
    Some(a.checked_div(b)? - i64::from(a % b != 0 && (a < 0) != (b < 0)))
}

pub fn floor_divide(left: &Value, right: &Value) -> Outcome {
    arithmetic([left, right], floor_quotient, |a, b| (a / b).floor())
}

/// It has the sign of the divisor.
pub fn remainder(left: &Value, right: &Value) -> Outcome {
    let on_whole = |a: i64, b: i64| a.checked_sub(floor_quotient(a, b)?.checked_mul(b)?);
    arithmetic([left, right], on_whole, |a, b| a - (a / b).floor() * b)
}

pub fn power(left: &Value, right: &Value) -> Outcome {
    arithmetic([left, right], |a, b| a.checked_pow(b.try_into().ok()?), f64::powf)
}

pub fn concatenate(left: &Value, right: &Value) -> Outcome {
    text(format!("{left}{right}"))
}

/// Whether one text is part of another.
pub fn is_in(part: &Value, whole: &Value) -> Outcome {
    match part.as_text().zip(whole.as_text()) {
        Some((part, whole)) => Ok(Some(Value::Bool(whole.contains(part)))),
        None => Err(format!("{} and {} are not both text", show(part), show(whole))),
    }
}

pub fn order(left: &Value, right: &Value) -> Result<Ordering, String> {
    let numbers = || left.as_number()?.partial_cmp(&right.as_number()?);
    match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => Ok(left.cmp(right)),
        (Value::Text(left), Value::Text(right)) => Ok(left.cmp(right)),
        (Value::Bool(left), Value::Bool(right)) => Ok(left.cmp(right)),
        _ => numbers().ok_or_else(|| {
            format!("{} and {} cannot be compared, as their types differ", show(left), show(right))
        }),
    }
}

pub fn compare(left: &Value, right: &Value, holds: fn(Ordering) -> bool) -> Outcome {
    Ok(Some(Value::Bool(holds(order(left, right)?))))
}
