//! What, apart from the frames, decides what the hands do.

use glam::DVec3;
use serde::{Deserialize, Serialize};
use skein_space::{DrawingPoint, Screen};

/// The person's choices. A recording stores them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The name of a [`technique`](crate::technique).
    pub technique: String,
    /// How a hand picks.
    pub pointer: Pointer,
    /// The step of the grid that points are put on, in the drawing's units.
    pub snap: Option<f64>,
    /// Whether the hand that the input calls `other` is the dominant one.
    pub swap_hands: bool,
    /// Whether the person is in a headset. There the stick turns the drawing in steps, which is kinder, and
    /// a fit or a flight ends wherever they have walked to.
    pub snap_turns: bool,
    /// How a flight goes.
    pub flying: Flying,
}

impl Default for Settings {
    fn default() -> Self {
        let technique = crate::technique::ALL[0].name.into();
        Self {
            technique,
            pointer: Pointer::Ray,
            snap: None,
            swap_hands: false,
            snap_turns: false,
            flying: Flying::Automatic,
        }
    }
}

impl Settings {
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

/// How a hand picks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Pointer {
    /// What is on the hand's ray, or nearest to it in angle.
    Ray,
    /// What is nearest to the hand's tip.
    Tip,
}

/// How a flight between vertices goes.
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

/// Where the frames come from just now.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    /// A mouse does not tremble or jolt, and always points with a ray.
    pub is_mouse: bool,
    /// The screens that menus open on. With none, they open in the air.
    pub screens: Vec<Screen>,
}

/// One of the drawing's axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "each is the axis of its name")]
pub enum Axis {
    X,
    Y,
    Z,
}
