//! DOT's words: ids in their four spellings, keywords and comments.

use std::borrow::Cow;

use crate::error::{Fault, Parsed, fail};
use crate::limits;
use crate::scan::Scanner;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum IdKind {
    Bare,
    Quoted,
    Html,
}

#[derive(Clone, Debug)]
pub struct Id<'a> {
    pub text: Cow<'a, str>,
    pub kind: IdKind,
}

/// Attributes' names and values, in the order in which they were set.
pub type Settings<'a> = Vec<(Cow<'a, str>, Id<'a>)>;

/// The text that is still to be read. It always stands at the start of a token.
pub struct Tokens<'a>(Scanner<'a>);

/// Whether the text begins as only DOT does.
pub fn detect(text: &str) -> bool {
    Tokens::new(text).and_then(|mut tokens| tokens.header()).is_ok()
}

/// The encoding that a `charset` near the start of a graph names.
pub fn declared_encoding(start: &str) -> Option<String> {
    let mut tokens = Tokens::new(start).ok()?;
    tokens.header().ok()?;
    while let Some(next) = tokens.rest().chars().next() {
        match tokens.id() {
            Ok(id) if id.text == "charset" && tokens.eat("=").ok()? => {
                return Some(tokens.id().ok()?.text.to_lowercase().replace("latin-", "latin"));
            }
            Ok(_) => {}
            Err(_) => _ = tokens.eat(next.encode_utf8(&mut [0; 4])).ok()?,
        }
    }
    None
}

pub struct Header<'a> {
    pub strict: bool,
    pub directed: bool,
    pub name: Option<Id<'a>>,
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii()
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        let mut tokens = Self(Scanner::new(text, &["//", "#"]));
        tokens.skip_comments().map(|()| tokens)
    }

    pub fn rest(&self) -> &'a str {
        self.0.rest
    }

    pub fn unexpected(&self, wanted: &str) -> Fault {
        self.0.unexpected(wanted)
    }

    fn skip_comments(&mut self) -> Parsed {
        while self.0.eat("/*") {
            let Some(end) = self.rest().find("*/") else {
                fail!(self.rest(), "this comment is never closed");
            };
            self.0.take(end + 2);
        }
        Ok(())
    }

    pub fn eat(&mut self, mark: &str) -> Parsed<bool> {
        let found = self.rest().starts_with(mark);
        if found {
            self.0.take(mark.len());
            self.skip_comments()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, mark: &str) -> Parsed {
        if self.eat(mark)? { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        self.rest().split_at_checked(word.len()).is_some_and(|(start, after)| {
            start.eq_ignore_ascii_case(word) && !after.starts_with(is_letter)
        })
    }

    pub fn keyword(&mut self, word: &str) -> Parsed<bool> {
        Ok(self.is_keyword(word) && self.eat(&self.rest()[..word.len()])?)
    }

    /// Reads up to and including the graph's `{`.
    pub fn header(&mut self) -> Parsed<Header<'a>> {
        let (strict, directed) = (self.keyword("strict")?, self.keyword("digraph")?);
        if !directed && !self.keyword("graph")? {
            return Err(self.unexpected("`graph` or `digraph`"));
        }
        let name = if self.rest().starts_with('{') { None } else { Some(self.id()?) };
        self.expect("{").map(|()| Header { strict, directed, name })
    }

    pub fn id(&mut self) -> Parsed<Id<'a>> {
        let (text, kind) = match self.rest().as_bytes() {
            [b'"', ..] => (self.strings()?, IdKind::Quoted),
            [b'<', ..] => (self.html()?.into(), IdKind::Html),
            [b'0'..=b'9', ..] | [b'.' | b'-', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => {
                (self.numeral()?.into(), IdKind::Bare)
            }
            _ if !self.rest().starts_with(is_letter)
                || KEYWORDS.iter().any(|word| self.is_keyword(word)) =>
            {
                return Err(self.unexpected("a name"));
            }
            _ => (self.0.take_while(is_letter).into(), IdKind::Bare),
        };
        limits::check_value(&text)?;
        self.skip_comments().map(|()| Id { text, kind })
    }

    /// Graphviz would split `2nd` into `2` and `nd`, which nobody means.
    fn numeral(&mut self) -> Parsed<&'a str> {
        let (mut first, mut points) = (true, 0);
        let numeral = self.0.take_while(|c| {
            points += usize::from(c == '.');
            std::mem::take(&mut first) || c.is_ascii_digit() || c == '.' && points == 1
        });
        if self.rest().starts_with(|c| is_letter(c) || c == '.') {
            fail!(numeral, "a name that begins with a digit must be in quotes");
        }
        Ok(numeral)
    }

    /// One string, or several that are joined by `+`.
    fn strings(&mut self) -> Parsed<Cow<'a, str>> {
        let mut text = unescape(self.0.quoted()?);
        self.skip_comments()?;
        while self.eat("+")? {
            if !self.rest().starts_with('"') {
                return Err(self.unexpected("a string"));
            }
            text.to_mut().push_str(&unescape(self.0.quoted()?));
            limits::check_value(&text)?;
            self.skip_comments()?;
        }
        Ok(text)
    }

    fn html(&mut self) -> Parsed<&'a str> {
        let (start, mut depth) = (self.0.take(1), 1);
        let inner = self.0.take_while(|c| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            depth > 0
        });
        if !self.0.eat(">") {
            fail!(start, "this `<` is never closed");
        }
        Ok(inner)
    }
}

/// Only a quote and a line end lose their backslash. The rest are for labels to interpret.
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let pieces = text.split("\\\\").map(|piece| piece.replace("\\\"", "\"").replace("\\\n", ""));
    pieces.collect::<Vec<_>>().join("\\\\").into()
}
