//! Reading GraphML.

use std::borrow::Cow;

use hashbrown::HashMap;
use skein_scene::{Color, Value, VertexId, key};

use super::yed;
use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::limits;
use crate::sink::{Row, Sink};
use crate::values::{self, PARENT};
use crate::xml::{self, DeclaredVertices, Tag, Xml};

#[derive(Clone, Copy, PartialEq)]
enum Domain {
    Graph,
    Node,
    Edge,
}

struct Key<'a> {
    /// `None` stands for all.
    domain: Option<Domain>,
    name: Cow<'a, str>,
    kind: String,
    /// Whether it holds yEd's own markup rather than a value.
    graphics: bool,
}

struct Reader<'a, 's> {
    xml: Xml<'a>,
    sink: &'s mut Sink,
    /// Gephi gives one id to a key for nodes and to a key for edges.
    keys: HashMap<Cow<'a, str>, Vec<Key<'a>>>,
    /// For each domain.
    defaults: [Row<'a>; 3],
    declared: DeclaredVertices,
    graphs: usize,
}

/// XML that no other format has claimed gets this reader's account of what it is.
pub fn detect(start: &str) -> bool {
    let is_xml = start.starts_with("<?xml") || start.starts_with("<!") || start.contains("</");
    start.starts_with('<') && is_xml || xml::root_name(start) == Some("graphml")
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    let mut reader = Reader {
        xml: Xml::new(text),
        sink,
        keys: HashMap::new(),
        defaults: Default::default(),
        declared: DeclaredVertices::default(),
        graphs: 0,
    };
    let root = reader.xml.root("graphml")?;
    reader.graph(None, true, true)?;
    reader.xml.finish(&root, reader.graphs)?;
    reader.declared.finish(reader.sink)
}

impl<'a> Reader<'a, '_> {
    /// The children of a `<graph>` or of the root. Those of a graph that is not `outermost` are
    /// added to the one around it.
    fn graph(&mut self, parent: Option<VertexId>, directed: bool, outermost: bool) -> Parsed {
        let mut row = Row::new();
        while let Some(tag) = self.xml.child()? {
            match tag.name {
                "key" => self.key(&tag),
                "node" => self.node(&tag, parent, directed),
                "edge" => self.edge(&tag, directed),
                "data" if outermost => self.data(&tag, Domain::Graph, &mut row).map(drop),
                "graph" if self.graphs == 0 => {
                    self.graphs += 1;
                    let directed = edge_default(&tag, directed)?;
                    self.sink.set_directed(directed);
                    row.append(&mut self.defaults[Domain::Graph as usize]);
                    self.graph_row(&mut row)?;
                    self.graph(None, directed, true)
                }
                "graph" | "hyperedge" | "locator" => self.leave_out(&tag),
                _ => self.xml.skip(),
            }
            .map_err(|fault| fault.or_at(tag.place))?;
        }
        self.graph_row(&mut row)
    }

    fn graph_row(&mut self, row: &mut Row<'_>) -> Parsed {
        for (name, value) in row.drain(..) {
            self.sink.graph_value(values::unescape_name(&name), value)?;
        }
        Ok(())
    }

    fn leave_out(&mut self, tag: &Tag<'_>) -> Parsed {
        let cause = match tag.name {
            "graph" => "the file holds several graphs, and only the first is read",
            "hyperedge" => "Skein has no hyperedges, so this one is left out",
            _ => "a <locator> points outside the file, and is not followed",
        };
        self.sink.warn_once(cause, || Fault::at(tag.place, cause));
        self.xml.skip()
    }

