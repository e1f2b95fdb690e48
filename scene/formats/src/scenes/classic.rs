//! VRML97, and X3D's classic encoding.
//!
//! No table of node types is needed: a value is a list, a node, or a run of numbers, strings and truths.

use super::builder::SceneBuilder;
use crate::error::{Parsed, fail, quote};
use crate::limits;

const ACCESS: [&str; 8] = [
    "field",
    "exposedField",
    "eventIn",
    "eventOut",
    "initializeOnly",
    "inputOutput",
    "inputOnly",
    "outputOnly",
];

pub fn read<'a>(text: &'a str, builder: &mut SceneBuilder<'a, '_>) -> Parsed {
    if text.trim_start().starts_with("#VRML V1") {
        fail!(text, "this is VRML 1.0, and Skein reads VRML97 and X3D: convert it first");
    }
    let mut parser = Parser { rest: text, builder };
    while !parser.peek()?.is_empty() {
        parser.statement("")?;
    }
    Ok(())
}

struct Parser<'a, 'b, 'c> {
    rest: &'a str,
    builder: &'b mut SceneBuilder<'a, 'c>,
}

fn is_scalar(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_digit() || "\"+-.".contains(first))
        || ["TRUE", "FALSE", "true", "false"].contains(&token)
}

impl<'a> Parser<'a, '_, '_> {
    /// The next token, which is empty at the end.
    fn peek(&mut self) -> Parsed<&'a str> {
        loop {
            self.rest = self.rest.trim_start_matches(|it: char| it <= ' ' || it == ',');
            let Some(comment) = self.rest.strip_prefix('#') else { break };
            let block = comment.strip_prefix("/*").and_then(|inside| inside.split_once("*/#"));
            self.rest = block
                .or(comment.split_once('\n'))
                .map_or(&comment[comment.len()..], |(_, after)| after);
        }
        let (bytes, mut is_escaped) = (self.rest.as_bytes(), false);
        let length = match bytes.first() {
            Some(b'{' | b'}' | b'[' | b']') => 1,
            Some(b'"') => {
                let closes = |&byte: &u8| {
                    let was_escaped = is_escaped;
                    is_escaped = byte == b'\\' && !was_escaped;
                    byte == b'"' && !was_escaped
                };
                let Some(inside) = bytes[1..].iter().position(closes) else {
                    fail!(self.rest, "this string never ends")
                };
                inside + 2
            }
            _ => bytes
                .iter()
                .position(|&byte| byte <= b' ' || b",#\"{}[]".contains(&byte))
                .unwrap_or(bytes.len()),
        };
        Ok(&self.rest[..length])
    }

    fn next(&mut self) -> Parsed<&'a str> {
        let token = self.peek()?;
        self.rest = &self.rest[token.len()..];
        Ok(token)
    }

    fn take(&mut self, expected: &str) -> Parsed<bool> {
        Ok(self.peek()? == expected && !self.next()?.is_empty())
    }

    fn unexpected<T>(&mut self, wanted: &str) -> Parsed<T> {
        match self.peek()? {
            "" => fail!(self.rest, "the file ends where {wanted} should come"),
            token => fail!(token, "{wanted} should come here, not {}", quote(token)),
        }
    }

    fn expect(&mut self, expected: &str) -> Parsed {
        if self.take(expected)? { Ok(()) } else { self.unexpected(&format!("`{expected}`")) }
    }

    fn word(&mut self, wanted: &str) -> Parsed<&'a str> {
        let is_word = self.peek()?.starts_with(|first| !"{}[]\"".contains(first));
        if is_word { self.next() } else { self.unexpected(wanted) }
    }

    /// `Node.field`, with or without space round the dot.
    fn dotted(&mut self) -> Parsed<[String; 2]> {
        let (place, mut text) = (self.peek()?, self.word("a node's name")?.to_owned());
        while text.ends_with('.') || !text.contains('.') && self.peek()?.starts_with('.') {
            text += self.word("a field's name")?;
        }
        let Some((node, field)) = text.split_once('.') else {
            fail!(place, "{} should be Node.field", quote(&text))
        };
        Ok([node.into(), field.into()])
    }

    /// A node, a USE, or a statement, in the field `container`.
    fn statement(&mut self, container: &str) -> Parsed {
        if is_scalar(self.peek()?) {
            return self.unexpected("a node");
        }
        let word = self.word("a node")?;
        limits::check_depth(self.builder.depth(), word)?;
        match word {
            "NULL" => {}
            "PROFILE" | "COMPONENT" | "META" | "UNIT" => {
                let arguments = if word == "UNIT" { 3 } else { 1 + usize::from(word == "META") };
                let mut words = (0..arguments).map(|_| self.next()).collect::<Parsed<Vec<_>>>()?;
                // A component's level may stand apart from its colon.
                while word == "COMPONENT"
                    && (words.concat().ends_with(':') || self.peek()?.starts_with(':'))
                    && words.len() < 3
                {
                    words.push(self.next()?);
                }
                self.builder.field(word, &words);
            }
            "ROUTE" => {
                let from = self.dotted()?;
                self.expect("TO")?;
                let to = self.dotted()?;
                self.builder.route_names([from, to], word);
            }
            "IMPORT" => {
                let [inline, exported] = self.dotted()?;
                let name = if self.take("AS")? { self.word("a name")? } else { &exported };
                self.builder.import(name, &format!("{inline}.{exported}"));
            }
            "EXPORT" => {
                let name = self.word("a node's name")?;
                let alias = if self.take("AS")? { self.word("a name")? } else { "" };
                self.builder.field(word, &[name, alias]);
            }
            "PROTO" | "EXTERNPROTO" => self.prototype(word)?,
            "USE" => {
                let name = self.word("a node's name")?;
                self.builder.use_name(name, container, word);
            }
            "DEF" => {
                let (name, kind) = (self.word("a name")?, self.word("a node's type")?);
                self.node(kind, Some(name), container)?;
            }
            kind => self.node(kind, None, container)?,
        }
        Ok(())
    }

    fn prototype(&mut self, keyword: &str) -> Parsed {
        let (name, is_external) = (self.word("a name")?, keyword == "EXTERNPROTO");
        self.builder.begin_prototype(keyword, name);
        self.expect("[")?;
        while !self.take("]")? {
            if !ACCESS.contains(&self.peek()?) {
                return self.unexpected("a field's declaration or `]`");
            }
            let access = self.next()?;
            self.declaration(access, !is_external)?;
        }
        if is_external {
            self.value("url", ["", ""])?;
        } else {
            self.expect("{")?;
            while !self.take("}")? {
                self.statement("")?;
            }
        }
        self.builder.end_prototype();
        Ok(())
    }

    fn node(&mut self, kind: &str, name: Option<&str>, container: &str) -> Parsed {
        self.expect("{")?;
        self.builder.begin_node(kind, name, container);
        while !self.take("}")? {
            let token = self.peek()?;
            if ["ROUTE", "PROTO", "EXTERNPROTO"].contains(&token) {
                self.statement("")?;
                continue;
            } else if is_scalar(token) {
                return self.unexpected("a field's name or `}`");
            }
            let word = self.word("a field's name or `}`")?;
            if ACCESS.contains(&word)
                && ["SF", "MF"].iter().any(|start| self.rest.trim_start().starts_with(start))
            {
                self.declaration(word, true)?;
            } else {
                self.value(word, ["", ""])?;
            }
        }
        self.builder.end();
        Ok(())
    }

    fn declaration(&mut self, access: &str, may_have_value: bool) -> Parsed {
        let (kind, name) = (self.word("a field's type")?, self.word("a field's name")?);
        let is_event = access.starts_with("event") || ["inputOnly", "outputOnly"].contains(&access);
        if may_have_value && !is_event || self.peek()? == "IS" {
            return self.value(name, [access, kind]);
        }
        self.builder.field(name, &[access, kind]);
        Ok(())
    }

    /// The value of the field `name`, whose access and type may have been `declared`.
    fn value(&mut self, name: &str, declared: [&str; 2]) -> Parsed {
        self.peek()?;
        let (mut end, start, mut has_nodes) = (self.rest, self.rest, false);
        if self.take("IS")? {
            self.word("a field's name")?;
            end = self.rest;
        } else if self.take("[")? {
            while !self.take("]")? {
                if is_scalar(self.peek()?) {
                    self.next()?;
                } else {
                    self.statement(name)?;
                    has_nodes = true;
                }
            }
            end = self.rest;
        } else if is_scalar(self.peek()?) {
            while is_scalar(self.peek()?) {
                self.next()?;
                end = self.rest;
            }
        } else {
            has_nodes = true;
            self.statement(name)?;
        }
        let value = if has_nodes { "" } else { &start[..start.len() - end.len()] };
        if !has_nodes || !declared[0].is_empty() {
            self.builder.field(name, &[declared[0], declared[1], value]);
        }
        Ok(())
    }
}
