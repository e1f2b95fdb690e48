//! Putting a scene graph together from a file's statements, with its scopes of names.

use std::collections::{HashMap, HashSet};

use skein_outline::{Counts, Field, Node, NodeId, Port, Role, Route, SceneGraph};

use crate::error::{Fault, quote};
use crate::sink::Sink;

/// A field's value is kept up to this many characters.
const LONGEST_VALUE: usize = 160;

/// A ROUTE as it is written: the node and the field of each end.
pub type Ends = [[String; 2]; 2];

/// The file, or one prototype's body.
#[derive(Default)]
struct Scope<'a> {
    names: HashMap<String, NodeId>,
    /// Routes that name a node which has not come yet, with their places.
    waiting: Vec<(Ends, &'a str)>,
}

pub struct SceneBuilder<'a, 'b> {
    nodes: Vec<Node>,
    routes: Vec<(Route, &'a str)>,
    /// The nodes that have begun and not ended, from the root on.
    open: Vec<NodeId>,
    file: Scope<'a>,
    prototypes: Vec<Scope<'a>>,
    prototype_names: HashSet<String>,
    pub counts: Counts,
    sink: &'b mut Sink,
}

impl<'a, 'b> SceneBuilder<'a, 'b> {
    pub fn new(sink: &'b mut Sink) -> Self {
        let (nodes, routes, open, file, prototypes, prototype_names, counts) = Default::default();
        let mut builder =
            Self { nodes, routes, open, file, prototypes, prototype_names, counts, sink };
        builder.begin("Scene", None, Role::Statement, "");
        builder
    }

    /// How many nodes have begun and not ended.
    pub fn depth(&self) -> usize {
        self.open.len() - 1
    }

    /// Begins a node in the open one's field `container`. [`end`](Self::end) ends it.
    pub fn begin_node(&mut self, kind: &str, name: Option<&str>, container: &str) -> NodeId {
        let role = if self.prototype_names.contains(kind) { Role::Instance } else { Role::Node };
        let id = self.begin(kind, name, role, container);
        if let Some(name) = name {
            self.define(name, id);
        }
        if self.prototypes.is_empty() {
            self.counts.nodes += 1;
            self.counts.defs += usize::from(name.is_some());
            self.counts.depth = self.counts.depth.max(self.depth());
        }
        id
    }

    pub fn end(&mut self) {
        self.open.pop();
    }

    /// Begins a PROTO or an EXTERNPROTO, inside which names are its own and nothing is counted.
    pub fn begin_prototype(&mut self, keyword: &str, name: &str) {
        self.begin(keyword, Some(name), Role::Statement, "");
        self.prototype_names.insert(name.into());
        self.prototypes.push(Scope::default());
    }

    pub fn end_prototype(&mut self) {
        self.settle_routes();
        self.prototypes.pop();
        self.end();
    }

    /// A node of another file, which routes can name.
    pub fn import(&mut self, name: &str, source: &str) {
        let id = self.begin("IMPORT", Some(name), Role::Statement, "");
        self.field("from", &[source]);
        self.define(name, id);
        self.end();
    }

    /// Gives the open node a field, whose declaration and value are these `words`.
    pub fn field(&mut self, name: &str, words: &[&str]) {
        let mut letters = words
            .iter()
            .flat_map(|words| words.split_whitespace())
            .flat_map(|word| [" ", word])
            .skip(1)
            .flat_map(str::chars);
        let mut text: String = letters.by_ref().take(LONGEST_VALUE).collect();
        text.extend(letters.next().map(|_| '…'));
        let id = self.innermost();
        let value = words.last().filter(|_| self.nodes[id].interpolates(name));
        let numbers = value.and_then(|value| numbers(value)).unwrap_or_default();
        self.nodes[id].fields.push(Field { name: name.into(), text, numbers });
    }

    pub fn use_name(&mut self, name: &str, container: &str, place: &str) {
        let used = self.scope().names.get(name).copied();
        if used.is_none() {
            self.warn(place, format!("USE {}: no node of that name comes before it", quote(name)));
        }
        self.use_node(name, used, container, place);
    }

