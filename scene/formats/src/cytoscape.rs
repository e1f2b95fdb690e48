//! The JSON of Cytoscape and Cytoscape.js, in which each element keeps its attributes in `data`.

use hashbrown::HashMap;
use skein_scene::VertexId;

use crate::error::{Parsed, fail};
use crate::input::Input;
use crate::json::{self, Members, Top};
use crate::sink::Sink;
use crate::values;

/// The elements may be the whole file or lie under `elements`, as one list or as `nodes` and `edges`.
pub fn detect(start: &str) -> bool {
    let has_data = |list: &str| {
        let first = list
            .strip_prefix('[')
            .and_then(|it| json::first_key(it, &["data", "id", "key", "source"]));
        first.is_some_and(|(key, rest)| {
            key == "data" && json::first_key(rest, &["id", "source"]).is_some()
        })
    };
    match json::first_key(start, &["elements", "nodes", "edges", "links", "skein"]) {
        Some(("elements", rest)) => {
            has_data(rest) || json::first_key(rest, &["nodes", "edges"]).is_some()
        }
        Some(("nodes" | "edges", list)) => has_data(list) && !has_id_beside_data(list),
        Some(_) => false,
        None => has_data(start),
    }
}

/// Node-link JSON may have an attribute called `data` too.
fn has_id_beside_data(list: &str) -> bool {
    json::first_key(&list[1..], &["id", "source"]).is_some()
}

pub fn read(input: &Input<'_>, sink: &mut Sink) -> Parsed {
    json::read(input.text, sink, |top, sink| {
        let (mut top, elements) = match top {
            Top::List(list) => (Members(Vec::new()), Some(list)),
            Top::Object(mut top) => {
                let elements = top.take("elements");
                (top, elements)
            }
        };
        // NetworkX states the direction, and gives the graph's attributes as pairs.
        let directed = top.take_flag("directed").or(input.hints.directed).unwrap_or(false);
        sink.set_directed(directed);
        if let Some(data) = top.take("data").filter(|json| json.starts_with('{')) {
            for (name, value) in Members::of(data, "\"data\"")?.into_row()? {
                sink.graph_value(&name, value)?;
            }
        }
        let (lists, is_mixed) = match elements {
            Some(list) if list.starts_with('[') => ([Some(list); 2], true),
            Some(object) => (
                Members::of(object, "\"elements\"").map(|it| [it.get("nodes"), it.get("edges")])?,
                false,
            ),
            None => ([top.get("nodes"), top.get("edges")], false),
        };
        if lists == [None; 2] {
            fail!(
                input.text,
                "it has no \"elements\" with nodes or edges, so it is not Cytoscape's JSON"
            );
        }
        let mut tuples = Tuples::new();
        for (list, are_edges) in lists.into_iter().zip([false, true]) {
            for json in json::items(list.unwrap_or("[]"), "the elements")? {
                let read = Element::parse(json).and_then(|element| match are_edges {
                    _ if is_mixed && element.is_edge() != are_edges => Ok(()),
                    true => element.add_edge(directed, &tuples, sink),
                    false => element.add_vertex(&mut tuples, sink),
                });
                read.map_err(|fault| fault.or_at(json))?;
            }
        }
        Ok(())
    })
}

/// The vertices that are tuples to NetworkX, by their `value`. Its edges give that, and not the id.
type Tuples = HashMap<String, VertexId>;

struct Element<'a> {
    data: Members<'a>,
    rest: Members<'a>,
}

impl<'a> Element<'a> {
    fn parse(json: &'a str) -> Parsed<Self> {
        let mut rest = Members::of(json, "an element")?;
        Ok(Self { data: Members::of(rest.require("data", "element")?, "\"data\"")?, rest })
    }

    fn is_edge(&self) -> bool {
        let has_ends = self.data.get("source").and(self.data.get("target")).is_some();
        self.rest.get("group").map_or(has_ends, |group| group == "\"edges\"")
    }

    fn add_vertex(mut self, tuples: &mut Tuples, sink: &mut Sink) -> Parsed {
        let id = sink.new_vertex(&json::id(self.data.require("id", "node")?)?)?;
        if let Some(tuple) =
            self.data.get("value").filter(|json| json.starts_with('[') && json.len() < 400)
            && let Ok(name) = json::id(tuple)
        {
            tuples.insert(name.into_owned(), id);
        }
        sink.vertex_row(id, &mut self.data.into_row()?)?;
        if let Some(json) = self.rest.get("position").filter(|json| json.starts_with('{')) {
            let mut position = Members::of(json, "\"position\"")?;
            if let (Some(x), Some(y)) = (position.take_number("x"), position.take_number("y")) {
                sink.set_position(id, values::from_y_down(x, y))?;
            }
        }
        Ok(())
    }

    fn add_edge(mut self, by_default: bool, tuples: &Tuples, sink: &mut Sink) -> Parsed {
        let mut end = |key| {
            let name = json::id(self.data.require(key, "edge")?)?;
            sink.known_vertex(&name).or_else(|fault| tuples.get(&*name).copied().ok_or(fault))
        };
        let (source, target) = (end("source")?, end("target")?);
        let id =
            sink.edge(source, target, self.data.take_flag("directed").unwrap_or(by_default))?;
        sink.edge_row(id, &mut self.data.into_row()?)
    }
}
