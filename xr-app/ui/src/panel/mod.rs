//! The panel: one set of `egui` widgets, docked in a window, on a wall, or held in the other hand.
//!
//! It needs no GPU, so a recording of bare hands can work it with no display. It only reads a
//! viewer, and what it wants done leaves as commands.

mod chrome;
mod keyboard;
mod page_context;
mod pages;
mod picture;
mod placement;
mod pointer;
mod slider_edit;
mod state;
#[cfg(test)]
mod tests;
mod trace;
mod widgets;

pub use self::picture::PanelPicture;
pub use self::placement::{Dock, PanelPlacement};
pub use self::state::Panel;