    pub fn use_node(&mut self, name: &str, used: Option<NodeId>, container: &str, place: &str) {
        // A script's fields only refer to nodes, and may refer to those that it is in.
        let is_in_script = self.nodes[self.innermost()].kind == "Script";
        if used.is_some_and(|used| self.open.contains(&used)) && !is_in_script {
            self.warn(
                place,
                format!("USE {} makes a cycle: the node contains itself", quote(name)),
            );
        }
        self.begin("USE", Some(name), Role::Use(used), container);
        self.end();
        self.counts.uses += usize::from(self.prototypes.is_empty());
    }

    pub fn route_names(&mut self, ends: Ends, place: &'a str) {
        self.counts.routes += usize::from(self.prototypes.is_empty());
        match self.resolve(&ends) {
            Ok(route) => self.routes.push((route, place)),
            Err(_) => self.scope().waiting.push((ends, place)),
        }
    }

    pub fn route(&mut self, route: Route) {
        self.counts.routes += 1;
        self.routes.push((route, ""));
    }

    pub fn warn(&mut self, place: &str, cause: String) {
        self.sink.warn(Fault::at(place, cause));
    }

    pub fn finish(mut self) -> SceneGraph {
        self.settle_routes();
        let (routes, places): (Vec<_>, Vec<_>) = self.routes.into_iter().unzip();
        let graph = SceneGraph::new(self.nodes, routes, self.counts);
        for index in graph.closing_routes() {
            let [from, to] = [&graph.routes()[index].from, &graph.routes()[index].to]
                .map(|port| quote(&graph.describe(port)));
            self.sink.warn(Fault::at(
                places[index],
                format!("the ROUTE from {from} to {to} closes a cycle"),
            ));
        }
        graph
    }

    fn innermost(&self) -> NodeId {
        self.open.last().copied().unwrap_or_default()
    }

    fn scope(&mut self) -> &mut Scope<'a> {
        self.prototypes.last_mut().unwrap_or(&mut self.file)
    }

    fn define(&mut self, name: &str, id: NodeId) {
        self.scope().names.insert(name.into(), id);
    }

    fn begin(&mut self, kind: &str, name: Option<&str>, role: Role, container: &str) -> NodeId {
        let (id, parent) = (self.nodes.len(), self.innermost());
        self.nodes.push(Node {
            kind: kind.into(),
            name: name.map(Into::into),
            role,
            parent,
            container: container.into(),
            fields: Vec::new(),
        });
        self.open.push(id);
        id
    }

    /// The route, or the name that is unknown.
    fn resolve(&mut self, ends: &Ends) -> Result<Route, String> {
        let [from, to] = ends.each_ref().map(|[name, field]| {
            self.scope()
                .names
                .get(name)
                .map(|&node| Port { node, field: field.clone() })
                .ok_or_else(|| quote(name))
        });
        Ok(Route { from: from?, to: to? })
    }

    fn settle_routes(&mut self) {
        for (ends, place) in std::mem::take(&mut self.scope().waiting) {
            match self.resolve(&ends) {
                Ok(route) => self.routes.push((route, place)),
                Err(name) => {
                    self.warn(place, format!("this ROUTE names {name}, and there is no such node"))
                }
            }
        }
    }
}

/// The numbers of a value in either encoding, unless it holds anything else.
fn numbers(value: &str) -> Option<Vec<f64>> {
    let (mut numbers, mut rest) = (Vec::new(), value);
    loop {
        let (code, comment) = rest.split_once('#').unwrap_or((rest, ""));
        let words = code.split(|it: char| it <= ' ' || ",[]".contains(it));
        for word in words.filter(|word| !word.is_empty()) {
            numbers.push(word.parse().ok().filter(|number: &f64| number.is_finite())?);
        }
        let block = comment.strip_prefix("/*").and_then(|inside| inside.split_once("*/#"));
        let Some((_, after)) = block.or(comment.split_once('\n')) else { return Some(numbers) };
        rest = after;
    }
}
