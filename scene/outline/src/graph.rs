//! A scene as its file has it. Nothing is expanded, so it is as large as the file and no larger.

use std::ops::Range;

/// A node's place in the order of the file, in which a subtree is one run. The root is 0.
pub type NodeId = usize;

/// The kind of an entry in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A node of one of the format's own types.
    Node,
    /// A node whose type is a prototype.
    Instance,
    /// A USE of that node, or of a name that is unknown. It has no children.
    Use(Option<NodeId>),
    /// The root, or a PROTO, EXTERNPROTO or IMPORT. What is in a prototype is under it.
    Statement,
}

/// A field that has a value or a declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// The field's name.
    pub name: String,
    /// The field's access and type if they are declared, then its value, cut short.
    pub text: String,
    /// All the numbers of an interpolator's `key` or `keyValue`. Other fields have none.
    pub numbers: Vec<f64>,
}

/// One entry in the tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// The node's type, or the statement's keyword.
    pub kind: String,
    /// The name that DEF gives it, or that a USE or a statement has.
    pub name: Option<String>,
    /// The entry's kind.
    pub role: Role,
    /// The root is its own parent.
    pub parent: NodeId,
    /// The parent's field that it is in, if the file says.
    pub container: String,
    /// The node's fields, apart from those that hold nodes.
    pub fields: Vec<Field>,
}

impl Node {
    /// The node's name, or else its type.
    pub fn title(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.kind)
    }
}

/// One end of a [`Route`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Port {
    /// The node.
    pub node: NodeId,
    /// The node's field, as the file spells it.
    pub field: String,
}

/// A way that events take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    /// The output.
    pub from: Port,
    /// The input.
    pub to: Port,
}

/// How many statements a file has outside its prototypes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each counts the statement of its name")]
pub struct Counts {
    pub nodes: usize,
    pub defs: usize,
    pub uses: usize,
    pub routes: usize,
    /// The most nodes on a path from the root.
    pub depth: usize,
}

#[derive(Clone, Debug, Default)]
struct Links {
    size: usize,
    children: Vec<NodeId>,
    uses: Vec<NodeId>,
    /// The routes that start or end here.
    routes: Vec<usize>,
}

/// A tree of nodes, and the USEs and ROUTEs across it.
#[derive(Clone, Debug)]
pub struct SceneGraph {
    nodes: Vec<Node>,
    links: Vec<Links>,
    routes: Vec<Route>,
    counts: Counts,
}

impl SceneGraph {
    /// `nodes` start with the root, and each is followed at once by all that is under it.
    pub fn new(nodes: Vec<Node>, routes: Vec<Route>, counts: Counts) -> Self {
        let mut links = vec![Links { size: 1, ..Links::default() }; nodes.len()];
        for (id, node) in nodes.iter().enumerate().skip(1) {
            links[node.parent].children.push(id);
            if let Role::Use(Some(used)) = node.role {
                links[used].uses.push(id);
            }
        }
        for id in (1..nodes.len()).rev() {
            links[nodes[id].parent].size += links[id].size;
        }
        for (index, Route { from, to }) in routes.iter().enumerate() {
            links[from.node].routes.push(index);
            if to.node != from.node {
                links[to.node].routes.push(index);
            }
        }
        Self { nodes, links, routes, counts }
    }

    /// Every entry, by its id.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The routes whose ends are known.
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    /// The counts of the file's statements.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// A node's children, in order.
    pub fn children(&self, id: NodeId) -> &[NodeId] {
        &self.links[id].children
    }

    /// A node and all that is under it.
    pub fn subtree(&self, id: NodeId) -> Range<NodeId> {
        id..id + self.links[id].size
    }

    /// The USEs of a node.
    pub fn uses(&self, id: NodeId) -> &[NodeId] {
        &self.links[id].uses
    }

    /// The places in [`routes`](Self::routes) of those that start or end at a node.
    pub fn routes_at(&self, id: NodeId) -> &[usize] {
        &self.links[id].routes
    }

    /// The node, its parent, and so on up to the root.
    pub fn ancestry(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| (id > 0).then(|| self.nodes[id].parent))
    }

    /// The first node that has this name, or else the first of this type.
    pub fn find(&self, name: &str) -> Option<NodeId> {
        let is_named =
            |node: &Node| node.name.as_deref() == Some(name) && !matches!(node.role, Role::Use(_));
        self.nodes
            .iter()
            .position(is_named)
            .or_else(|| self.nodes.iter().position(|node| node.kind == name))
    }

    /// `Name.field`.
    pub fn describe(&self, port: &Port) -> String {
        format!("{}.{}", self.nodes[port.node].title(), port.field)
    }
}
