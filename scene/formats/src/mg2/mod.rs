//! GLuskap's MG2, as far as it is known from another program that reads and writes it.

mod read;
mod write;

pub use read::{detect, read};
pub use write::write;
