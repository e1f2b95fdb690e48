//! glTF and GLB. An object that is referred to again is a USE, and an animation's channel is a ROUTE.
//!
//! The JSON is read as it is, and not through the `gltf` crate's model, which refuses a file that
//! needs an extension. An outline needs none.

use std::collections::HashMap;

use serde_json::Value;
use skein_outline::{NodeId, Port, Route};

use super::builder::SceneBuilder;
use crate::error::{Fault, Parsed, fail};

/// A skeleton can be far deeper than any nesting of elements.
const DEEPEST: usize = 1000;

/// Each list, the type of its objects, and the lists that they refer to, by key.
type List = (&'static str, &'static str, &'static [(&'static str, &'static str)]);
const LISTS: [List; 7] = [
    ("scenes", "Scene", &[("nodes", "nodes")]),
    (
        "nodes",
        "Node",
        &[("mesh", "meshes"), ("skin", "skins"), ("camera", "cameras"), ("children", "nodes")],
    ),
    ("meshes", "Mesh", &[("primitives", "materials")]),
    ("materials", "Material", &[]),
    ("skins", "Skin", &[]),
    ("cameras", "Camera", &[]),
    ("animations", "Animation", &[("channels", ""), ("samplers", "")]),
];

/// The JSON of a GLB file. Any other file is given back.
pub fn unwrap(bytes: &[u8]) -> Parsed<&[u8]> {
    if !bytes.starts_with(b"glTF") {
        return Ok(bytes);
    }
    let chunk = bytes.get(12..).and_then(|rest| rest.split_first_chunk::<4>());
    let json = chunk.and_then(|(length, rest)| {
        rest.strip_prefix(b"JSON")?.get(..u32::from_le_bytes(*length) as usize)
    });
    json.ok_or_else(|| Fault::new("this GLB file is cut short, or is not of version 2"))
}

pub fn read(text: &str, builder: &mut SceneBuilder<'_, '_>) -> Parsed {
    let file: Value = serde_json::from_str(text).map_err(|error| {
        let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
        let cause = error.to_string();
        Fault::at(
            &line[line.floor_char_boundary(error.column().saturating_sub(1))..],
            cause.split(" at line ").next().unwrap_or_default(),
        )
    })?;
    if !file["asset"]["version"].as_str().is_some_and(|version| version.starts_with('2')) {
        fail!(text, "this JSON is not glTF 2: it has no `asset` of that `version`");
    }
    let mut reader = Reader { file: &file, builder, made: HashMap::new() };
    let nodes = items(&file["nodes"]);
    let mut has_parent = vec![false; nodes.len()];
    for child in nodes.iter().flat_map(|node| items(&node["children"])).filter_map(index) {
        if let Some(has_parent) = has_parent.get_mut(child) {
            *has_parent = true;
        }
    }
    // What no scene holds comes after the scenes, its roots first.
    let all = |list: &'static str| (0..items(&file[list]).len()).map(move |place| (list, place));
    let rest = LISTS[1..].iter().flat_map(|(list, ..)| all(list));
    for object in
        all("scenes").chain(all("nodes").filter(|&(_, place)| !has_parent[place])).chain(rest)
    {
        if !reader.made.contains_key(&object) {
            reader.add_tree(object)?;
        }
    }
    for (list, place) in all("animations") {
        items(&file[list][place]["channels"])
            .iter()
            .for_each(|channel| reader.add_channel(place, channel));
    }
    builder.counts.nodes = nodes.len();
    Ok(())
}

fn items(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        one => std::slice::from_ref(one),
    }
}

fn index(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

/// A list's name, and a place in it.
type Object = (&'static str, usize);

struct Reader<'a, 'b, 'c, 'd> {
    file: &'a Value,
    builder: &'b mut SceneBuilder<'c, 'd>,
    made: HashMap<Object, NodeId>,
}

impl Reader<'_, '_, '_, '_> {
    fn add_tree(&mut self, root: Object) -> Parsed {
        // `None` ends a node.
        let mut pending = vec![Some((root, ""))];
        while let Some(next) = pending.pop() {
            let Some(((list, place), container)) = next else {
                self.builder.end();
                continue;
            };
            let (object, number) = (&self.file[list][place], format!("{list}[{place}]"));
            let (name, made) = (
                object["name"].as_str().filter(|name| !name.is_empty()),
                self.made.get(&(list, place)).copied(),
            );
            if made.is_some() || object.is_null() {
                if made.is_none() {
                    self.builder.warn("", format!("{number} is referred to, and is not there"));
                }
                self.builder.use_node(name.unwrap_or(&number), made, container, "");
                continue;
            } else if self.builder.depth() >= DEEPEST {
                return Err(Fault::new(format_args!(
                    "{number} lies deeper than the limit of {DEEPEST} levels"
                )));
            }
            let (_, kind, references) =
                LISTS.into_iter().find(|it| it.0 == list).unwrap_or(LISTS[0]);
            self.made.insert((list, place), self.builder.begin_node(kind, name, container));
            self.builder.field("index", &[&number]);
            for (key, value) in object.as_object().into_iter().flatten() {
                if key != "name" && references.iter().all(|(own, _)| own != key) {
                    self.builder.field(key, &[&value.to_string()]);
                }
            }
            pending.push(None);
            for &(key, list) in references.iter().rev().filter(|(_, list)| !list.is_empty()) {
                let places = items(&object[key])
                    .iter()
                    .rev()
                    .filter_map(|item| index(item).or(index(&item["material"])));
                pending.extend(places.map(|place| Some(((list, place), key))));
            }
        }
        Ok(())
    }

    fn add_channel(&mut self, animation: usize, channel: &Value) {
        let Some(target) = index(&channel["target"]["node"]) else { return };
        let (Some(&from), Some(&to)) =
            (self.made.get(&("animations", animation)), self.made.get(&("nodes", target)))
        else {
            return self.builder.warn(
                "",
                format!("animations[{animation}] moves nodes[{target}], which is not there"),
            );
        };
        let field = channel["target"]["path"].as_str().unwrap_or_default().into();
        self.builder.route(Route {
            from: Port { node: from, field: "channels".into() },
            to: Port { node: to, field },
        });
    }
}
