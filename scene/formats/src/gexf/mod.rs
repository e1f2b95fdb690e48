//! GEXF 1.0 to 1.3, with its hierarchies and its `viz` extension. Time is not kept.

mod read;
mod time;
mod write;

pub use self::read::{detect, read};
pub use self::write::write;
