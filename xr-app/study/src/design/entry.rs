//! Answers that are typed, on a card's keys or a keyboard.

pub const DELETE: &str = "Delete";
pub const DONE: &str = "Done";
pub const SPACE: &str = "Space";

/// The kind of a typed answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entry {
    /// A number from the first of these to the second.
    Number([f64; 2]),
    /// Any one line of text, or none.
    Text,
}

impl Entry {
    /// The keys' labels, and how many make a row.
    pub(crate) fn keys(self) -> (Vec<String>, usize) {
        let (letters, words, columns) = match self {
            Self::Number(_) => ("1234567890.-", &[DELETE, DONE][..], 6),
            Self::Text => {
                ("1234567890qwertyuiopasdfghjkl'zxcvbnm,.?", &[SPACE, DELETE, DONE][..], 10)
            }
        };
        (
            letters.chars().map(String::from).chain(words.iter().map(|&it| it.into())).collect(),
            columns,
        )
    }

    /// Whether the `letter` may follow what is `typed`.
    pub(crate) fn admits(self, typed: &str, letter: char) -> bool {
        match self {
            Self::Number(_) => {
                typed.len() < 16 && (letter.is_ascii_digit() || ".,-".contains(letter))
            }
            Self::Text => typed.chars().count() < 500 && !letter.is_control(),
        }
    }

    /// The number in an answer, if one is asked for, or else what the answer lacks.
    pub(crate) fn value(self, typed: &str) -> Result<Option<f64>, String> {
        let Self::Number([low, high]) = self else { return Ok(None) };
        let number = typed.replace(',', ".").parse().ok().filter(|it| (low..=high).contains(it));
        number.map(Some).ok_or_else(|| format!("Give a number from {low} to {high}."))
    }

    /// The answers that a simulated participant chooses among, as it does not type.
    pub(super) fn simulated_answers(self) -> Vec<String> {
        match self {
            Self::Number([low, high]) => (0..=4)
                .map(|step| (low + (high - low) * f64::from(step) / 4.0).min(high).to_string())
                .collect(),
            Self::Text => vec!["simulated".into()],
        }
    }
}
