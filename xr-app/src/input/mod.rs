//! The mouse and the keyboard, as one more source of frames and commands.

pub mod keys;
pub mod mouse;
pub mod widgets;
