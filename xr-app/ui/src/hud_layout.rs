//! What a display tells the overlay of itself.

use skein_space::{Pose, Screen};

/// Where the HUD goes, and what the display adds to it.
#[derive(Clone, Debug, PartialEq)]
pub struct HudLayout {
    /// The HUD lies in this rectangle.
    pub screen: Screen,
    /// Metres for each point of the HUD's text.
    pub point_size: f64,
    /// The head that the HUD is seen from.
    pub head: Pose,
    /// Whether the picture surrounds the person. There is then room beside the HUD, the hands are
    /// seen as controllers, and a vignette eases motion.
    pub is_immersed: bool,
    /// Whether each eye has a picture of its own.
    pub is_stereo: bool,
    /// The line in the top right corner that names the keys to start with.
    pub key_hint: Option<&'static str>,
    /// Lines that stay for as long as something is wrong.
    pub warnings: Vec<String>,
}

impl HudLayout {
    /// For a screen that has no keyboard, and nothing to warn of.
    pub fn plain(screen: Screen, point_size: f64, head: Pose, is_stereo: bool) -> Self {
        let (is_immersed, key_hint, warnings) = Default::default();
        Self { screen, point_size, head, is_immersed, is_stereo, key_hint, warnings }
    }
}
