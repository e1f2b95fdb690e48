//! Reading node-link JSON, and NetworkX's adjacency form of it.

use std::borrow::Cow;

use hashbrown::HashSet;
use skein_scene::stored::StoredLens;
use skein_scene::{DrawingPoint, VertexId};

use super::stage::StoredStage;
use super::write::VERSION;
use crate::error::{Fault, Parsed, fail, quote};
use crate::hints::{Hints, LinkEnds};
use crate::input::Input;
use crate::json::{self, Members};
use crate::sink::{Row, Sink};
use crate::{limits, values};

/// How many times its own size the JSON of a lens or a stage can take in memory.
const PARSING_FACTOR: u64 = 24;

pub fn detect(start: &str) -> bool {
    let follows = |bracket, next: [char; 2]| {
        start.strip_prefix(bracket).is_some_and(|it| it.trim_start().starts_with(next))
    };
    follows('{', ['"', '}']) || follows('[', ['{', '['])
}

pub fn read(input: &Input<'_>, sink: &mut Sink) -> Parsed {
    json::read(input.text, sink, |top, sink| graph(top.object()?, input.hints, sink))
}

fn graph(mut top: Members<'_>, hints: &Hints, sink: &mut Sink) -> Parsed {
    let own = top.take("skein").map(check_version).transpose()?.is_some();
    sink.is_own_drawing = own;
    let Some(nodes) = top.take("nodes") else {
        return Err(Fault::new("it has no \"nodes\" list, so it is not node-link JSON"));
    };
    let links = top.take("links").or_else(|| top.take("edges")).filter(|&json| json != "null");
    let has_adjacency =
        links.is_none() && top.get("adjacency").is_some_and(|it| it.starts_with('['));
    let adjacency = if has_adjacency { top.take("adjacency") } else { None };
    if links.is_none() && !has_adjacency {
        warn_of_other_lists(&top, sink);
    }
    // graphology says this in `options`, and keeps each element's attributes in an object.
    let graphology = top.get("options").and_then(|json| Members::of(json, "").ok());
    let graphology = graphology.and_then(|options| options.get("type")).filter(|_| !own);
    let stated = top.take("directed").map(flag).transpose()?;
    let stated = stated.or(graphology.map(|kind| kind != "\"undirected\""));
    let directed = stated.or(hints.directed).unwrap_or(false);
    sink.set_directed(top.take_flag("new_links_directed").unwrap_or(directed));
    top.take_flag("multigraph");
    if own && let Some(stage) = top.take("stage") {
        sink.check_cost(PARSING_FACTOR * stage.len() as u64)?;
        sink.set_stage(json::parse::<StoredStage>(stage)?.into())?;
    }
    let lens = if own { top.take("lens") } else { None };
    // Anything else of this name is an attribute, as it was before drawings had a provenance.
    if own && let Some(Ok(provenance)) = top.get("provenance").map(json::parse) {
        top.take("provenance");
        sink.set_provenance(provenance);
    }
    let inner = match top.take("graph") {
        Some(json) if json.starts_with('{') => json::parse::<Members<'_>>(json)?.0,
        Some("[]" | "null") | None => Vec::new(),
        Some(json) if has_adjacency && let Some(pairs) = pairs(json) => pairs,
        Some(json) => vec![("graph".into(), json)],
    };
    for (name, json) in top.0.into_iter().chain(inner) {
        sink.graph_value(&name, json::value(json)?).map_err(|fault| fault.or_at(json))?;
    }

    let nodes = json::items(nodes, "\"nodes\"")?;
    let links = json::items(links.unwrap_or("[]"), "\"links\"")?;
    let id_key = id_key(nodes.clone().next(), links.clone().next())?;
    let mut reader = Reader { sink, row: Row::new(), nested: id_key == Some("key"), directed };
    for (index, node) in nodes.enumerate() {
        reader.node(node, index, id_key).map_err(|fault| fault.or_at(node))?;
    }
    if let Some(json) = lens {
        reader.sink.check_cost(PARSING_FACTOR * json.len() as u64)?;
        let lens = json::parse::<StoredLens>(json)?.resolve(reader.sink.document());
        reader.sink.set_lens(lens).map_err(|fault| fault.or_at(json))?;
    }
    if let Some(lists) = adjacency {
        return reader.adjacency(lists, id_key.unwrap_or("id"));
    }
    let ends = match hints.link_ends {
        Some(ends) => ends,
        None if id_key.is_none() => LinkEnds::Index,
        None => link_ends(links.clone(), reader.sink)?,
    };
    links
        .into_iter()
        .try_for_each(|link| reader.link(link, ends).map_err(|fault| fault.or_at(link)))
}

