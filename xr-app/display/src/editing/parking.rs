//! The panel in a headset: it stays where it is left, is carried by a grab, and comes when it is called.

use skein_devices::Hand;
use skein_editor::View;
use skein_space::Pose;
use skein_ui::{Panel, PanelPlacement};

/// At full deflection, the stick changes a carried panel's size by e to this power each second.
const GROWTH_A_SECOND: f64 = 0.9;

#[derive(Default)]
pub struct Parking {
    placement: Option<PanelPlacement>,
    /// How often the panel had been turned to a page when it was last placed.
    turns: u32,
    /// The hand that carries it, as it was in the last frame.
    carrier: Option<Pose>,
    /// Whether the pointing hand grabbed in the last frame, and when that was.
    before: (bool, f64),
    /// Whether a hand holds the drawing.
    is_in_the_way: bool,
}

impl Parking {
    /// Lets the pointing hand carry the panel, and takes that grab out of it.
    pub fn follow(&mut self, panel: &Panel, pointer: &mut Hand, other: &Hand, t: f64) {
        let (was_grabbing, then) = std::mem::replace(&mut self.before, (pointer.grab, t));
        let takes_hold =
            |pose: &Pose| self.carrier.is_some() || !was_grabbing && panel.is_under(pose);
        let carrier = pointer.pose.filter(|pose| pointer.grab && takes_hold(pose));
        let before = std::mem::replace(&mut self.carrier, carrier);
        if let (Some(before), Some(now), Some(placement)) = (before, carrier, &mut self.placement) {
            let growth = (pointer.stick.y * GROWTH_A_SECOND * (t - then).clamp(0.0, 0.1)).exp();
            *placement = placement.moved(now * before.inverse(), growth);
        }
        if carrier.is_some() {
            *pointer = Hand { pose: pointer.pose, ..Hand::default() };
        }
        self.is_in_the_way = pointer.grab || other.grab;
    }

    /// Whether the panel is out, and can be read from a head.
    pub fn is_seen_by(&self, head: &Pose) -> bool {
        self.placement.is_some_and(|placement| placement.is_seen_by(head))
    }

    /// Where it is to be shown now.
    pub fn place(&mut self, view: View<'_>, head: &Pose) -> Option<PanelPlacement> {
        let is_called =
            std::mem::replace(&mut self.turns, view.panel().turns) != view.panel().turns;
        if !view.panel().is_open || is_called && !self.is_seen_by(head) {
            self.placement = None;
        }
        if view.panel().is_open && self.placement.is_none() {
            let side = if view.interaction().settings().swap_hands { -1.0 } else { 1.0 };
            let scale = view.preferences().comfort.text_scale();
            self.placement = Some(PanelPlacement::beside(head, side).moved(Pose::IDENTITY, scale));
        }
        self.placement.filter(|_| !self.is_in_the_way)
    }
}
