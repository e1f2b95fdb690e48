//! Interaction techniques: input frames in, edits and feedback out.
//!
//! There is no clock, GPU or device in here. An [`Interaction`] is given each input frame and each
//! [`Command`], and from the same start the same sequence gives the same document, bit for bit.

mod action;
mod command;
mod drag;
mod feedback;
mod gestures;
mod hands;
mod hold;
mod interaction;
mod menu;
mod pointing;
mod props;
mod selection;
mod settings;
mod sweep;
pub mod technique;
#[cfg(test)]
mod tests;
mod travel;
mod workspace;

pub use action::{Action, Explore, Page, Request};
pub use command::Command;
pub use feedback::{Beam, Feedback, Notice};
pub use interaction::{Event, Interaction};
pub use menu::{Item, Menu};
pub use selection::Selection;
pub use settings::{Axis, Flying, Pointer, Settings, Source};
pub use travel::Go;
pub use workspace::Workspace;
