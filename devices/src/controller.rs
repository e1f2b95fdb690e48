//! What a person holds, and what they would call its buttons.

/// A kind of thing that a hand works with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Controller {
    /// Meta's Touch, and the many that have its buttons.
    Touch,
    /// Valve's Index.
    Index,
    /// HTC's Vive wand.
    Vive,
    /// Microsoft's first motion controller.
    MixedReality,
    /// One with two buttons and no stick.
    Simple,
    /// A tracked hand that holds nothing.
    BareHand,
    /// Ascension's Wanda.
    Wanda,
    /// A wand whose buttons a rig has chosen.
    #[default]
    Wand,
}

impl Controller {
    /// What stands for each of [`names`](Self::names) in a prompt.
    pub const PLACEHOLDERS: [&str; 5] = ["{select}", "{grab}", "{menu}", "{cancel}", "{stick}"];

    /// What `select`, `grab`, `menu`, `cancel` and the stick are. The last is empty if there is none.
    pub fn names(self, is_left: bool) -> [&'static str; 5] {
        let (trigger, grip, stick) = ("the trigger", "the grip", "the stick");
        let (menu, click) = ("the menu button", "a trackpad click");
        match self {
            Self::Touch if is_left => [trigger, grip, "Y", "X", stick],
            Self::Touch => [trigger, grip, "B", "A", stick],
            Self::Index => [trigger, "a firm squeeze", "B", "A", stick],
            Self::Vive => [trigger, grip, menu, click, "the trackpad"],
            Self::MixedReality => [trigger, grip, menu, click, stick],
            Self::Simple => [
                "the select button",
                "a long press of menu",
                "a tap of menu",
                "menu with select down",
                "",
            ],
            Self::BareHand => {
                ["a pinch", "a fist", "a middle-finger pinch", "Done on the palette", ""]
            }
            Self::Wanda => [
                "the left button",
                "a long press of the middle button",
                "the right button",
                "the middle button",
                stick,
            ],
            Self::Wand => ["select", "grab", "menu", "cancel", stick],
        }
    }

    /// A prompt with the names in place of their placeholders. Each sentence starts with a capital.
    pub fn explain(self, is_left: bool, prompt: &str) -> String {
        let pairs = Self::PLACEHOLDERS.into_iter().zip(self.names(is_left));
        let text = pairs.fold(prompt.to_owned(), |text, (from, to)| text.replace(from, to));
        let capital = |sentence: &str| {
            let mut letters = sentence.chars();
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
        };
        Vec::<String>::from_iter(text.split(". ").map(capital)).join(". ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prompt_names_the_buttons_of_this_hands_controller() {
        let prompt = "{select} adds one. {cancel} ends, and {grab} holds";
        assert_eq!(
            Controller::Touch.explain(true, prompt),
            "The trigger adds one. X ends, and the grip holds"
        );
        assert_eq!(
            Controller::Wanda.explain(false, prompt),
            "The left button adds one. The middle button ends, and a long press of the middle button holds"
        );
    }
}
