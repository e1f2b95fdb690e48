//! XML for GraphML, GEXF and the exports: a reader that goes element by element, and escaping.
//!
//! Namespaces are ignored, since many files lack them. No DTD is read, so no entity is expanded
//! and nothing outside the file is opened.

use std::borrow::Cow;
use std::fmt::{self, Write};

use quick_xml::escape::{EscapeError, resolve_xml_entity};
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event};
use quick_xml::{Error, Reader, XmlVersion};
use skein_scene::{Document, Kind, Value, ValueError, VertexId};

use crate::error::{Fault, Parsed, fail, quote};
use crate::output::Losses;
use crate::sink::Sink;
use crate::spelling::{FileIds, SPELLED_OUT, spell_out};
use crate::{limits, values};

/// The name of the root element, if the text begins as XML does.
pub fn root_name(start: &str) -> Option<&str> {
    start.starts_with('<').then(|| Xml::new(start).child().ok()?.map(|tag| tag.name))?
}

/// The encoding that the declaration at the start of the text names.
pub fn declared_encoding(start: &str) -> Option<String> {
    let Ok(Event::Decl(declaration)) = Reader::from_str(start.trim_ascii_start()).read_event()
    else {
        return None;
    };
    Some(declaration.encoding()?.ok()?.into_owned())
}

/// An element's start tag.
pub struct Tag<'a> {
    /// Without its prefix.
    pub name: &'a str,
    /// The tag's text.
    pub place: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Tag<'a> {
    pub fn get(&self, name: &str) -> Option<&Cow<'a, str>> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name).map(|value| &**value)
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, &str)> {
        self.attributes.iter().map(|(name, value)| (*name, &**value))
    }

    pub fn require(&self, name: &str) -> Parsed<&Cow<'a, str>> {
        let Some(value) = self.get(name) else {
            fail!(self.place, "this <{}> has no {name}", self.name);
        };
        Ok(value)
    }

    /// An attribute that must be a number, if it is there.
    pub fn number(&self, name: &str) -> Parsed<Option<f64>> {
        self.get(name).map(|text| values::expect_real(text, name)).transpose()
    }
}

/// After a [`Tag`] has been handed out, its element must be read to its end: by calling
/// [`child`](Self::child) until it gives `None`, or by [`text`](Self::text) or [`skip`](Self::skip).
pub struct Xml<'a> {
    source: &'a str,
    reader: Reader<&'a [u8]>,
    depth: usize,
    /// Whether the last tag was like `<this/>`.
    empty: bool,
}

impl<'a> Xml<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, reader: Reader::from_str(source), depth: 0, empty: false }
    }

    /// Enters the root element, which must have this name.
    pub fn root(&mut self, name: &str) -> Parsed<Tag<'a>> {
        match self.child()? {
            Some(tag) if tag.name == name => Ok(tag),
            Some(tag) => fail!(tag.place, "the root element is <{}>, not <{name}>", tag.name),
            None => fail!(self.source, "this is not XML with a <{name}> element"),
        }
    }

    /// Checks that the `root` element held some `graphs`, and that nothing follows it.
    pub fn finish(&mut self, root: &Tag<'_>, graphs: usize) -> Parsed {
        if graphs == 0 {
            fail!(root.place, "there is no <graph> in it");
        }
        let Some(tag) = self.child()? else { return Ok(()) };
        fail!(tag.place, "<{}> follows the end of the document", tag.name)
    }

    /// The present element's next child, or `None` at its end.
    pub fn child(&mut self) -> Parsed<Option<Tag<'a>>> {
        self.advance(None)
    }

    /// As [`child`](Self::child), adding the text on the way to `text`.
    pub fn child_after(&mut self, text: &mut Cow<'a, str>) -> Parsed<Option<Tag<'a>>> {
        self.advance(Some(text))
    }

    /// The rest of the present element's own text.
    pub fn text(&mut self) -> Parsed<Cow<'a, str>> {
        let mut text = Cow::Borrowed("");
        while self.child_after(&mut text)?.is_some() {
            self.skip()?;
        }
        Ok(text)
    }

    pub fn skip(&mut self) -> Parsed {
        while self.child()?.is_some() {
            self.skip()?;
        }
        Ok(())
    }

    /// The text that is still to be read.
    pub fn rest(&self) -> &'a str {
        self.from(self.reader.buffer_position())
    }

    fn from(&self, offset: u64) -> &'a str {
        &self.source[self.source.floor_char_boundary(offset as usize)..]
    }

    fn advance(&mut self, mut text: Option<&mut Cow<'a, str>>) -> Parsed<Option<Tag<'a>>> {
        if std::mem::take(&mut self.empty) {
            return Ok(None);
        }
        loop {
            let place = self.rest();
            let event = self.reader.read_event();
            let event =
                event.map_err(|error| Fault::at(self.from(self.reader.error_position()), error))?;
            let piece = match event {
                Event::Start(ref tag) | Event::Empty(ref tag) => {
                    self.empty = matches!(event, Event::Empty(_));
                    self.depth += usize::from(!self.empty);
                    limits::check_depth(self.depth, place)?;
                    return parse_tag(place, tag.len()).map(Some);
                }
                Event::End(_) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                Event::Eof if self.depth > 0 => {
                    fail!(place, "the file ends before its elements do, so it is cut short");
                }
                Event::Eof => return Ok(None),
                Event::Text(piece) => piece.into_inner(),
                Event::CData(piece) => piece.into_inner(),
                Event::GeneralRef(name) if text.is_some() => resolve(&name, place)?,
                _ => continue,
            };
            match &mut text {
                Some(text) if text.is_empty() => **text = piece,
                Some(text) => text.to_mut().push_str(limits::check_value(&piece)?),
                None => {}
            }
            if let Some(text) = &text {
                limits::check_value(text).map_err(|_| Fault::at(place, ValueError::TooLong))?;
            }
        }
    }
}

