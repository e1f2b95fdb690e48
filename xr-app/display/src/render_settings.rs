//! How a live picture is drawn.

use skein_render::Shading;
use skein_space::StereoMode;

/// How a drawing is shown, on whatever display.
#[derive(Clone, Copy, Debug)]
pub struct RenderSettings {
    /// How the two eyes' pictures are put together.
    pub stereo: StereoMode,
    /// The distance between the eyes, in metres.
    pub ipd: f64,
    /// Lit, or bare.
    pub shading: Shading,
    /// Whether detail gives way on a wall or in a headset when frames run late.
    pub adapts: bool,
}
