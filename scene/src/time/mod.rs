//! Graphs that change over time.
//!
//! Time is held in attributes like any other, in Gephi's notation, so that a table can show it and
//! every format can carry it.
//!
//! | Attribute | Holds |
//! |---|---|
//! | `timeset` | An element's [`Life`]. One that has none always lives |
//! | `X over time` | The [`History`] of its attribute `X` |
//! | `trajectory` | Where a layout has put a vertex at each time |
//!
//! The lens's [`Window`] says which times are shown. The [edit that moves
//! it](crate::Document::window_edit) also gives each `X` its value of that time, so all that reads
//! an attribute follows the window without knowing of it.

mod columns;
mod history;
mod interval;
mod life;
mod living;
mod moment;
mod notation;
mod sliding;
#[cfg(test)]
mod tests;
mod timeline;
mod trajectory;
mod window;

pub use self::history::History;
pub use self::interval::Interval;
pub use self::life::Life;
pub use self::moment::{Clock, DateOrder, TimeError, Zone};
pub use self::notation::Groups;
pub(crate) use self::timeline::TimelineCache;
pub use self::timeline::{Lives, Timeline};
pub use self::window::Window;
use crate::value::{Value, key};

const OVER_TIME: &str = " over time";

/// The name of the attribute that holds this one's history.
pub fn history_name(attribute: &str) -> String {
    format!("{attribute}{OVER_TIME}")
}

/// The attribute whose history one of this name holds, if it is such a name.
pub fn history_subject(name: &str) -> Option<&str> {
    name.strip_suffix(OVER_TIME).filter(|it| *it != key::TIMESET && !it.ends_with(OVER_TIME))
}

/// Checks that a value is a life or a history, if its attribute is to hold one.
pub fn check(attribute: &str, value: &Value) -> Result<(), TimeError> {
    match attribute {
        key::TIMESET => Life::of(value).map(drop),
        _ if history_subject(attribute).is_some() => History::of(value).map(drop),
        _ => Ok(()),
    }
}
