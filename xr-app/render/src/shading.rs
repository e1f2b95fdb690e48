//! The two ways to shade a picture, and their anti-aliasing.

use skein_view::figure;

/// How many samples a pixel has. Every Vulkan device has both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Samples {
    /// No anti-aliasing.
    One = 1,
    /// MSAA.
    Four = 4,
}

/// How a renderer shades.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shading {
    /// With light, texture and fog.
    Lit,
    /// Only vertices and edges, on black, in flat colours: for measuring pictures.
    Bare,
}

impl Shading {
    /// The anti-aliasing that suits the shading. A bare picture has none, so that its colours are exact.
    pub fn samples(self) -> Samples {
        if self == Self::Lit { Samples::Four } else { Samples::One }
    }

    pub(crate) fn neutral_share(self) -> f64 {
        if self == Self::Lit { figure::EDGE_NEUTRAL_SHARE } else { 1.0 }
    }
}
