//! What a simulated participant learns of a technique that is a plug-in.

use glam::{DMat3, DVec3};

use crate::Runner;

/// The longest single movement of the hand, in metres.
const STRIDE: f64 = 0.15;

/// What has been learnt of how something follows the hand, by Broyden's method.
#[derive(Clone, Copy, Default)]
pub struct Mapping {
    gains: Option<DMat3>,
    /// The hand's last movement, and where the thing was before it.
    pub trial: Option<(DVec3, DVec3)>,
}

/// Those of the pointer's tip, of what is dragged, and of the drawing.
pub type Mappings = [Mapping; 3];

#[derive(Clone, Copy)]
pub enum Steered {
    Tip,
    Dragged,
    Drawing,
}

impl Mapping {
    /// The movement that should bring the thing from where it is `seen` by a `shift`.
    pub fn movement(&mut self, seen: DVec3, shift: DVec3) -> DVec3 {
        if let Some((moved, before)) = self.trial.take() {
            let followed = seen - before;
            let gains = self.gains.unwrap_or(DMat3::IDENTITY * followed.length() / moved.length());
            let surprise = (followed - gains * moved) / moved.length_squared();
            let gains = gains
                + DMat3::from_cols(surprise * moved.x, surprise * moved.y, surprise * moved.z);
            // A mapping that would turn space inside out has been misjudged.
            self.gains = (gains.is_finite() && gains.determinant() > 1e-6).then_some(gains);
        }
        self.gains.map_or(shift, |gains| gains.inverse() * shift).clamp_length_max(STRIDE)
    }

    /// For when something else has moved the thing.
    pub fn interrupt(&mut self) {
        self.trial = None;
    }
}

/// The hands that must grab, if the plug-in itself moves the drawing.
pub fn own_holders(runner: &Runner) -> Option<[bool; 2]> {
    runner.interaction().technique().plugin.as_ref()?.holders
}
