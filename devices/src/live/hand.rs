//! From a device's buttons and axes to what a hand does.

use glam::DVec2;

use crate::protocol::{Buttons, Panel};
use crate::rig::{Controls, Link};
use crate::{Hand, Role};

/// One hand's controls on one device, and their state.
pub(super) struct Grip {
    controls: Controls,
    pub panel: Panel,
    pub buttons: Buttons,
    cancel: Cancel,
}

/// What the `cancel` button is doing, on a hand that has no button for `grab`.
#[derive(Clone, Copy, PartialEq)]
enum Cancel {
    Up,
    /// It becomes a grab if it stays down until this time.
    Waiting(f64),
    /// It stays a cancel, however long it is held.
    Plain,
    Grabbing,
}

impl Grip {
    pub fn new(controls: &Controls, link: &Link) -> Self {
        let panel = match link {
            Link::Wanda { .. } => Panel::Sole,
            Link::Vrpn { sender, .. } => {
                Panel::Named(controls.from.as_ref().unwrap_or(sender).clone())
            }
            _ => Panel::Of(controls.role),
        };
        Self { controls: controls.clone(), panel, buttons: Buttons::default(), cancel: Cancel::Up }
    }

    pub fn role(&self) -> Role {
        self.controls.role
    }

    pub fn set(&mut self, buttons: Buttons, now: f64) {
        self.buttons = buttons;
        let Controls { select, cancel, grab, long_press, .. } = self.controls;
        self.cancel = match self.cancel {
            _ if !self.is_down(cancel) => Cancel::Up,
            // Whoever calls off a drag does not mean to pick the drawing up.
            Cancel::Up if grab.is_some() || self.is_down(select) => Cancel::Plain,
            Cancel::Up => Cancel::Waiting(now + long_press),
            state => state,
        };
    }

    /// Whether a press has just become a long one.
    pub fn pass_time(&mut self, now: f64) -> bool {
        let is_due = matches!(self.cancel, Cancel::Waiting(until) if now >= until);
        if is_due {
            self.cancel = Cancel::Grabbing;
        }
        is_due
    }

    /// Adds these controls to what other devices have said of the `hand`.
    pub fn add_to(&self, hand: &mut Hand) {
        let Controls { select, menu, grab, stick, invert, .. } = self.controls;
        hand.select |= self.is_down(select);
        hand.menu |= self.is_down(menu);
        hand.cancel |= matches!(self.cancel, Cancel::Waiting(_) | Cancel::Plain);
        hand.grab |= self.cancel == Cancel::Grabbing || grab.is_some_and(|grab| self.is_down(grab));
        let own = DVec2::from_array([0, 1].map(|index| {
            let axis = self.buttons.axes.get(usize::from(stick[index]));
            let axis = axis.copied().filter(|axis| axis.is_finite()).unwrap_or(0.0);
            if invert[index] { -axis } else { axis }
        }));
        hand.stick = (hand.stick + own).clamp(-DVec2::ONE, DVec2::ONE);
    }

    fn is_down(&self, button: u8) -> bool {
        self.buttons.down.contains(&button)
    }
}
