//! Reading GML.

use std::borrow::Cow;

use hashbrown::HashMap;
use skein_scene::{DrawingPoint, Value, VertexId, key};

use super::tree::{self, Item, List};
use super::write::{CREATOR, NAME};
use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::scan::Scanner;
use crate::sink::{Row, Sink};
use crate::{limits, values};

struct Reader<'a, 's> {
    sink: &'s mut Sink,
    /// Whether Skein wrote the file.
    own: bool,
    vertices: HashMap<Cow<'a, str>, VertexId>,
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    let (mut scanner, mut found) = (tree::scanner(text), false);
    let mut reader = Reader { sink, own: false, vertices: HashMap::new() };
    while let Some(key) = tree::key(&mut scanner, 0)? {
        let is_graph = key.eq_ignore_ascii_case("graph");
        if is_graph && !found {
            found = true;
            scanner.expect("[")?;
            reader.graph(&mut scanner)?;
            continue;
        } else if is_graph {
            reader.sink.warn_of_more_graphs(key);
        }
        let item = tree::item(&mut scanner, 0)?;
        reader.own |= key == "Creator" && item.text().is_some_and(|name| name == CREATOR);
    }
    if found {
        sink.set_white_background_if_dark()
    } else {
        Err(Fault::new("there is no `graph [` in it"))
    }
}

impl<'a> Reader<'a, '_> {
    fn graph(&mut self, scanner: &mut Scanner<'a>) -> Parsed {
        // Edges may come before their ends and before `directed`, so they are read afterwards.
        let (mut edges, mut others) = (Vec::new(), List::default());
        while let Some(key) = tree::key(scanner, 1)? {
            let start = scanner.rest;
            match (key, tree::item(scanner, 1)?) {
                ("node", Item::List(list)) => self.node(list).map_err(|fault| fault.or_at(key))?,
                ("edge", Item::List(_)) => {
                    self.sink.charge(2 * size_of::<(&str, &str)>() as u64)?;
                    edges.push((key, start));
                }
                ("node" | "edge", _) => fail!(key, "a {key} must be a list in brackets"),
                (_, item) => {
                    self.sink.charge(
                        tree::BYTE_COST * (key.len() + start.len() - scanner.rest.len()) as u64,
                    )?;
                    limits::check_columns(others.0.len(), key)?;
                    others.0.push((key, item));
                }
            }
        }
        let directed = take_flag(&mut others).unwrap_or(false);
        if let Some(text) = others.take_text("directed") {
            fail!(&text, "`directed` must be 0 or 1, not {}", quote(&text));
        }
        self.sink.set_directed(directed);
        others.take("multigraph");
        for (name, value) in others.row().into_iter().filter(|it| it.1.as_text() != Some("")) {
            self.sink.graph_value(&name, value)?;
        }
        for (key, start) in edges {
            if let Item::List(list) = tree::item(&mut tree::scanner(start), 1)? {
                self.edge(list, directed).map_err(|fault| fault.or_at(key))?;
            }
        }
        Ok(())
    }

    fn node(&mut self, mut list: List<'a>) -> Parsed {
        // A node without edges needs no id.
        let unnamed = || format!("node {}", self.sink.document().vertex_count() + 1).into();
        let number = take_id(&mut list, "id")?.unwrap_or_else(unnamed);
        let name = list.take_text(NAME).unwrap_or_else(|| number.clone());
        let id = self.sink.new_vertex(&name)?;
        if self.vertices.insert(number, id).is_some() {
            return Err(Fault::new("an earlier node has this node's id"));
        }
        let mut graphics = list.take_list("graphics");
        let position = match point(&mut graphics)? {
            None => point(&mut graphics.take_list("center"))?,
            position => position,
        };
        if let Some(position) = position {
            self.sink.set_position(id, position)?;
        }
        let sides = [graphics.take_number("w")?, graphics.take_number("h")?];
        // A solid of a group's size would hide its members.
        let sized = position.is_some() && !list.0.iter().any(|(key, _)| *key == "isGroup");
        let size = sides.into_iter().flatten().reduce(f64::min).filter(|_| sized);
        let shape = graphics.take_text("type").and_then(|it| values::shape_for_outline(&it));
        let mut row = self.row(&name, list, graphics, size);
        row.splice(..0, shape.map(|shape| (key::SHAPE.into(), shape.into())));
        self.sink.vertex_row(id, &mut row)
    }

    fn edge(&mut self, mut list: List<'a>, by_default: bool) -> Parsed {
        let mut end = |key| {
            let number = take_id(&mut list, key)?;
            let number =
                number.ok_or_else(|| Fault::new(format_args!("this edge has no {key}")))?;
            self.vertices.get(&number).copied().ok_or_else(|| {
                Fault::new(format_args!("this edge's {key}, {}, is no node's id", quote(&number)))
            })
        };
        let (source, target) = (end("source")?, end("target")?);
        let id = self.sink.edge(source, target, take_flag(&mut list).unwrap_or(by_default))?;
        let mut graphics = list.take_list("graphics");
        let mut bends = Vec::new();
        for (_, item) in graphics.take_list("Line").0 {
            if let Item::List(mut list) = item {
                bends.extend(point(&mut list)?);
            }
        }
        // Most programs give the line's ends too.
        bends.pop_if(|last| self.is_within(target, *last));
        if bends.first().is_some_and(|&first| self.is_within(source, first)) {
            bends.remove(0);
        }
        self.sink.set_bends(id, bends)?;
        let placed = self.sink.document().position(source).is_some();
        let size = graphics.take_number("width")?.filter(|_| placed);
        let mut row = self.row("", list, graphics, size);
        self.sink.edge_row(id, &mut row)
    }

    fn is_within(&self, id: VertexId, point: DrawingPoint) -> bool {
        let document = self.sink.document();
        let size = document.vertex_attributes().get(id, key::SIZE).and_then(Value::as_number);
        let reach = size.unwrap_or(0.0).max(0.0) * 0.51;
        document.position(id).is_some_and(|at| (at.0 - point.0).abs().max_element() <= reach)
    }

    /// An element's attributes. Those that it states outright override what its graphics imply.
    fn row(
        &self,
        name: &str,
        mut list: List<'a>,
        mut look: List<'a>,
        size: Option<f64>,
    ) -> Row<'a> {
        let shown = list.take_list("LabelGraphics").take_text("text");
        let label = list.take_text(key::LABEL).filter(|label| !self.own || label != name);
        let label = if self.own { shown.or(label) } else { label.or(shown) };
        let implied = [
            (key::LABEL, label.filter(|it| self.own || !it.is_empty()).map(|it| (*it).into())),
            (key::COLOR, look.take_text("fill").map(|color| (*color).into())),
            (key::SIZE, size.filter(|&size| size > 0.0).map(Value::Real)),
        ];
        let implied = implied.into_iter().filter_map(|(name, value)| Some((name.into(), value?)));
        implied.chain(list.row()).collect()
    }
}

