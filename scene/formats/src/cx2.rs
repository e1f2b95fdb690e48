//! CX2, the format of NDEx and Cytoscape Web: a list of fragments, each of one aspect of the network.

use std::borrow::Cow;

use hashbrown::HashMap;
use skein_scene::DrawingPoint;

use crate::error::{Parsed, fail};
use crate::input::Input;
use crate::json::{self, Members, Top};
use crate::sink::{Row, Sink};
use crate::{limits, values};

pub fn detect(start: &str) -> bool {
    start
        .strip_prefix('[')
        .and_then(|rest| json::first_key(rest, &["CXVersion", "numberVerification", "metaData"]))
        .is_some()
}

/// The `attributeDeclarations` of the nodes, or of the edges.
#[derive(Default)]
struct Declarations<'a> {
    /// An attribute's name, by the short alias that elements use for it.
    names: HashMap<Cow<'a, str>, Cow<'a, str>>,
    defaults: Row<'a>,
}

pub fn read(input: &Input<'_>, sink: &mut Sink) -> Parsed {
    let directed = input.hints.directed.unwrap_or(false);
    sink.set_directed(directed);
    json::read(input.text, sink, |top, sink| {
        let Top::List(fragments) = top else { fail!(input.text, "CX2 must be a list of aspects") };
        let first = json::items(fragments, "")?.next().unwrap_or("{}");
        if Members::of(first, "an aspect")?.get("CXVersion").is_none() {
            fail!(
                first,
                "there is no \"CXVersion\", so this is at best the first version of CX; save the network as CX2"
            );
        }
        let (mut nodes, mut edges) = (Declarations::default(), Declarations::default());
        // Fragments may come in any order, so the file is gone through once for each aspect.
        each(fragments, "status", |status| match status.get("success") {
            Some("false") => {
                fail!(fragments, "the program that wrote this network reports that it failed")
            }
            _ => Ok(()),
        })?;
        each(fragments, "attributeDeclarations", |all| {
            nodes.add(all.get("nodes")).and_then(|()| edges.add(all.get("edges")))
        })?;
        each(fragments, "networkAttributes", |all| {
            all.into_row()?.into_iter().try_for_each(|(name, value)| sink.graph_value(&name, value))
        })?;
        each(fragments, "nodes", |mut node| {
            let id = sink.new_vertex(&json::id(node.require("id", "node")?)?)?;
            sink.vertex_row(
                id,
                &mut nodes.row(Members::of(node.take("v").unwrap_or("{}"), "\"v\"")?)?,
            )?;
            let [Some(x), Some(y), z] = ["x", "y", "z"].map(|axis| node.take_number(axis)) else {
                return Ok(());
            };
            sink.set_position(
                id,
                DrawingPoint(values::from_y_down(x, y).0.with_z(z.unwrap_or(0.0))),
            )
        })?;
        each(fragments, "edges", |mut edge| {
            let mut end = |key| sink.known_vertex(&json::id(edge.require(key, "edge")?)?);
            let (source, target) = (end("s")?, end("t")?);
            let mut row = edges.row(Members::of(edge.take("v").unwrap_or("{}"), "\"v\"")?)?;
            let id =
                sink.edge(source, target, values::take_direction(&mut row).unwrap_or(directed))?;
            sink.edge_row(id, &mut row)
        })
    })
}

/// Visits each element of one aspect, in all its fragments.
fn each<'a>(
    fragments: &'a str,
    aspect: &str,
    mut visit: impl FnMut(Members<'a>) -> Parsed,
) -> Parsed {
    for fragment in json::items(fragments, "")? {
        let Some(elements) = Members::of(fragment, "an aspect")?.get(aspect) else { continue };
        for json in json::items(elements, aspect)? {
            Members::of(json, "an element")
                .and_then(&mut visit)
                .map_err(|fault| fault.or_at(json))?;
        }
    }
    Ok(())
}

impl<'a> Declarations<'a> {
    fn add(&mut self, json: Option<&'a str>) -> Parsed {
        for (name, json) in Members::of(json.unwrap_or("{}"), "the declarations")?.0 {
            limits::check_columns(self.names.len() + self.defaults.len(), json)?;
            let declaration = Members::of(json, "a declaration")?;
            if let Some(default) = declaration.get("v") {
                self.defaults.push((name.clone(), json::value(default)?));
            }
            if let Some(alias) = declaration.get("a") {
                self.names.insert(json::text(alias)?, name);
            }
        }
        Ok(())
    }

    /// An element's attributes under their full names, after the defaults that they override.
    fn row(&self, own: Members<'a>) -> Parsed<Row<'a>> {
        let own = own
            .into_row()?
            .into_iter()
            .map(|(key, value)| (self.names.get(&key).cloned().unwrap_or(key), value));
        Ok(self.defaults.iter().cloned().chain(own).collect())
    }
}
