//! What a person with tracked hands has about them: the palette, the lesson, the miniature and flying.
//!
//! Like the panel, these take a hand out of the input frame while it works them, and what they want
//! done leaves as commands. So a recording does not depend on them.

mod board;
mod lesson;
mod miniature;
mod palette;
mod picture;
mod state;
#[cfg(test)]
pub(crate) mod tests;

pub use self::picture::ToolsPicture;
pub use self::state::{ToolHands, Tools};
