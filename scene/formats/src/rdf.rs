//! RDF as N-Triples or Turtle, parsed by `oxttl`.
//!
//! A triple between two resources is an arc, and one whose object is a literal is an attribute.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use oxrdf::{Literal, Term, Triple};
use oxttl::{TurtleParseError, TurtleParser};
use skein_scene::{Value, VertexId, key};

use crate::error::{Fault, Parsed};
use crate::input::Input;
use crate::sink::Sink;
use crate::{limits, scan, values};

/// Stands before the relative IRIs of a file that names no base, and is taken off again.
const NO_BASE: &str = "skein:/";
const XML_SCHEMA: &str = "http://www.w3.org/2001/XMLSchema#";
/// The bytes that a literal takes until all are read, apart from its text.
const LITERAL_COST: u64 = 200;

/// Whether the first line is three terms and a full stop.
pub fn detect_n_triples(start: &str) -> bool {
    let first = scan::lines(start, '#').next().unwrap_or_default();
    let has_terms = |line: &str| {
        line.split_whitespace().nth(1).is_some_and(|it| it.starts_with('<') || it == "a")
    };
    // Turtle without prefixes may go on with the same subject.
    first.starts_with(['<', '_']) && first.ends_with(['.', ';', ',']) && has_terms(first)
}

pub fn detect_turtle(start: &str) -> bool {
    let first = scan::lines(start, '#').next().unwrap_or_default();
    let directive = first.strip_prefix('@').unwrap_or(first);
    (scan::begins(directive, "prefix ") || scan::begins(directive, "base ")) && first.contains('<')
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    sink.set_directed(true);
    // The parser keeps a state for each open bracket, before it gives any triple.
    sink.check_cost(64 * text.bytes().filter(|&byte| matches!(byte, b'(' | b'[')).count() as u64)?;
    let parser = TurtleParser::new().lenient().with_base_iri(NO_BASE).map_err(Fault::new)?;
    let mut reader = Reader { sink, blank_nodes: HashMap::new(), literals: BTreeMap::new() };
    for triple in parser.for_reader(text.as_bytes()) {
        reader.add(triple.map_err(|error| locate(error, text))?)?;
    }
    for ((id, name), mut literals) in reader.literals {
        // A label in each of many languages is still one label.
        let value = if name == key::LABEL || literals.len() == 1 {
            let place = literals
                .iter()
                .position(|it| it.language().is_none_or(|tag| tag.starts_with("en")));
            value(&literals.swap_remove(place.unwrap_or(0)))
        } else {
            Value::Json(values::json_list(literals.iter().map(value)).into())
        };
        sink.vertex_value(id, &name, value)?;
    }
    Ok(())
}

fn locate(error: TurtleParseError, text: &str) -> Fault {
    match error {
        TurtleParseError::Syntax(error) => {
            let offset = text.floor_char_boundary(error.location().start.offset as usize);
            Fault::at(
                &text[offset..],
                error
                    .message()
                    .chars()
                    .take(200)
                    .collect::<String>()
                    .replace(char::is_control, " "),
            )
        }
        // Reading from memory fails only where a term outgrows the parser's buffer.
        TurtleParseError::Io(_) => Fault::new(skein_scene::ValueError::TooLong),
    }
}

struct Reader<'s> {
    sink: &'s mut Sink,
    /// The parser names `[]` at random, so all blank nodes are numbered in order instead.
    blank_nodes: HashMap<String, VertexId>,
    literals: BTreeMap<(VertexId, String), Vec<Literal>>,
}

impl Reader<'_> {
    fn add(&mut self, Triple { subject, predicate, object }: Triple) -> Parsed {
        let source = self.vertex(subject.into())?;
        let (iri, name) = (relative(predicate.as_str()), local_name(predicate.as_str()));
        if let Term::Literal(literal) = object {
            self.sink.charge(LITERAL_COST + (iri.len() + literal.value().len()) as u64)?;
            let name = if name == "prefLabel" { key::LABEL } else { name };
            let literals = self.literals.entry((source, name.to_owned())).or_default();
            literals.reserve_exact(usize::from(literals.is_empty()));
            literals.push(literal);
            return limits::check_columns(literals.len(), "");
        }
        let target = self.vertex(object)?;
        let id = self.sink.edge(source, target, true)?;
        self.sink.edge_value(id, key::LABEL, name.into())?;
        self.sink.edge_value(id, "predicate", iri.into())
    }

    fn vertex(&mut self, term: Term) -> Parsed<VertexId> {
        let iri = match term {
            Term::NamedNode(iri) => iri,
            blank => {
                let label = blank.to_string();
                if let Some(&id) = self.blank_nodes.get(&label) {
                    return Ok(id);
                }
                self.sink.charge(LITERAL_COST + label.len() as u64)?;
                let id = self.sink.vertex(&format!("_:{}", self.blank_nodes.len() + 1))?;
                self.blank_nodes.insert(label, id);
                return Ok(id);
            }
        };
        // A prefix lets a few bytes stand for a long IRI, which takes time to look up.
        self.sink.charge(iri.as_str().len() as u64 / 8)?;
        let count = self.sink.document().vertex_count();
        let id = self.sink.vertex(relative(iri.as_str()))?;
        if id.0 as usize == count {
            self.sink.vertex_value(id, "name", local_name(iri.as_str()).into())?;
        }
        Ok(id)
    }
}

fn relative(iri: &str) -> &str {
    iri.strip_prefix(NO_BASE).unwrap_or(iri)
}

/// The last part of an IRI, which is what people call the thing.
fn local_name(iri: &str) -> &str {
    iri.rsplit(['/', '#', ':']).find(|part| !part.is_empty()).unwrap_or(iri)
}

fn value(literal: &Literal) -> Value {
    let kind = match literal.datatype().as_str().strip_prefix(XML_SCHEMA) {
        Some("decimal") => "double",
        Some(kind) if kind.ends_with("Integer") || kind.starts_with("unsigned") => "integer",
        kind => kind.unwrap_or_default(),
    };
    values::typed(literal.value(), kind).unwrap_or_else(|| literal.value().into())
}
