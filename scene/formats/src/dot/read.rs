//! Reading DOT's statements.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use skein_scene::{Edge, EdgeId, VertexId};

use super::look;
use super::tokens::{Id, IdKind, Settings, Tokens};
use crate::error::{Parsed, fail};
use crate::input::Input;
use crate::limits;
use crate::sink::Sink;

/// The bytes that one setting takes until the graph is complete.
const SETTING_COST: u64 = 64;

/// The defaults that are in force.
#[derive(Clone, Default)]
struct Scope<'a> {
    node: BTreeMap<Cow<'a, str>, Id<'a>>,
    edge: BTreeMap<Cow<'a, str>, Id<'a>>,
    cluster: Option<Id<'a>>,
}

struct Reader<'a, 's> {
    tokens: Tokens<'a>,
    sink: &'s mut Sink,
    directed: bool,
    strict: bool,
    /// A later statement may add to any element's settings, so they are applied at the end.
    vertices: Vec<Settings<'a>>,
    edges: Vec<(Edge, Settings<'a>)>,
    /// The edges that a later statement can name again: by their ends, and their `key` if any.
    named_edges: HashMap<(VertexId, VertexId, Cow<'a, str>), usize>,
    /// A subgraph that is opened again goes on from its members and defaults.
    subgraphs: HashMap<Cow<'a, str>, (Vec<VertexId>, Scope<'a>)>,
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    let mut tokens = Tokens::new(text)?;
    let header = tokens.header()?;
    let (directed, strict) = (header.directed, header.strict);
    sink.set_directed(directed);
    if let Some(name) = header.name.filter(|name| !matches!(&*name.text, "" | "G" | "g")) {
        sink.graph_value("name", (*name.text).into())?;
    }
    let (vertices, edges, named_edges, subgraphs) = Default::default();
    let mut reader =
        Reader { tokens, sink, directed, strict, vertices, edges, named_edges, subgraphs };
    reader.statements(&mut Scope::default(), &mut Vec::new(), 0)?;

    let Reader { mut tokens, vertices, edges, .. } = reader;
    tokens.eat(";")?;
    let rest = tokens.rest();
    if !rest.is_empty() {
        tokens.header()?;
        sink.warn_of_more_graphs(rest);
    }
    for (id, settings) in (0..).map(VertexId).zip(vertices) {
        look::apply_to_vertex(id, settings, sink)?;
    }
    for (id, (edge, settings)) in (0..).map(EdgeId).zip(edges) {
        look::add_edge(id, edge, settings, sink)?;
    }
    sink.set_white_background_if_dark()
}

impl<'a> Reader<'a, '_> {
    /// Reads up to and including a `}`, and adds the vertices that it meets to `members`.
    fn statements(
        &mut self,
        scope: &mut Scope<'a>,
        members: &mut Vec<VertexId>,
        depth: usize,
    ) -> Parsed {
        limits::check_depth(depth, self.tokens.rest())?;
        while !self.tokens.eat("}")? {
            let start = self.tokens.rest();
            if start.is_empty() {
                return Err(self.tokens.unexpected("`}`"));
            } else if self.tokens.keyword("node")? {
                scope.node.extend(self.settings()?);
            } else if self.tokens.keyword("edge")? {
                scope.edge.extend(self.settings()?);
            } else if self.tokens.keyword("graph")? {
                let settings = self.settings()?;
                self.graph_settings(settings, depth)?;
            } else if !self.tokens.eat(";")? {
                self.compound(scope, members, depth).map_err(|fault| fault.or_at(start))?;
            }
            limits::check_columns(scope.node.len() + scope.edge.len(), start)?;
            if depth == 0 {
                members.clear();
            }
        }
        Ok(())
    }

    fn graph_settings(&mut self, settings: Settings<'a>, depth: usize) -> Parsed {
        for (name, id) in settings.into_iter().filter(|_| depth == 0) {
            look::apply_to_graph(&name, &id, self.sink)?;
        }
        Ok(())
    }

