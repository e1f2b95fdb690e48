//! Reading GEXF.

use std::borrow::Cow;

use hashbrown::HashMap;
use skein_scene::time::Life;
use skein_scene::{Color, DrawingPoint, Value, VertexId, key};
use skein_view::figure::EdgeShape;

use super::time::{self, TimedRow, Times};
use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::limits;
use crate::sink::{Row, Sink};
use crate::values::{self, PARENT};
use crate::xml::{self, DeclaredVertices, Tag, Xml};

/// The attributes that are declared for nodes, or for edges.
#[derive(Default)]
struct Class<'a> {
    /// The title and the type of each id.
    columns: HashMap<Cow<'a, str>, (Cow<'a, str>, String)>,
    defaults: Row<'a>,
}

const NODE: usize = 0;
const EDGE: usize = 1;

struct Reader<'a, 's> {
    xml: Xml<'a>,
    sink: &'s mut Sink,
    classes: [Class<'a>; 2],
    declared: DeclaredVertices,
    graphs: usize,
    times: Times,
}

pub fn detect(start: &str) -> bool {
    xml::root_name(start) == Some("gexf")
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    let (classes, declared, times) = Default::default();
    let mut reader = Reader { xml: Xml::new(text), sink, classes, declared, graphs: 0, times };
    let root = reader.xml.root("gexf")?;
    reader.children(None)?;
    reader.xml.finish(&root, reader.graphs)?;
    reader.declared.finish(reader.sink)
}

impl<'a> Reader<'a, '_> {
    fn children(&mut self, parent: Option<VertexId>) -> Parsed {
        while let Some(tag) = self.xml.child()? {
            match tag.name {
                "graph" => self.graph(&tag),
                "meta" | "nodes" | "edges" => self.children(parent),
                "attributes" => self.declare(&tag),
                "node" => self.node(&tag, parent),
                "edge" => self.edge(&tag),
                "description" | "keywords" => match self.xml.text()? {
                    text if text.trim().is_empty() => Ok(()),
                    text => self.sink.graph_value(tag.name, (*text).into()),
                },
                _ => self.xml.skip(),
            }
            .map_err(|fault| fault.or_at(tag.place))?;
        }
        Ok(())
    }

    fn graph(&mut self, tag: &Tag<'a>) -> Parsed {
        self.graphs += 1;
        if self.graphs > 1 {
            self.sink.warn_of_more_graphs(tag.place);
            return self.xml.skip();
        }
        self.sink.set_directed(direction(tag, "defaultedgetype")?.unwrap_or(false));
        self.times = Times::of(tag)?;
        self.children(None)
    }

    fn declare(&mut self, list: &Tag<'a>) -> Parsed {
        let class = match list.text("class") {
            Some("edge") => EDGE,
            Some("node") | None => NODE,
            Some(_) => return self.xml.skip(),
        };
        while let Some(tag) = self.xml.child()? {
            let id = tag.require("id")?.clone();
            limits::check_columns(self.classes[class].columns.len(), tag.place)?;
            let kind = tag.text("type").unwrap_or_default().to_ascii_lowercase();
            let title = tag.get("title").filter(|_| id != key::WEIGHT).unwrap_or(&id).clone();
            while let Some(child) = self.xml.child()? {
                let text = self.xml.text()?;
                if child.name == "default" {
                    limits::check_columns(self.classes[class].defaults.len(), child.place)?;
                    let value = xml::typed_value(&text, &kind, child.place, self.sink);
                    if let Some(value) = value {
                        self.classes[class].defaults.push((title.clone(), value));
                    }
                }
            }
            self.classes[class].columns.insert(id, (title, kind));
        }
        Ok(())
    }

    fn node(&mut self, tag: &Tag<'a>, parent: Option<VertexId>) -> Parsed {
        // Some programs list a vertex once for each time that it is there.
        let known = self.sink.document().find(tag.require("id")?);
        let has_life =
            |id: &_| self.sink.document().vertex_attributes().get(*id, key::TIMESET).is_some();
        let id = match (known.filter(has_life), self.times.life(tag)?) {
            (Some(id), Some(_)) => id,
            _ => self.declared.vertex(tag, self.sink)?,
        };
        let parent = tag.text("pid").or(parent.map(|id| self.sink.document().name(id)));
        let mut row: Row<'a> =
            parent.map(|name| (PARENT.into(), name.into())).into_iter().collect();
        self.element(tag, Some(id), &mut row)?;
        self.sink.vertex_row(id, &mut row)
    }

    fn edge(&mut self, tag: &Tag<'a>) -> Parsed {
        let source = self.sink.vertex(tag.require("source")?)?;
        let target = self.sink.vertex(tag.require("target")?)?;
        let by_default = self.sink.document().directed_by_default();
        let id = self.sink.edge(source, target, direction(tag, "type")?.unwrap_or(by_default))?;
        if let Some(name) = tag.get("id") {
            self.sink.edge_name(id, name)?;
        }
        let weight = tag.get(key::WEIGHT);
        let weight = weight.and_then(|text| xml::typed_value(text, "double", tag.place, self.sink));
        let mut row: Row<'a> = weight.map(|it| (key::WEIGHT.into(), it)).into_iter().collect();
        self.element(tag, None, &mut row)?;
        self.sink.edge_row(id, &mut row)
    }

