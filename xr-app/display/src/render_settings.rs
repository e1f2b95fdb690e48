//! How a live picture is drawn.

use std::time::Duration;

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
    /// The time from one frame to the next that the user wants, in place of the display's own.
    pub target_period: Option<Duration>,
}

impl RenderSettings {
    /// How long the GPU may take for a frame on a display of this nominal `period`, if there is a limit.
    pub(crate) fn budget(&self, period: Duration) -> Option<Duration> {
        self.adapts.then(|| self.target_period.unwrap_or(period))
    }
}
