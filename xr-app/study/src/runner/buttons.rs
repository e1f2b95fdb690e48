//! Telling new presses from buttons that are still held.

use skein_devices::{Hand, InputFrame, Role};

use crate::task::ButtonPresses;

/// The state of the buttons in the last frame.
#[derive(Default)]
pub(super) struct ButtonTracker {
    /// Each hand's `select`, `cancel`, `menu` and `grab` in the last frame.
    down: [[bool; 4]; 2],
    /// The buttons that have been down since before this card or trial, and so mean nothing in it.
    stale: [[bool; 4]; 2],
    pub stick_direction: i32,
}

impl ButtonTracker {
    pub fn mark_stale(&mut self) {
        self.stale = self.down;
    }

    /// Takes a frame whose presses are to mean nothing, now or while they are held.
    pub fn ignore(&mut self, frame: &InputFrame) {
        for role in Role::BOTH {
            self.take(role, &mut frame.hand(role).clone());
        }
        self.mark_stale();
    }

    /// Lifts the stale buttons of a hand, and says what is new about it.
    pub fn take(&mut self, role: Role, hand: &mut Hand) -> ButtonPresses {
        let (down, stale) = (&mut self.down[role as usize], &mut self.stale[role as usize]);
        let (select, menu) = (hand.select && !down[0], hand.menu && !down[2]);
        let buttons = [&mut hand.select, &mut hand.cancel, &mut hand.menu, &mut hand.grab];
        for (index, button) in buttons.into_iter().enumerate() {
            (down[index], stale[index]) = (*button, stale[index] && *button);
            *button &= !stale[index];
        }
        ButtonPresses { select, menu, pose: hand.pose }
    }
}
