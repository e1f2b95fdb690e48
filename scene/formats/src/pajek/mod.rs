//! Pajek's networks (`.net`), and the partitions and vectors of its projects (`.paj`).

mod colors;
mod page;
mod read;
mod time;
mod write;

pub use self::read::{detect, read};
pub use self::write::write;
