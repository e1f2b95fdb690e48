//! Displays: each supplies the GPU, the targets and a list of eye views.

mod click;
pub mod cluster;
mod comfort;
mod desk;
pub mod desktop;
mod detail;
pub mod director;
pub mod frame_loop;
pub mod graphics;
mod headset;
pub mod none;
mod room;
pub mod wall;
pub mod window_system;

use skein_render::Style;
use skein_space::StereoMode;

/// How a drawing is shown.
#[derive(Clone, Copy)]
pub struct Look {
    pub stereo: StereoMode,
    pub ipd: f64,
    pub style: Style,
    /// Whether detail gives way on a wall or in a headset when frames run late.
    pub adapts: bool,
}
