//! Names in backticks, which the parser does not know, and the limits on a formula's size.

use crate::error::{Result, quote, refuse};

/// The most characters that a formula has.
const MAX_LENGTH: usize = 1000;
/// How deeply its brackets nest, which bounds the parser's stack.
const MAX_BRACKETS: usize = 16;
/// Stands, with a number after it, for a name that the parser could not read.
const STAND_IN: &str = "_name_";
const KEYWORDS: [&str; 13] = [
    "and", "or", "not", "if", "else", "in", "is", "true", "True", "false", "False", "none", "None",
];

/// A formula as the parser gets it.
pub struct Source {
    pub text: String,
    names: Vec<String>,
}

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// A column's name as a formula has it.
pub fn spell_name(name: &str) -> String {
    let is_plain = name.starts_with(|it: char| !it.is_numeric()) && name.chars().all(is_letter);
    if is_plain && !KEYWORDS.contains(&name) { name.into() } else { format!("`{name}`") }
}

/// Splits `NAME=REST`. A name that has an `=` in it stands in backticks.
pub fn split_name(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('`').and_then(|it| it.split_once("`=")).or_else(|| text.split_once('='))
}

/// The length of the text in quotes that `rest` begins with, or of all if that is not closed.
fn string_length(rest: &str, mark: char) -> usize {
    let mut is_escaped = false;
    let end = rest.char_indices().skip(1).find(|&(_, letter)| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && letter == '\\';
        !was_escaped && letter == mark
    });
    end.map_or(rest.len(), |(index, _)| index + 1)
}

impl Source {
    pub fn of(formula: &str) -> Result<Self> {
        if formula.chars().count() > MAX_LENGTH {
            refuse!("the formula passes the limit of {MAX_LENGTH} characters");
        }
        let mut source = Self { text: String::new(), names: Vec::new() };
        let (mut rest, mut depth) = (formula, 0_usize);
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '"' | '\'' => string_length(rest, first),
                '`' => match rest[1..].find('`') {
                    Some(end) => end + 2,
                    None => refuse!("the name {} has no ` at its end", quote(rest)),
                },
                _ if is_letter(first) => rest.find(|it| !is_letter(it)).unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            let (token, after) = rest.split_at(length);
            match first {
                '`' => source.push_name(&token[1..length - 1]),
                _ if is_letter(first) && (!token.is_ascii() || token.starts_with(STAND_IN)) => {
                    source.push_name(token);
                }
                '^' => refuse!("a power is written as `a ** b`"),
                '&' | '|' => refuse!("conditions are joined by `and` and `or`"),
                '=' if !after.starts_with('=') && !source.text.ends_with(['=', '!', '<', '>']) => {
                    source.text.push_str("==");
                }
                _ => source.text.push_str(token),
            }
            depth = (depth + usize::from("([{".contains(first)))
                .saturating_sub(usize::from(")]}".contains(first)));
            if depth > MAX_BRACKETS {
                refuse!(
                    "the formula passes the limit of {MAX_BRACKETS} brackets inside each other"
                );
            }
            rest = after;
        }
        Ok(source)
    }

    fn push_name(&mut self, name: &str) {
        self.text += &format!(" {STAND_IN}{} ", self.names.len());
        self.names.push(name.into());
    }

    /// The name that one of the parser's identifiers is, or stands for.
    pub fn name<'a>(&'a self, identifier: &'a str) -> &'a str {
        let index = identifier.strip_prefix(STAND_IN).and_then(|it| it.parse::<usize>().ok());
        index.and_then(|index| self.names.get(index)).map_or(identifier, String::as_str)
    }
}
