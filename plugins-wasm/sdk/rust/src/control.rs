//! Parameters, questions and messages.

use crate::host::control::{self as host, Level};
use crate::{FromValue, Rng, Value};

/// The value of a parameter that `plugin.toml` declares.
///
/// # Panics
/// If the parameter's default is of another type.
#[track_caller]
pub fn parameter<T: FromValue>(name: &str) -> T {
    let Some(value) = T::from_value(host::parameter(name)) else {
        panic!("the parameter {name} is not of the type {}", std::any::type_name::<T>())
    };
    value
}

/// A generator of random numbers, started from the run's seed. Make one, and keep it.
pub fn random() -> Rng {
    Rng::with_seed(host::seed())
}

/// Asks for a value. Where nobody can be asked, the answer is the setting `key`, or the `preset`.
///
/// # Panics
/// If the answer does not fit the type, as a negative number does not fit `usize`.
#[track_caller]
pub fn ask<T: FromValue + Into<Value>>(key: &str, prompt: &str, preset: T) -> T {
    let Some(answer) = T::from_value(host::ask(key, prompt, &preset.into(), &[])) else {
        panic!("the answer for {key} does not fit the type {}", std::any::type_name::<T>())
    };
    answer
}

/// Asks for a yes or a no.
pub fn confirm(key: &str, prompt: &str, preset: bool) -> bool {
    ask(key, prompt, preset)
}

/// Asks for one of the choices. The first is the preset.
pub fn choose(key: &str, prompt: &str, choices: &[impl AsRef<str>]) -> String {
    let choices: Vec<String> = choices.iter().map(|choice| choice.as_ref().into()).collect();
    let preset = choices.first().cloned().unwrap_or_default();
    String::from_value(host::ask(key, prompt, &preset.into(), &choices)).unwrap_or_default()
}

/// Logs something of passing interest, as `println!` does.
pub fn log(text: impl AsRef<str>) {
    host::log(Level::Note, text.as_ref());
}

/// Warns that something is not as the person would expect.
pub fn warn(text: impl AsRef<str>) {
    host::log(Level::Warning, text.as_ref());
}

/// Reports what the plug-in was run to find out. The command line prints it on standard output.
pub fn report(text: impl AsRef<str>) {
    host::log(Level::Finding, text.as_ref());
}

/// Says how much of the work is done, from 0 to 1.
pub fn progress(share: f64) {
    host::progress(share);
}

/// Whether to make a newer picture to [`show`](crate::Graph::show). So that no result can depend on
/// who is looking, the answer is always yes, except to the plug-ins that come with Skein.
pub fn watched() -> bool {
    host::watched()
}
