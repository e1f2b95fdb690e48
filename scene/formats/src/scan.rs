//! What the readers of GML, DOT, Pajek and TLP share: a cursor, and HTML's entities.

use std::borrow::Cow;

use quick_xml::escape::resolve_xml_entity;

use crate::error::{Fault, Parsed, fail, quote};

/// The names of the characters from U+00A0 to U+00FF, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";

/// The text that is still to be read.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<'a> {
    pub rest: &'a str,
    /// What begins a comment that runs to the end of its line.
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

    /// What is within the quotes that come next, where a backslash protects what follows it.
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
        Ok(inner)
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

/// Replaces `&amp;`, `&#233;`, `&eacute;` and their like. Any other ampersand stays.
pub fn decode_entities(text: &str) -> Cow<'_, str> {
    let Some((start, rest)) = text.split_once('&') else { return text.into() };
    let mut plain = start.to_owned();
    for piece in rest.split('&') {
        match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((character, rest)) => plain.extend([character.encode_utf8(&mut [0; 4]), rest]),
            None => plain.extend(["&", piece]),
        }
    }
    plain.into()
}

fn entity(name: &str) -> Option<char> {
    char::from_u32(match name.strip_prefix('#') {
        Some(code) if code.starts_with(['x', 'X']) => u32::from_str_radix(&code[1..], 16).ok()?,
        Some(code) => code.parse().ok()?,
        None => match resolve_xml_entity(name) {
            Some(text) => return text.chars().next(),
            None => 0xa0 + LATIN_1.split(' ').position(|known| known == name)? as u32,
        },
    })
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
