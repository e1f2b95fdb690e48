//! Displays: each supplies the GPU, the targets and a list of eye views.

mod click;
mod comfort;
mod desk;
pub mod desktop;
mod detail;
pub mod director;
pub mod film;
pub mod frame_loop;
pub mod graphics;
mod headset;
pub mod image;
pub mod none;
pub mod tiles;
pub mod wall;
pub mod window_system;
