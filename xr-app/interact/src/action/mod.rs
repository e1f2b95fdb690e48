//! All that reaches the hands and is not an input frame, and carrying it out.

mod edits;
mod explore;
mod kinds;
mod pages;
mod run;

pub(crate) use self::edits::{new_edge, new_vertex};
pub use self::kinds::{Action, Explore, Go, MenuPage, Time};
