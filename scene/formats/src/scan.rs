//! A cursor over text, and HTML's entities, for the readers that have a syntax of their own.

use std::borrow::Cow;

use html_escape::decode_html_entities;

use crate::error::{Fault, Parsed, fail, quote};
use crate::limits;

/// How many lines of a title may stand above Pajek's first heading or Matrix Market's banner.
pub const MAX_TITLE_LINES: usize = 20;

/// The text that is still to be read.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<'a> {
    pub rest: &'a str,
    /// The marks that begin a comment that runs to the end of its line.
    comments: &'static [&'static str],
}

impl<'a> Scanner<'a> {
    pub fn new(rest: &'a str, comments: &'static [&'static str]) -> Self {
        Self { rest, comments }
    }

    /// Goes past white space and comments, and gives the next character.
    pub fn peek(&mut self) -> Option<char> {
        loop {
            self.rest = self.rest.trim_start();
            if !self.comments.iter().any(|mark| self.rest.starts_with(mark)) {
                return self.rest.chars().next();
            }
            self.take_while(|c| c != '\n');
        }
    }

    /// Goes past `word` if it is next.
    pub fn eat(&mut self, word: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    pub fn expect(&mut self, word: &str) -> Parsed {
        if self.eat(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    pub fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    /// The text within the quotes that come next, where a backslash protects what follows it.
    pub fn quoted(&mut self) -> Parsed<&'a str> {
        let (start, mut escaped) = (self.take(1), false);
        let inner = self.take_while(|c| {
            let protected = std::mem::replace(&mut escaped, false);
            escaped = c == '\\' && !protected;
            protected || c != '"'
        });
        if self.rest.is_empty() {
            fail!(start, "this quotation mark is never closed");
        }
        self.take(1);
        limits::check_value(inner)
    }

    /// The fault of finding something else here than what is `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Fault {
        match self.rest.split_whitespace().next() {
            Some(found) => {
                Fault::at(found, format_args!("expected {wanted}, but found {}", quote(found)))
            }
            None => Fault::at(self.rest, format_args!("the file ends where {wanted} should be")),
        }
    }
}

/// The lines that have more than white space and a comment that begins with `mark`.
pub fn lines(text: &str, mark: char) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(move |line| !line.is_empty() && !line.starts_with(mark))
}

/// Whether text begins with a word, in any case.
pub fn begins(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// Replaces `&amp;`, `&#233;`, `&eacute;` and their like. Any other ampersand stays.
pub fn decode_entities(text: &str) -> Cow<'_, str> {
    if !text.contains("&#") {
        return decode_html_entities(text);
    }
    // HTML has no entities for control characters, but GML has no other way to write them.
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive(';') {
        let number = piece.strip_suffix(';').and_then(|rest| rest.rsplit_once("&#"));
        match number.map(|(before, digits)| (before, digits.parse::<u8>())) {
            Some((before, Ok(control @ ..32))) => {
                plain.extend(before.chars().chain([char::from(control)]))
            }
            _ => plain += &decode_html_entities(piece),
        }
    }
    plain.into()
}

/// Text with a numbered entity for `&`, `"`, control characters and whatever else is `awkward`.
pub fn encode_entities(text: &str, awkward: impl Fn(char) -> bool) -> String {
    let mut encoded = String::with_capacity(text.len());
    for c in text.chars() {
        match c == '&' || c == '"' || c.is_control() || awkward(c) {
            true => encoded += &format!("&#{};", u32::from(c)),
            false => encoded.push(c),
        }
    }
    encoded
}
