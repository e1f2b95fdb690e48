//! Interaction techniques: input frames in, edits and feedback out.
//!
//! There is no clock, GPU or device in here, and a plug-in is limited by fuel. An [`Interaction`] is one person's hands at work on a
//! [`Drawing`](skein_view::Drawing), which others may share. It is given each input frame and each
//! [`Action`], and from the same start the same sequence gives the same document, bit for bit.

mod action;
mod approach;
mod drag;
mod event;
mod feedback;
mod gestures;
mod hands;
mod hold;
mod interaction;
mod menu;
mod playing;
mod pointing;
mod props;
mod selection;
mod settings;
pub mod stored;
mod sweep;
pub mod technique;
#[cfg(test)]
mod tests;
mod travel;
mod travel_state;
mod workspace;

pub use action::{Action, Explore, Go, MenuPage, Time};
pub use event::{Event, Notice, Refusal, Request};
pub use feedback::{Feedback, HandRay};
pub use interaction::{Interaction, Start};
pub use menu::{Choice, Menu, MenuItem};
pub use selection::Selection;
pub use settings::{Axis, Flying, Pointer, PointerProfile, Settings, Source};
pub use workspace::Workspace;
