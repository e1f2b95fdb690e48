//! Displays: each supplies the GPU, the targets and a list of eye views.

mod click;
mod desk;
pub mod desktop;
pub mod film;
mod graphics;
pub mod image;
pub mod none;
pub mod tiles;
pub mod wall;
mod window_system;
pub mod windows;
