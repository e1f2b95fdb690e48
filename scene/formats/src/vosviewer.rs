//! VOSviewer's JSON: `items` and `links` within `network`.

use skein_scene::key;

use crate::error::Parsed;
use crate::input::Input;
use crate::json::{self, Members};
use crate::sink::Sink;

pub fn detect(start: &str) -> bool {
    let network =
        json::first_key(start, &["network", "nodes", "skein"]).filter(|it| it.0 == "network");
    network.is_some_and(|(_, rest)| {
        json::first_key(rest, &["items", "links", "nodes"]).is_some_and(|it| it.0 != "nodes")
    })
}

pub fn read(input: &Input<'_>, sink: &mut Sink) -> Parsed {
    let directed = input.hints.directed.unwrap_or(false);
    sink.set_directed(directed);
    json::read(input.text, sink, |top, sink| {
        let mut top = top.object()?;
        let mut network = Members::of(top.require("network", "file")?, "\"network\"")?;
        for (name, value) in
            Members::of(top.take("info").unwrap_or("{}"), "\"info\"")?.into_row()?
        {
            sink.graph_value(&name, value)?;
        }
        for json in json::items(network.take("items").unwrap_or("[]"), "\"items\"")? {
            item(json, sink).map_err(|fault| fault.or_at(json))?;
        }
        // A network may come without a map of its items.
        let has_items = sink.document().vertex_count() > 0;
        for json in json::items(network.take("links").unwrap_or("[]"), "\"links\"")? {
            link(json, has_items, directed, sink).map_err(|fault| fault.or_at(json))?;
        }
        Ok(())
    })
}

fn item(json: &str, sink: &mut Sink) -> Parsed {
    let mut item = Members::of(json, "an item")?;
    // An item without an id is known by its label.
    let name =
        item.take("id").or(item.get("label")).map_or_else(|| item.require("id", "item"), Ok)?;
    let id = sink.new_vertex(&json::id(name)?)?;
    for group in ["weights", "scores"] {
        if let Some(json) = item.take(group) {
            item.0.extend(Members::of(json, group)?.0);
        }
    }
    sink.vertex_row(id, &mut item.into_row()?)
}

fn link(json: &str, has_items: bool, directed: bool, sink: &mut Sink) -> Parsed {
    let mut link = Members::of(json, "a link")?;
    let mut end = |key| {
        let name = json::id(link.require(key, "link")?)?;
        if has_items { sink.known_vertex(&name) } else { sink.vertex(&name) }
    };
    let (source, target) = (end("source_id")?, end("target_id")?);
    let id = sink.edge(source, target, directed)?;
    if let Some(strength) = link.take("strength") {
        link.0.push((key::WEIGHT.into(), strength));
    }
    sink.edge_row(id, &mut link.into_row()?)
}
