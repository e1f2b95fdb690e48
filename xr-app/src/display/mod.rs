//! Displays: each supplies the GPU, the targets and a list of eye views.

pub mod desktop;
pub mod film;
pub mod image;
pub mod tiles;
pub mod wall;