    /// `name = value`, or vertices and subgraphs with any edges between them.
    fn compound(&mut self, scope: &Scope<'a>, members: &mut Vec<VertexId>, depth: usize) -> Parsed {
        let (mut groups, mut is_list) = (Vec::new(), false);
        loop {
            let first = members.len();
            if self.tokens.rest().starts_with('{') || self.tokens.is_keyword("subgraph") {
                members.append(&mut self.subgraph(scope, depth)?);
            } else {
                let id = self.tokens.id()?;
                if groups.is_empty() && self.tokens.eat("=")? {
                    let setting = (id.text, self.tokens.id()?);
                    return self.graph_settings(vec![setting], depth);
                }
                members.push(self.vertex(&id, scope)?);
                while self.tokens.eat(",")? {
                    let id = self.tokens.id()?;
                    members.push(self.vertex(&id, scope)?);
                }
                is_list = true;
            }
            groups.push(first..members.len());
            limits::check_columns(groups.len(), self.tokens.rest())?;
            let [right, wrong] = if self.directed { ["->", "--"] } else { ["--", "->"] };
            if self.tokens.rest().starts_with(wrong) {
                let kind = if self.directed { "digraph" } else { "graph" };
                fail!(self.tokens.rest(), "the edges of a {kind} are `{right}`, not `{wrong}`");
            } else if !self.tokens.eat(right)? {
                break;
            }
        }

        let settings = self.settings()?;
        if let [group] = &groups[..]
            && is_list
        {
            for vertex in &members[group.clone()] {
                self.sink.charge(cost(settings.iter().map(|it| &it.1)))?;
                self.vertices[vertex.0 as usize].extend(settings.iter().cloned());
            }
        }
        for [from, to] in groups.array_windows() {
            self.sink.check_capacity(0, (self.edges.len() + from.len() * to.len()) as u64)?;
            for &source in &members[from.clone()] {
                for &target in &members[to.clone()] {
                    self.edge(Edge { source, target, directed: self.directed }, scope, &settings)?;
                }
            }
        }
        Ok(())
    }

    /// Reads a subgraph, and gives each of its vertices once.
    fn subgraph(&mut self, outer: &Scope<'a>, depth: usize) -> Parsed<Vec<VertexId>> {
        let named = self.tokens.keyword("subgraph")? && !self.tokens.rest().starts_with('{');
        let name = named.then(|| self.tokens.id()).transpose()?;
        let known = name.as_ref().and_then(|name| self.subgraphs.remove(&name.text));
        let (mut members, mut scope) = known.unwrap_or_else(|| (Vec::new(), outer.clone()));
        scope.cluster = name.clone().filter(|it| it.text.starts_with("cluster")).or(scope.cluster);
        if self.tokens.eat("{")? {
            self.statements(&mut scope, &mut members, depth + 1)?;
        } else if !named {
            return Err(self.tokens.unexpected("`{`"));
        }
        let mut seen = HashSet::new();
        members.retain(|&vertex| seen.insert(vertex));
        self.sink.charge(
            4 * SETTING_COST
                + 16 * members.len() as u64
                + cost(scope.node.values().chain(scope.edge.values())),
        )?;
        if let Some(name) = name {
            self.subgraphs.insert(name.text, (members.clone(), scope));
        }
        Ok(members)
    }

    /// The vertex of this name, whose port may follow. It takes the defaults when first named.
    fn vertex(&mut self, name: &Id<'a>, scope: &Scope<'a>) -> Parsed<VertexId> {
        while self.tokens.eat(":")? {
            self.tokens.id()?;
        }
        // Each mention is kept in a list of members until its statement or its subgraph ends.
        self.sink.charge(2 * size_of::<VertexId>() as u64)?;
        let id = self.sink.vertex(&name.text)?;
        if id.0 as usize == self.vertices.len() {
            self.sink.charge(cost(scope.node.values()))?;
            self.vertices.push(scope.node.clone().into_iter().collect());
        }
        if let Some(cluster) = &scope.cluster {
            let cluster = Id { kind: IdKind::Quoted, ..cluster.clone() };
            self.sink.charge(cost([&cluster].into_iter()))?;
            self.vertices[id.0 as usize].push(("cluster".into(), cluster));
        }
        Ok(id)
    }

    fn edge(&mut self, edge: Edge, scope: &Scope<'a>, settings: &Settings<'a>) -> Parsed {
        let key = settings.iter().find(|(name, _)| name == "key").map(|(_, id)| id.text.clone());
        let mut index = self.edges.len();
        if let Some(key) = if self.strict { Some("".into()) } else { key } {
            let mut ends = [edge.source, edge.target];
            if !self.directed {
                ends.sort_unstable();
            }
            index = *self.named_edges.entry((ends[0], ends[1], key)).or_insert(index);
        }
        self.sink.charge(
            SETTING_COST + cost(scope.edge.values().chain(settings.iter().map(|it| &it.1))),
        )?;
        if index == self.edges.len() {
            self.edges.push((edge, scope.edge.clone().into_iter().collect()));
        }
        self.edges[index].1.extend(settings.iter().cloned());
        Ok(())
    }

    /// Any number of lists such as `[a=b, c=d]`.
    fn settings(&mut self) -> Parsed<Settings<'a>> {
        let mut settings = Settings::new();
        while self.tokens.eat("[")? {
            while !self.tokens.eat("]")? {
                let name = self.tokens.id()?.text;
                let value = match self.tokens.eat("=")? {
                    true => self.tokens.id()?,
                    false => Id { text: "true".into(), kind: IdKind::Bare },
                };
                settings.push((name, value));
                limits::check_columns(settings.len(), self.tokens.rest())?;
                let _optional = self.tokens.eat(",")? || self.tokens.eat(";")?;
            }
        }
        Ok(settings)
    }
}

fn cost<'a>(values: impl Iterator<Item = &'a Id<'a>>) -> u64 {
    values.map(|id| SETTING_COST + id.text.len() as u64).sum()
}