    fn key(&mut self, tag: &Tag<'a>) -> Parsed {
        let id = tag.require("id")?.clone();
        limits::check_columns(self.keys.len(), tag.place)?;
        let key = Key {
            domain: match tag.text("for") {
                Some("node") => Some(Domain::Node),
                Some("edge") => Some(Domain::Edge),
                Some("all") | None => None,
                Some("graph" | "graphml") => Some(Domain::Graph),
                Some(_) => return self.xml.skip(),
            },
            name: tag.get("attr.name").unwrap_or(&id).clone(),
            kind: tag.text("attr.type").unwrap_or_default().to_ascii_lowercase(),
            graphics: tag.get("yfiles.type").is_some(),
        };
        while let Some(child) = self.xml.child()? {
            let text = self.xml.text()?;
            if child.name == "default" && !text.trim().is_empty() {
                self.sink.charge(3 * (size_of::<Key<'_>>() + text.len()) as u64)?;
                let value = xml::typed_value(&text, &key.kind, child.place, self.sink);
                for domain in [Domain::Graph, Domain::Node, Domain::Edge] {
                    if key.domain.is_none_or(|own| own == domain) {
                        let default = value.clone().map(|value| (key.name.clone(), value));
                        self.defaults[domain as usize].extend(default);
                    }
                }
            }
        }
        let keys = self.keys.entry(id).or_default();
        keys.retain(|old| old.domain != key.domain);
        keys.push(key);
        Ok(())
    }

    /// Adds a value to `row`, or returns the graphics that stand in its place.
    fn data(&mut self, tag: &Tag<'a>, domain: Domain, row: &mut Row<'a>) -> Parsed<yed::Graphics> {
        let id = tag.require("key")?;
        limits::check_columns(row.len(), tag.place)?;
        let (mut text, mut graphics, mut markup) = (Cow::from(""), yed::Graphics::default(), false);
        while let Some(child) = self.xml.child_after(&mut text)? {
            markup = true;
            graphics.read(&child, &mut self.xml)?;
        }
        let keys = self.keys.get(id).map_or(&[][..], Vec::as_slice);
        let key = keys.iter().find(|key| key.domain == Some(domain)).or(keys.first());
        let name = key.map_or(id, |key| &key.name);
        if markup && text.trim().is_empty() || key.is_some_and(|key| key.graphics) {
            return Ok(graphics);
        }
        let value = match key {
            Some(key) => xml::typed_value(&text, &key.kind, tag.place, self.sink),
            None if name == key::WEIGHT => values::number(&text).or(Some((*text).into())),
            None => Some((*text).into()),
        };
        if let Some(value) = value {
            row.push((name.clone(), value));
        }
        Ok(graphics)
    }

    fn node(&mut self, tag: &Tag<'a>, parent: Option<VertexId>, directed: bool) -> Parsed {
        let id = self.declared.vertex(tag, self.sink)?;
        let mut row = self.defaults[Domain::Node as usize].clone();
        if let Some(parent) = parent {
            row.push((PARENT.into(), self.sink.document().name(parent).into()));
        }
        while let Some(child) = self.xml.child()? {
            limits::check_columns(row.len(), child.place)?;
            match child.name {
                "data" => {
                    self.data(&child, Domain::Node, &mut row)?.apply_to_vertex(id, self.sink)?
                }
                "graph" => self.graph(Some(id), edge_default(&child, directed)?, false)?,
                "desc" => row.push(("description".into(), (*self.xml.text()?).into())),
                "locator" => self.leave_out(&child)?,
                _ => self.xml.skip()?,
            }
        }
        join_channels(&mut row);
        self.sink.vertex_row(id, &mut row)
    }

    fn edge(&mut self, tag: &Tag<'a>, by_default: bool) -> Parsed {
        let source = self.sink.vertex(tag.require("source")?)?;
        let target = self.sink.vertex(tag.require("target")?)?;
        let directed = match tag.text("directed").map(|text| values::typed(text, "boolean")) {
            None => by_default,
            Some(Some(Value::Bool(directed))) => directed,
            Some(_) => fail!(tag.place, "an edge's `directed` must be true or false"),
        };
        let id = self.sink.edge(source, target, directed)?;
        if let Some(name) = tag.get("id") {
            self.sink.edge_name(id, name)?;
        }
        let mut row = self.defaults[Domain::Edge as usize].clone();
        while let Some(child) = self.xml.child()? {
            limits::check_columns(row.len(), child.place)?;
            match child.name {
                "data" => {
                    self.data(&child, Domain::Edge, &mut row)?.apply_to_edge(id, self.sink)?
                }
                "graph" => self.graph(None, edge_default(&child, by_default)?, false)?,
                "desc" => row.push(("description".into(), (*self.xml.text()?).into())),
                _ => self.xml.skip()?,
            }
        }
        self.sink.edge_row(id, &mut row)
    }
}

fn edge_default(tag: &Tag<'_>, inherited: bool) -> Parsed<bool> {
    match tag.text("edgedefault").map(|text| text.trim().to_ascii_lowercase()).as_deref() {
        None => Ok(inherited),
        Some("directed") => Ok(true),
        Some("undirected") => Ok(false),
        Some(other) => {
            fail!(tag.place, "edgedefault must be directed or undirected, not {}", quote(other))
        }
    }
}

/// Gephi writes a colour as the three attributes `r`, `g` and `b`.
fn join_channels(row: &mut Row<'_>) {
    let channel = |wanted| match row.iter().rfind(|(name, _)| name == wanted)? {
        (_, Value::Integer(level)) => u8::try_from(*level).ok(),
        _ => None,
    };
    if let [Some(red), Some(green), Some(blue)] = ["r", "g", "b"].map(channel)
        && !row.iter().any(|(name, _)| name == key::COLOR)
    {
        row.retain(|(name, _)| !matches!(&**name, "r" | "g" | "b"));
        row.push((key::COLOR.into(), values::color(Color([red, green, blue, 255]))));
    }
}
