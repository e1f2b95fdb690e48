//! The mouse and the keyboard, as one more source of frames and commands.

mod desk;
mod keys;
mod mouse;
mod viewport;

pub use self::desk::{DeskInput, WindowRequest};
pub use self::viewport::{Viewport, WindowRole};
