//! Finding fonts, and shaping text in any script.
//!
//! The screen and every kind of picture take their fonts from here, so they show the same letters.

mod face;
mod shaping;

pub use self::face::{Face, families};
pub use self::shaping::{Glyph, Line, Run};
