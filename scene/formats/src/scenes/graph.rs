//! A scene graph as a document, for the editor's tools. A vertex is named by its node's number.

use skein_outline::{Role, SceneGraph};
use skein_scene::{Builder, Document, Edge, EdgeId, Edit, NewEdge, VertexId, key};

const USE_COLOR: &str = "#56c8e9";
const ROUTE_COLOR: &str = "#f0aa3c";

/// The tree alone, for a tree layout. The root is the vertex `0`, and a USE is no vertex.
pub fn tree_of(scene: &SceneGraph) -> Document {
    let mut builder = Builder::default();
    builder.set_directed_by_default(true);
    for (id, node) in
        scene.nodes().iter().enumerate().filter(|(_, node)| !matches!(node.role, Role::Use(_)))
    {
        let (parent, vertex) =
            (builder.vertex(&node.parent.to_string()), builder.vertex(&id.to_string()));
        builder.set_vertex_attribute(vertex, key::LABEL, node.title().into());
        builder.set_vertex_attribute(vertex, "type", node.kind.as_str().into());
        if id > 0 {
            let edge = builder.edge(parent, vertex, true);
            builder.set_edge_attribute(edge, "kind", "child".into());
            builder.set_edge_attribute(edge, key::COLOR, "#7c8aa5".into());
        }
    }
    builder.finish()
}

/// The edit that adds an edge for each USE and each ROUTE to the scene's `tree`.
pub fn cross_links(scene: &SceneGraph, tree: &Document) -> Edit {
    let uses = scene.nodes().iter().filter_map(|node| match node.role {
        Role::Use(Some(used)) => {
            Some(([node.parent, used], ["USE", USE_COLOR], node.container.clone()))
        }
        _ => None,
    });
    let routes = scene.routes().iter().map(|route| {
        (
            [route.from.node, route.to.node],
            ["ROUTE", ROUTE_COLOR],
            format!("{} to {}", route.from.field, route.to.field),
        )
    });
    let vertex = |id: usize| tree.find(&id.to_string()).unwrap_or(VertexId(0));
    let edge = |(slot, ([source, target], [kind, color], label)): (
        usize,
        ([usize; 2], [&str; 2], String),
    )| {
        let attributes = [("kind", kind), (key::COLOR, color), (key::LABEL, &label)];
        Edit::AddEdge(NewEdge {
            id: EdgeId(slot as u32),
            edge: Edge { source: vertex(source), target: vertex(target), directed: true },
            bends: Vec::new(),
            attributes: attributes
                .into_iter()
                .filter(|it| !it.1.is_empty())
                .map(|(name, text)| (name.into(), text.into()))
                .collect(),
        })
    };
    Edit::Batch((tree.edge_slots()..).zip(uses.chain(routes)).map(edge).collect())
}
