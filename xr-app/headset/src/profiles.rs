//! Which of a controller's inputs plays which part.

use openxr as xr;
use skein_devices::{Controller, Hand};

/// A short press of a lone menu button lasts less than this many seconds.
const LONG_PRESS: f64 = 0.4;
/// A squeeze takes hold at this force, and lets go at this one.
const SQUEEZE_ON: f32 = 0.4;
const SQUEEZE_OFF: f32 = 0.1;

/// Inputs under `/user/hand/SIDE/input/`, for the left and for the right hand. Empty if there is none.
type InputPaths = [&'static str; 2];

pub(crate) struct Profile {
    /// Under `/interaction_profiles/`.
    pub path: &'static str,
    /// Whether an instance has the extension that brings it, if it needs one.
    pub is_known: fn(&xr::InstanceExtensions) -> bool,
    /// `select`, `grab`, `menu` and `cancel`.
    pub buttons: [InputPaths; 4],
    /// A force that is `grab`.
    pub squeeze: &'static str,
    pub stick: &'static str,
    /// What its buttons are called.
    pub controller: Controller,
}

const fn both(path: &'static str) -> InputPaths {
    [path, path]
}

/// Most later controllers have its buttons.
const TOUCH: Profile = Profile {
    path: "oculus/touch_controller",
    is_known: |_| true,
    buttons: [both("trigger/value"), both("squeeze/value"), Y_AND_B, X_AND_A],
    squeeze: "",
    stick: "thumbstick",
    controller: Controller::Touch,
};
const Y_AND_B: InputPaths = ["y/click", "b/click"];
const X_AND_A: InputPaths = ["x/click", "a/click"];
/// The first version of the Focus 3's extension has no `squeeze/value`, and the Cosmos has none at all.
const HTC_BUTTONS: [InputPaths; 4] =
    [both("trigger/value"), both("squeeze/click"), Y_AND_B, X_AND_A];
const WAND_BUTTONS: [InputPaths; 4] =
    [both("trigger/value"), both("squeeze/click"), both("menu/click"), both("trackpad/click")];

pub(crate) const PROFILES: [Profile; 12] = [
    Profile {
        path: "khr/simple_controller",
        buttons: [both("select/click"), both(""), both("menu/click"), both("")],
        stick: "",
        controller: Controller::Simple,
        ..TOUCH
    },
    TOUCH,
    // Its `squeeze/value` is a touch sensor, which a hand that only rests on it would set off.
    Profile {
        path: "valve/index_controller",
        buttons: [both("trigger/value"), both(""), both("b/click"), both("a/click")],
        squeeze: "squeeze/force",
        controller: Controller::Index,
        ..TOUCH
    },
    Profile {
        path: "htc/vive_controller",
        buttons: WAND_BUTTONS,
        stick: "trackpad",
        controller: Controller::Vive,
        ..TOUCH
    },
    Profile {
        path: "microsoft/motion_controller",
        buttons: WAND_BUTTONS,
        controller: Controller::MixedReality,
        ..TOUCH
    },
    Profile {
        path: "hp/mixed_reality_controller",
        is_known: |it| it.ext_hp_mixed_reality_controller.is_some(),
        ..TOUCH
    },
    Profile {
        path: "htc/vive_cosmos_controller",
        is_known: |it| it.htc_vive_cosmos_controller_interaction.is_some(),
        buttons: HTC_BUTTONS,
        ..TOUCH
    },
    Profile {
        path: "htc/vive_focus3_controller",
        is_known: |it| it.htc_vive_focus3_controller_interaction.is_some(),
        buttons: HTC_BUTTONS,
        ..TOUCH
    },
    Profile {
        path: "bytedance/pico_neo3_controller",
        is_known: |it| it.bd_controller_interaction.is_some(),
        ..TOUCH
    },
    Profile {
        path: "bytedance/pico4_controller",
        is_known: |it| it.bd_controller_interaction.is_some(),
        ..TOUCH
    },
    Profile {
        path: "meta/touch_controller_plus",
        is_known: |it| it.meta_touch_controller_plus.is_some(),
        ..TOUCH
    },
    // For a runtime that gives a hand's gestures and not its joints.
    Profile {
        path: "ext/hand_interaction_ext",
        is_known: |it| it.ext_hand_interaction.is_some(),
        buttons: [both("pinch_ext/value"), both("grasp_ext/value"), both(""), both("")],
        stick: "",
        controller: Controller::BareHand,
        ..TOUCH
    },
];

/// Asks for those of the profiles' extensions that are `offered`.
pub(crate) fn want_extensions(offered: &xr::ExtensionSet, wanted: &mut xr::ExtensionSet) {
    wanted.ext_hp_mixed_reality_controller = offered.ext_hp_mixed_reality_controller;
    wanted.htc_vive_cosmos_controller_interaction = offered.htc_vive_cosmos_controller_interaction;
    wanted.htc_vive_focus3_controller_interaction = offered.htc_vive_focus3_controller_interaction;
    wanted.ext_hand_interaction = offered.ext_hand_interaction;
    wanted.bd_controller_interaction = offered.bd_controller_interaction;
    wanted.meta_touch_controller_plus = offered.meta_touch_controller_plus;
}

/// Whether a squeeze of this `force` holds. Keeping hold takes less than taking it, or the hand would tire.
pub(crate) fn is_squeezed(force: f32, was_squeezed: bool) -> bool {
    if was_squeezed { force > SQUEEZE_OFF } else { force >= SQUEEZE_ON }
}

/// Makes three buttons of a simple controller's one: a short press is `menu`, a long one is `grab`
/// for as long as it lasts, and a press while `select` is down is `cancel`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum MenuButtonState {
    #[default]
    Up,
    DownSince(f64),
    Cancelling,
}

impl MenuButtonState {
    pub fn interpret(&mut self, hand: Hand, t: f64) -> Hand {
        let before = *self;
        *self = match before {
            _ if !hand.menu => Self::Up,
            Self::Up if hand.select => Self::Cancelling,
            Self::Up => Self::DownSince(t),
            down => down,
        };
        Hand {
            menu: !hand.menu && matches!(before, Self::DownSince(since) if t - since < LONG_PRESS),
            grab: matches!(*self, Self::DownSince(since) if t - since >= LONG_PRESS),
            cancel: matches!(self, Self::Cancelling),
            ..hand
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each character is a tenth of a second: `m` is the menu button, `s` select, and `b` both.
    fn check(pressed: &str, expected: &str) {
        let mut button = MenuButtonState::default();
        let interpret = |(tenth, key): (u32, char)| {
            let hand =
                Hand { menu: "mb".contains(key), select: "sb".contains(key), ..Hand::default() };
            let hand = button.interpret(hand, f64::from(tenth) * 0.1001);
            [(hand.menu, 'M'), (hand.grab, 'G'), (hand.cancel, 'C')]
                .into_iter()
                .find(|it| it.0)
                .map_or('.', |it| it.1)
        };
        assert_eq!((0..).zip(pressed.chars()).map(interpret).collect::<String>(), expected);
    }

    #[test]
    fn one_button_is_menu_grab_and_cancel() {
        check(".mm..", "...M.");
        check(".mmmmmm..", ".....GG..");
        check(".mmmmmbm.", ".....GGG.");
        check(".sbbbbbbs.", "..CCCCCC..");
    }
}