    /// Reads what is in a `vertex`, or else in an edge. Declared attributes go last, so they win.
    fn element(&mut self, tag: &Tag<'a>, vertex: Option<VertexId>, row: &mut Row<'a>) -> Parsed {
        let class = if vertex.is_some() { NODE } else { EDGE };
        row.splice(..0, self.classes[class].defaults.iter().cloned());
        for name in [key::LABEL, "kind"] {
            if let Some(text) = tag.text(name) {
                row.push((name.into(), text.into()));
            }
        }
        let (mut declared, mut timed) = (Row::new(), TimedRow::new());
        let (own, mut spells) = (self.times.life(tag)?, Vec::new());
        while let Some(child) = self.xml.child()? {
            limits::check_columns(row.len(), child.place)?;
            match (child.name, vertex) {
                ("attvalues", _) => self.values(class, &mut declared, &mut timed)?,
                ("nodes" | "edges", _) => self.children(vertex)?,
                ("spells" | "slices", _) => {
                    while let Some(spell) = self.xml.child()? {
                        self.sink.charge(size_of::<Life>() as u64)?;
                        spells.push(self.times.life(&spell)?.unwrap_or_else(|| Life::union([])));
                        self.xml.skip()?;
                    }
                }
                ("position", Some(id)) => {
                    let [x, y, z] =
                        ["x", "y", "z"].map(|it| child.number(it).map(Option::unwrap_or_default));
                    self.sink.set_position(id, DrawingPoint::new(x?, y?, z?))?;
                    self.xml.skip()?;
                }
                _ => {
                    if let Some((name, value)) = look(&child, self.sink) {
                        match self.times.life(&child)? {
                            Some(life) => timed.push((name.into(), life, value)),
                            None => row.push((name.into(), value)),
                        }
                    }
                    self.xml.skip()?;
                }
            }
        }
        row.append(&mut declared);
        // Spells say more than the bounds round them do.
        let mut lives = if spells.is_empty() { Vec::from_iter(own) } else { spells };
        if let Some(id) = vertex.filter(|_| !lives.is_empty()) {
            let earlier = self.sink.document().vertex_attributes().owned_row(id);
            time::recall(&earlier, &mut lives, &mut timed);
            self.sink.charge(
                size_of_val(&*timed) as u64
                    + earlier.iter().map(|it| it.1.to_string().len() as u64).sum::<u64>(),
            )?;
        }
        self.times.complete(row, lives, timed);
        Ok(())
    }

    fn values(&mut self, class: usize, row: &mut Row<'a>, timed: &mut TimedRow<'a>) -> Parsed {
        while let Some(tag) = self.xml.child()? {
            limits::check_columns(row.len(), tag.place)?;
            self.xml.skip()?;
            let id = tag.get("for").map_or_else(|| tag.require("id"), Ok)?;
            let (title, kind) = match self.classes[class].columns.get(id) {
                Some((title, kind)) => (title, kind.as_str()),
                None => (id, if id == key::WEIGHT { "double" } else { "string" }),
            };
            let value = xml::typed_value(tag.require("value")?, kind, tag.place, self.sink);
            match (value, self.times.life(&tag)?) {
                (Some(value), Some(life)) => timed.push((title.clone(), life, value)),
                (value, _) => row.extend(value.map(|value| (title.clone(), value))),
            }
        }
        Ok(())
    }
}

fn direction(tag: &Tag<'_>, name: &str) -> Parsed<Option<bool>> {
    match tag.text(name).map(|text| text.trim().to_ascii_lowercase()).as_deref() {
        None | Some("" | "mixed") => Ok(None),
        Some("directed" | "dir") => Ok(Some(true)),
        Some("undirected" | "mutual" | "simple" | "sim" | "double" | "dou") => Ok(Some(false)),
        Some(other) => {
            fail!(tag.place, "{name} must be directed, undirected or mutual, not {}", quote(other))
        }
    }
}

/// The attribute that an element of the `viz` extension stands for.
fn look(tag: &Tag<'_>, sink: &mut Sink) -> Option<(&'static str, Value)> {
    match tag.name {
        "size" | "thickness" => {
            Some((key::SIZE, xml::typed_value(tag.text("value")?, "double", tag.place, sink)?))
        }
        "shape" => {
            let name = tag.text("value")?;
            let line = EdgeShape::parse(name).filter(|&it| it != EdgeShape::Solid);
            Some((
                key::SHAPE,
                line.map(EdgeShape::name).or(values::shape_for_outline(name))?.into(),
            ))
        }
        "color" => Some((key::COLOR, values::color(color(tag, sink)?))),
        _ => None,
    }
}

/// A bad opacity leaves the colour opaque, and any other bad part leaves the element without one.
fn color(tag: &Tag<'_>, sink: &mut Sink) -> Option<Color> {
    let mut color = Color::hex(0);
    if let Some(hex) = tag.text("hex") {
        color = sink.color(hex, tag.place)?;
    }
    for (level, name) in color.0.iter_mut().zip(["r", "g", "b", "a"]) {
        let Some(text) = tag.text(name) else { continue };
        match values::real(text) {
            Some(given) => *level = (given * if name == "a" { 255.0 } else { 1.0 }).round() as u8,
            None => {
                let cause =
                    format_args!("{} is no number, so it is no `{name}` of a colour", quote(text));
                sink.warn_once("colour", || Fault::at(tag.place, cause));
                if name != "a" {
                    return None;
                }
            }
        }
    }
    Some(color)
}
