//! Mapping a device's buttons and axes to a hand's.

use glam::DVec2;

use crate::protocol::{ButtonSource, ButtonState};
use crate::rig::{Controls, DeviceLink};
use crate::{Hand, Role};

/// One hand's controls on one device, and their state.
pub(super) struct ButtonMapper {
    controls: Controls,
    pub panel: ButtonSource,
    pub buttons: ButtonState,
    cancel: CancelState,
}

/// The state of the `cancel` button, on a hand that has no button for `grab`.
#[derive(Clone, Copy, PartialEq)]
enum CancelState {
    Up,
    /// The press becomes a grab if it lasts until this time.
    Waiting(f64),
    /// The press stays a cancel, however long it lasts.
    Plain,
    Grabbing,
}

impl ButtonMapper {
    pub fn new(controls: &Controls, link: &DeviceLink) -> Self {
        let panel = match link {
            DeviceLink::Wanda { .. } => ButtonSource::Sole,
            DeviceLink::Vrpn { sender, .. } => {
                ButtonSource::Named(controls.from.as_ref().unwrap_or(sender).clone())
            }
            _ => ButtonSource::Of(controls.role),
        };
        Self {
            controls: controls.clone(),
            panel,
            buttons: ButtonState::default(),
            cancel: CancelState::Up,
        }
    }

    pub fn role(&self) -> Role {
        self.controls.role
    }

    pub fn set(&mut self, buttons: ButtonState, now: f64) {
        self.buttons = buttons;
        let Controls { select, cancel, grab, long_press, .. } = self.controls;
        self.cancel = match self.cancel {
            _ if !self.is_down(cancel) => CancelState::Up,
            // Whoever calls off a drag does not mean to pick the drawing up.
            CancelState::Up if grab.is_some() || self.is_down(select) => CancelState::Plain,
            CancelState::Up => CancelState::Waiting(now + long_press),
            state => state,
        };
    }

    /// Whether a press has just become a long one.
    pub fn pass_time(&mut self, now: f64) -> bool {
        let is_due = matches!(self.cancel, CancelState::Waiting(until) if now >= until);
        if is_due {
            self.cancel = CancelState::Grabbing;
        }
        is_due
    }

    /// Adds these controls to what other devices have said of the `hand`.
    pub fn add_to(&self, hand: &mut Hand) {
        let Controls { select, menu, grab, stick, invert, .. } = self.controls;
        hand.select |= self.is_down(select);
        hand.menu |= self.is_down(menu);
        hand.cancel |= matches!(self.cancel, CancelState::Waiting(_) | CancelState::Plain);
        hand.grab |=
            self.cancel == CancelState::Grabbing || grab.is_some_and(|grab| self.is_down(grab));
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