/// The members of an object that is written as `[[name, value], …]`.
fn pairs(json: &str) -> Option<Vec<(Cow<'_, str>, &str)>> {
    let pair = |json| match json::items(json, "").ok()?.take(3).collect::<Vec<_>>()[..] {
        [name, value] => Some((json::text(name).ok()?, value)),
        _ => None,
    };
    let items = json::items(json, "").ok()?;
    (items.clone().count() <= limits::COLUMNS).then(|| items.map(pair).collect())?
}

fn check_version(json: &str) -> Parsed {
    match values::real(json) {
        Some(version) if version > VERSION as f64 => fail!(
            json,
            "the file has version {json} of Skein's format, and this Skein reads up to version \
             {VERSION}; open it with a newer one"
        ),
        Some(1.0..) => Ok(()),
        _ => fail!(json, "\"skein\" must be the format's version, not {}", quote(json)),
    }
}

fn flag(json: &str) -> Parsed<bool> {
    match &*json::text(json)? {
        "true" | "1" => Ok(true),
        "false" | "0" | "null" => Ok(false),
        _ => fail!(json, "\"directed\" must be true or false"),
    }
}

/// Edges under a key of another name would otherwise be lost without a word.
fn warn_of_other_lists(top: &Members<'_>, sink: &mut Sink) {
    if let Some((name, json)) = top.0.iter().find(|it| it.1.starts_with('[') && it.1.len() > 2) {
        let name = quote(name);
        let cause = format_args!("there are no \"links\", and {name} is not read as edges");
        sink.warn(Fault::at(json, cause));
    }
}

/// The key that names the nodes, or `None` if links give their places in the list.
fn id_key(first_node: Option<&str>, first_link: Option<&str>) -> Parsed<Option<&'static str>> {
    let Some(first) = first_node.filter(|node| node.starts_with('{')) else {
        return Ok(Some("id"));
    };
    let first: Members<'_> = json::parse(first)?;
    let by_text = match first_link {
        Some(link) => Link::parse(link)?.ends[0].starts_with('"'),
        None => false,
    };
    let keys: &[_] = if by_text { &["id", "key", "name", "label"] } else { &["id", "key"] };
    Ok(keys.iter().copied().find(|key| first.get(key).is_some()))
}

/// Older d3 and NetworkX give places in the list even where nodes have ids.
fn link_ends<'a>(links: impl Iterator<Item = &'a str>, sink: &Sink) -> Parsed<LinkEnds> {
    let (document, mut stranger) = (sink.document(), None);
    for (count, link) in (0..).zip(links) {
        sink.check_capacity(0, count)?;
        for end in Link::parse(link)?.ends {
            if !end.parse().is_ok_and(|index: usize| index < document.vertex_count()) {
                return Ok(LinkEnds::Id);
            }
            stranger = stranger.or(document.find(end).is_none().then_some(end));
        }
    }
    match stranger {
        None => Ok(LinkEnds::Id),
        Some(end) if document.vertices().any(|id| values::is_digits(document.name(id))) => fail!(
            end,
            "a link ends at {end}, which is no node's id; if links give places in the list of \
             nodes, say --link-ends index"
        ),
        Some(_) => Ok(LinkEnds::Index),
    }
}

struct Link<'a> {
    /// The JSON of the source and of the target.
    ends: [&'a str; 2],
    rest: Members<'a>,
}

impl<'a> Link<'a> {
    fn parse(link: &'a str) -> Parsed<Self> {
        if link.starts_with('[')
            && let [source, target, ref weight @ ..] =
                json::items(link, "")?.take(4).collect::<Vec<_>>()[..]
            && weight.len() < 2
        {
            let rest = Members(weight.iter().map(|&json| ("weight".into(), json)).collect());
            return Ok(Self { ends: [source, target], rest });
        }
        let mut rest = Members::of(link, "a link")?;
        let mut end = |key, other| match rest.take(key).or_else(|| rest.take(other)) {
            // A d3 simulation puts the node itself there.
            Some(node) if node.starts_with('{') => {
                let node: Members<'_> = json::parse(node)?;
                let id = node.get("id").or(node.get("index"));
                id.ok_or_else(|| Fault::at(link, format_args!("this link's {key} has no id")))
            }
            Some(json) => Ok(json),
            None => fail!(link, "this link has no \"{key}\""),
        };
        Ok(Self { ends: [end("source", "from")?, end("target", "to")?], rest })
    }
}