/// The tag that `place` begins with, which has `length` bytes between its brackets.
fn parse_tag(place: &str, length: usize) -> Parsed<Tag<'_>> {
    let Some(content) = place.get(1..=length) else { fail!(place, "this tag is malformed") };
    let end = content.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(length);
    let start = content[..end].bytes().position(|byte| byte == b':').map_or(0, |colon| colon + 1);
    let mut attributes = Vec::new();
    for attribute in Attributes::new(content, end) {
        let attribute = attribute.map_err(|error| Fault::at(place, error))?;
        limits::check_columns(attributes.len(), place)?;
        limits::check_value(&attribute.value)?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        let value = value.map_err(|error| match error {
            Error::Escape(EscapeError::UnrecognizedEntity(_, name)) => unknown_entity(&name, place),
            error => Fault::at(place, error),
        })?;
        attributes.push((attribute.key.0, value));
    }
    Ok(Tag { name: &content[start..end], place, attributes })
}

fn resolve(name: &BytesRef<'_>, place: &str) -> Parsed<Cow<'static, str>> {
    match (name.resolve_char_ref(), resolve_xml_entity(name)) {
        (Ok(Some(character)), _) => Ok(character.to_string().into()),
        (_, Some(text)) => Ok(text.into()),
        _ => Err(unknown_entity(name, place)),
    }
}

fn unknown_entity(name: &str, place: &str) -> Fault {
    let fix = "Write what it stands for, or expand the file with `xmllint --noent`";
    let name = quote(name);
    Fault::at(place, format_args!("the entity {name} is not XML's own, and no DTD is read. {fix}"))
}

/// A value of a declared type. Text that is not of that type stays text, and none is no value.
pub fn typed_value(text: &str, kind: &str, place: &str, sink: &mut Sink) -> Option<Value> {
    values::typed(text, kind).or_else(|| {
        let text = Some(text.trim()).filter(|text| !text.is_empty())?;
        // `NaN` and `INF` are numbers to XML Schema, and text to a document.
        if text.parse::<f64>().is_err() {
            sink.warn_once("type", || {
                Fault::at(place, format_args!("{} is no {kind}, and is kept as text", quote(text)))
            });
        }
        Some(text.into())
    })
}

/// The vertices that have had an element of their own. An edge may come before its ends do.
#[derive(Default)]
pub struct DeclaredVertices(Vec<bool>);

impl DeclaredVertices {
    pub fn vertex(&mut self, tag: &Tag<'_>, sink: &mut Sink) -> Parsed<VertexId> {
        let name = tag.require("id")?;
        let id = sink.vertex(name)?;
        self.0.resize(sink.document().vertex_slots(), false);
        if std::mem::replace(&mut self.0[id.0 as usize], true) {
            fail!(tag.place, "two vertices have the id {}", quote(name));
        }
        Ok(id)
    }

    /// Warns of the others, and completes the document.
    pub fn finish(&self, sink: &mut Sink) -> Parsed {
        for id in (0..sink.document().vertex_slots() as u32).map(VertexId) {
            if self.0.get(id.0 as usize) != Some(&true) {
                let name = quote(sink.document().name(id));
                sink.warn_once("undeclared", || {
                    Fault::new(format_args!("{name} has edges but no <node>, and was added"))
                });
            }
        }
        sink.set_white_background_if_dark()
    }
}

/// Text as it stands in an attribute or an element. What XML cannot hold is spelled `\u{1b}`.
pub struct Escaped<T>(pub T);

impl<T: fmt::Display> fmt::Display for Escaped<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Filter<'a, 'b>(&'a mut fmt::Formatter<'b>);
        impl Write for Filter<'_, '_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                text.chars().try_for_each(|c| match c {
                    '<' => self.0.write_str("&lt;"),
                    '>' => self.0.write_str("&gt;"),
                    '&' => self.0.write_str("&amp;"),
                    '"' => self.0.write_str("&quot;"),
                    '\t' | '\n' | '\r' => write!(self.0, "&#{};", u32::from(c)),
                    _ if is_forbidden(c) => write!(self.0, "{}", c.escape_unicode()),
                    _ => self.0.write_char(c),
                })
            }
        }
        write!(Filter(formatter), "{}", self.0)
    }
}

fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// Notes the characters that [`Escaped`] has to spell out.
pub fn note_forbidden(document: &Document, losses: &mut Losses) {
    let vertices = document.vertex_attributes().columns().flat_map(|(_, column)| column.iter());
    let edges = document.edge_attributes().columns().flat_map(|(_, column)| column.iter());
    let values = vertices.map(|it| it.1).chain(edges.map(|it| it.1));
    let mut texts =
        values.chain(document.graph_attributes().map(|it| it.1)).filter_map(Value::as_text);
    losses.add_if(texts.any(|text| text.contains(is_forbidden)), SPELLED_OUT);
}

/// The vertices' ids, without the characters that XML forbids.
pub fn file_ids<'a>(document: &'a Document, losses: &mut Losses) -> FileIds<'a> {
    FileIds::new(document, |name| spell_out(name, is_forbidden), losses)
}

/// A value as it stands in a column of this type. XML Schema's numbers have `NaN` but no `null`.
pub fn typed_text(value: &Value, column: Kind) -> Escaped<&dyn fmt::Display> {
    let is_null = column == Kind::Real && value.kind() == Kind::Json;
    Escaped(if is_null { &"NaN" } else { value })
}

/// A type's name in GraphML and GEXF.
pub fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "boolean",
        Kind::Integer => "long",
        Kind::Real => "double",
        Kind::Text | Kind::Json => "string",
    }
}
