//! Between Rust's types and the values of attributes and parameters.

use crate::Value;

/// A type that a parameter or an answer can be read as.
pub trait FromValue: Sized {
    /// `None` if the value is of another type, or does not fit.
    fn from_value(value: Value) -> Option<Self>;
}

impl Value {
    /// The number, if it is one.
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            _ => None,
        }
    }
}

macro_rules! whole_numbers {
    ($($whole:ty),*) => {$(
        impl FromValue for $whole {
            fn from_value(value: Value) -> Option<Self> {
                if let Value::Integer(number) = value { Self::try_from(number).ok() } else { None }
            }
        }

        impl From<$whole> for Value {
            fn from(number: $whole) -> Self {
                Self::Integer(number as i64)
            }
        }
    )*};
}
whole_numbers!(i32, i64, u32, usize);

impl FromValue for bool {
    fn from_value(value: Value) -> Option<Self> {
        if let Value::Boolean(value) = value { Some(value) } else { None }
    }
}

impl FromValue for f64 {
    fn from_value(value: Value) -> Option<Self> {
        value.as_number()
    }
}

impl FromValue for String {
    fn from_value(value: Value) -> Option<Self> {
        if let Value::Text(text) = value { Some(text) } else { None }
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Real(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}