struct Reader<'a, 's> {
    sink: &'s mut Sink,
    row: Row<'a>,
    /// Whether each element has its attributes in an object of that name.
    nested: bool,
    directed: bool,
}

impl<'a> Reader<'a, '_> {
    fn node(&mut self, node: &'a str, index: usize, id_key: Option<&str>) -> Parsed {
        if !node.starts_with(['{', '[']) {
            return self.sink.new_vertex(&json::id(node)?).map(drop);
        }
        let mut members = Members::of(node, "a node")?;
        let name = match id_key.map(|key| (key, members.take(key))) {
            Some((_, Some(json))) => json::id(json)?,
            Some((key, None)) => fail!(node, "this node has no \"{key}\""),
            None if members.get("id").is_some() => fail!(node, "only some nodes have an \"id\""),
            None => index.to_string().into(),
        };
        let id = self.sink.new_vertex(&name)?;
        self.fill_row(members)?;
        self.sink.vertex_row(id, &mut self.row)
    }

    fn link(&mut self, link: &'a str, meaning: LinkEnds) -> Parsed {
        let Link { ends, mut rest } = Link::parse(link)?;
        let [source, target] = ends.map(|end| self.end(end, meaning));
        let undirected = self.nested.then(|| rest.take_flag("undirected")).flatten();
        let directed = rest.take_flag("directed").or(undirected.map(|flag| !flag));
        let id = self.sink.edge(source?, target?, directed.unwrap_or(self.directed))?;
        if let Some(bends) = rest.get("bends").filter(|json| json.starts_with('[')) {
            rest.take("bends");
            self.sink.check_cost(size_of::<DrawingPoint>() as u64 * bends.len() as u64 / 3)?;
            let Some(points) = points(bends) else {
                fail!(bends, "\"bends\" must be a list of points, each [x, y, z]");
            };
            self.sink.set_bends(id, points)?;
        }
        self.fill_row(rest)?;
        self.sink.edge_row(id, &mut self.row)
    }

    /// Reads a list of neighbours for each node. An undirected edge is in the lists of both its ends.
    fn adjacency(&mut self, lists: &'a str, id_key: &str) -> Parsed {
        let (items, count) =
            (json::items(lists, "\"adjacency\"")?, self.sink.document().vertex_count());
        if items.clone().count() != count {
            fail!(lists, "\"adjacency\" must have a list for each of the {count} nodes");
        }
        let mut listed = HashSet::new();
        for (source, list) in (0..).map(VertexId).zip(items) {
            for item in json::items(list, "a node's adjacency")? {
                let mut members = Members(Vec::new());
                let mut name = item;
                if item.starts_with('{') {
                    members = json::parse(item)?;
                    name =
                        members.require(id_key, "neighbour").map_err(|fault| fault.or_at(item))?;
                }
                let target = self.end(name, LinkEnds::Id).map_err(|fault| fault.or_at(item))?;
                if target < source && listed.contains(&(target, source)) {
                    continue;
                } else if !self.directed {
                    listed.insert((source, target));
                }
                let id = self.sink.edge(source, target, self.directed)?;
                self.fill_row(members)?;
                self.sink.edge_row(id, &mut self.row).map_err(|fault| fault.or_at(item))?;
            }
        }
        Ok(())
    }

    fn end(&self, json: &str, meaning: LinkEnds) -> Parsed<VertexId> {
        let (name, count) = (json::id(json)?, self.sink.document().vertex_count());
        match (meaning, name.parse()) {
            (LinkEnds::Id, _) => self.sink.known_vertex(&name),
            (LinkEnds::Index, Ok(index)) if (index as usize) < count => Ok(VertexId(index)),
            _ => fail!(json, "{} is no place in the list of {count} nodes", quote(&name)),
        }
    }

    fn fill_row(&mut self, mut members: Members<'a>) -> Parsed {
        if self.nested
            && let Some(inner) = members.take("attributes")
        {
            members.0.extend(Members::of(inner, "\"attributes\"")?.0);
        }
        for (key, json) in members.0 {
            self.row.push((key, json::value(json)?));
        }
        Ok(())
    }
}

fn points(json: &str) -> Option<Vec<DrawingPoint>> {
    let point = |json| {
        values::point(
            &json::items(json, "").ok()?.take(4).map(values::real).collect::<Option<Vec<_>>>()?,
        )
    };
    json::items(json, "").ok()?.map(point).collect()
}
