//! What a display tells the overlay of itself.

use egui::{Pos2, Rect, vec2};
use glam::DVec3;
use skein_devices::{Controller, HandJoints};
use skein_render::TriangleMesh;
use skein_space::{Pose, Quad, Screen};
use skein_view::figure::LegendCard;

/// The legend and the overview take this many points of a screen's right.
pub const SIDE_COLUMN: f32 = LegendCard::WIDTH + LegendCard::MARGIN;

/// Where the HUD goes, and what the display adds to it.
#[derive(Clone, Debug, PartialEq)]
pub struct HudLayout {
    /// The HUD lies in this rectangle.
    pub screen: Screen,
    /// The flat walls of a room, which all have labels. Without any, labels keep to the HUD's rectangle.
    pub walls: Vec<Screen>,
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
    /// How a study stands, if this is its operator's window.
    pub operator_status: Vec<String>,
    /// What the pointing hand holds.
    pub controller: Controller,
    /// Whether that is the left hand.
    pub points_left: bool,
    /// The hands that hold nothing.
    pub bare_hands: Vec<HandJoints>,
    /// The runtime's own models of the left and the right controller, and where they are.
    pub models: [Option<(TriangleMesh, Pose)>; 2],
    /// Whether the real room shows where nothing is drawn.
    pub shows_real_room: bool,
}

impl HudLayout {
    /// For a screen that has no keyboard, and nothing to warn of.
    pub fn plain(screen: Screen, point_size: f64, head: Pose, is_stereo: bool) -> Self {
        let (is_immersed, key_hint, warnings) = Default::default();
        let (controller, points_left, bare_hands, models, shows_real_room) = Default::default();
        Self {
            screen,
            walls: Vec::new(),
            point_size,
            head,
            is_immersed,
            is_stereo,
            key_hint,
            warnings,
            operator_status: Vec::new(),
            controller,
            points_left,
            bare_hands,
            models,
            shows_real_room,
        }
    }

    /// A prompt, with the names of this person's buttons.
    pub(crate) fn explain(&self, prompt: &str) -> String {
        self.controller.explain(self.points_left, prompt)
    }

    /// The HUD's plane.
    pub(crate) fn quad(&self) -> Quad {
        let size = self.screen.size();
        let corner = self.screen.centre() * Pose::at(DVec3::new(-size.x, size.y, 0.0) / 2.0);
        Quad { corner, point_size: self.point_size }
    }

    /// The part of it that is within the margins.
    pub(crate) fn area(&self) -> Rect {
        let points = (self.screen.size() / self.point_size).as_vec2();
        Rect::from_min_size(Pos2::ZERO, vec2(points.x, points.y)).shrink(LegendCard::MARGIN)
    }

    /// The legend and the overview stand at the right of this. A headset has room beside its HUD.
    pub(crate) fn side_column(&self) -> Rect {
        self.area().translate(vec2(if self.is_immersed { SIDE_COLUMN } else { 0.0 }, 0.0))
    }
}
