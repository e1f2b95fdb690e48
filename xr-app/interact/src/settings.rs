//! What, apart from the frames, decides what the hands do.

use crate::technique::Technique;
use glam::DVec3;
use serde::{Deserialize, Serialize};
use skein_space::{DrawingPoint, Screen};

/// A head that is turned from the home by less than these degrees only glances aside, as at a panel.
const GLANCE: f64 = 50.0;

/// The person's choices.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// What the hands mean.
    pub technique: Technique,
    /// How a hand picks.
    pub pointer: Pointer,
    /// The step of the grid that points are put on, in the drawing's units.
    pub snap: Option<f64>,
    /// Whether the hand that the input calls `other` is the dominant one.
    pub swap_hands: bool,
    /// Whether the stick turns the drawing in steps, which is kinder where it fills the view.
    pub snap_turns: bool,
    /// The degrees of such a step.
    pub turn_angle: u8,
    /// Whether menus are short and open close to the hand, since a palette has the daily rows.
    pub short_menus: bool,
    /// Whether the menu offers to re-zero the head, which takes a tracker and a rig's resting head.
    pub offers_rezero: bool,
    /// If the home goes with a person who walks or turns: the degrees that they may glance aside
    /// without taking it along.
    pub roaming: Option<f64>,
    /// How a flight goes.
    pub flying: Flying,
    /// Whether a flight keeps each of its ends at one place in the picture, outside a headset.
    pub holds_ends: bool,
    /// Whether the display can narrow its field of view, as a window can and a wall cannot.
    pub can_zoom: bool,
    /// The vertices' measure that says how much each is worth seeing on a flight.
    pub flight_score: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            technique: Technique::default(),
            pointer: Pointer::Ray,
            snap: None,
            swap_hands: false,
            snap_turns: false,
            turn_angle: Self::TURN_ANGLE,
            short_menus: false,
            offers_rezero: true,
            roaming: None,
            flying: Flying::Automatic,
            holds_ends: false,
            can_zoom: false,
            flight_score: None,
        }
    }
}

impl Settings {
    /// The usual [`turn_angle`](Self::turn_angle).
    pub const TURN_ANGLE: u8 = 30;

    /// The same choices for a display that surrounds the person, as a headset does, or that does not.
    pub fn immersed(&self, is_immersed: bool) -> Self {
        Self { snap_turns: is_immersed, roaming: is_immersed.then_some(GLANCE), ..self.clone() }
    }

    /// Whether they are for a display that surrounds the person.
    pub fn is_immersed(&self) -> bool {
        self.roaming.is_some()
    }

    /// The grid point that is nearest to `point`, or `point` itself if there is no grid.
    pub(crate) fn snapped(&self, point: DrawingPoint) -> DrawingPoint {
        let Some(step) = self.snap.filter(|&step| step > 0.0) else { return point };
        // Dividing by 10 gives 0.3 where multiplying by 0.1 gives 0.30000000000000004.
        let (steps, per_unit) = ((point.0 / step).round(), step.recip());
        let snapped = if per_unit >= 1.0 && per_unit.fract() == 0.0 {
            steps / per_unit
        } else {
            steps * step
        };
        // Adding zero turns −0 into 0.
        DrawingPoint(snapped + DVec3::ZERO)
    }
}

/// How a hand picks. Study files have these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Pointer {
    /// What is on the hand's ray, or nearest to it in angle.
    Ray,
    /// What is nearest to the hand's tip.
    Tip,
}

/// How a flight between vertices goes. The preferences have these names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Flying {
    /// Gently where turns snap, as in a headset, and elsewhere by visibility.
    #[default]
    Automatic,
    /// On the side that shows most vertices.
    Visibility,
    /// On the side that does best by both measures.
    Blend,
    /// On the side that shows the farthest vertices.
    Depth,
    /// Straight, slowly, and without turning.
    Gentle,
}

/// What a pointing device can do. Techniques ask this, and never which device it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointerProfile {
    /// Whether it is a hand in the room, which can be seen there and can touch things with its tip.
    /// One without depth only has a ray from the eye.
    pub has_depth: bool,
    /// Whether it trembles, and is jolted by a press.
    pub has_tremor: bool,
    /// Whether it has a stick, so that a menu's row can be chosen without pointing at it.
    pub has_stick: bool,
    /// Whether the person feels or hears a tick when it comes to something.
    pub has_haptics: bool,
    /// Whether a keyboard is at hand, whose keys prompts should name.
    pub has_keyboard: bool,
}

impl PointerProfile {
    /// A wand, or a headset's controller.
    pub const TRACKED: Self = Self {
        has_depth: true,
        has_tremor: true,
        has_stick: true,
        has_haptics: true,
        has_keyboard: false,
    };
    /// A mouse.
    pub const MOUSE: Self = Self {
        has_depth: false,
        has_tremor: false,
        has_stick: false,
        has_haptics: false,
        has_keyboard: true,
    };
}

/// Where the frames come from just now.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    /// What the pointing device can do.
    pub profile: PointerProfile,
    /// The screens that menus open on. With none, they open in the air.
    pub screens: Vec<Screen>,
}

impl Source {
    /// Tracked hands before these screens, or with none in a headset.
    pub fn tracked(screens: Vec<Screen>) -> Self {
        Self { profile: PointerProfile::TRACKED, screens }
    }

    /// A mouse on a screen.
    pub fn mouse(screen: Screen) -> Self {
        Self { profile: PointerProfile::MOUSE, screens: vec![screen] }
    }
}

impl Default for Source {
    fn default() -> Self {
        Self::tracked(Vec::new())
    }
}

/// One of the drawing's axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the axis of its name")]
pub enum Axis {
    X,
    Y,
    Z,
}
