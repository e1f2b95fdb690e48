//! Pictures and films in memory and in files, by the editor's own renderer.

pub mod export;
pub mod film;
pub mod image;
pub mod tiles;
