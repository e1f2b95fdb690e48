//! Where a person's view is going, and where it has been.

use std::collections::VecDeque;

use skein_scene::VertexId;
use skein_space::{Placement, Shot};
use skein_view::navigation::Journey;

#[derive(Clone, Debug)]
pub(crate) struct ActiveJourney {
    pub journey: Journey,
    /// `None` before its first frame, since the gap before that one may be long.
    pub seconds: Option<f64>,
    /// The placement that it last gave. If that has changed, the person has taken over.
    pub given: Placement,
    /// The stops of a tour that are still to come.
    pub onward: VecDeque<Shot>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Travel {
    pub underway: Option<ActiveJourney>,
    pub back: Vec<Shot>,
    pub forward: Vec<Shot>,
    /// The vertex that was last visited or lit, where a flight or a path starts.
    pub focus: Option<VertexId>,
}

impl Travel {
    /// Lets a journey go on though the drawing has been moved, since the person did not move it.
    pub fn carry_over(&mut self, from: Placement, to: Placement) {
        if let Some(journey) = self.underway.as_mut().filter(|journey| journey.given == from) {
            journey.given = to;
        }
    }
}