/// An id, with a number in its plainest spelling.
fn take_id<'a>(list: &mut List<'a>, key: &str) -> Parsed<Option<Cow<'a, str>>> {
    match (list.take(key), list.take(key)) {
        (Some(Item::List(_)), _) | (_, Some(_)) => {
            Err(Fault::new(format_args!("it must have one {key}, which is a number or a string")))
        }
        (Some(Item::Word(word)), _) if word.starts_with(['0', '+']) => {
            Ok(Some(word.parse::<i64>().map_or(word.into(), |number| number.to_string().into())))
        }
        (item, _) => Ok(item.and_then(|item| item.text())),
    }
}

/// Removes `directed` if it is 0 or 1. On an edge, any other is an attribute of the person's own.
fn take_flag(list: &mut List<'_>) -> Option<bool> {
    let (_, item) = list.0.iter().find(|(key, _)| *key == "directed")?;
    let Value::Bool(flag) = values::typed(&item.text()?, "boolean")? else { return None };
    list.take("directed").map(|_| flag)
}

/// The programs that write a `z` have Y up, and those that do not have it running down the page.
fn point(list: &mut List<'_>) -> Parsed<Option<DrawingPoint>> {
    let [x, y, z] = ["x", "y", "z"].map(|axis| list.take_number(axis));
    Ok(match (x?, y?, z?) {
        (Some(x), Some(y), Some(z)) => Some(DrawingPoint::new(x, y, z)),
        (Some(x), Some(y), None) => Some(values::from_y_down(x, y)),
        _ => None,
    })
}
