//! Which of a controller's inputs plays which part.

use skein_devices::Hand;

/// A short press of a lone menu button lasts less than this many seconds.
const LONG_PRESS: f64 = 0.4;

/// Inputs under `/user/hand/SIDE/input/`, for the left and for the right hand. Empty if there is none.
type InputPaths = [&'static str; 2];

pub(crate) struct Profile {
    /// Under `/interaction_profiles/`.
    pub path: &'static str,
    /// `select`, `grab`, `menu` and `cancel`.
    pub buttons: [InputPaths; 4],
    pub stick: &'static str,
}

const fn both(path: &'static str) -> InputPaths {
    [path, path]
}

/// The controller that has only `select` and `menu`.
pub(crate) const SIMPLE: &str = "khr/simple_controller";
/// The controller whose `cancel` is a click of its stick.
pub(crate) const VIVE: &str = "htc/vive_controller";

pub(crate) const PROFILES: [Profile; 5] = [
    Profile {
        path: SIMPLE,
        buttons: [both("select/click"), both(""), both("menu/click"), both("")],
        stick: "",
    },
    Profile {
        path: "oculus/touch_controller",
        buttons: [
            both("trigger/value"),
            both("squeeze/value"),
            ["y/click", "b/click"],
            ["x/click", "a/click"],
        ],
        stick: "thumbstick",
    },
    Profile {
        path: "valve/index_controller",
        buttons: [both("trigger/value"), both("squeeze/value"), both("b/click"), both("a/click")],
        stick: "thumbstick",
    },
    Profile {
        path: VIVE,
        buttons: [
            both("trigger/value"),
            both("squeeze/click"),
            both("menu/click"),
            both("trackpad/click"),
        ],
        stick: "trackpad",
    },
    Profile {
        path: "microsoft/motion_controller",
        buttons: [
            both("trigger/value"),
            both("squeeze/click"),
            both("menu/click"),
            both("trackpad/click"),
        ],
        stick: "thumbstick",
    },
];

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
