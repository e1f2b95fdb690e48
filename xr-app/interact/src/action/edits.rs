//! The edits that actions make of the selection. An `Err` says why there is none.

use skein_scene::{
    Color, Document, Edge, EdgeId, Edit, NewEdge, NewVertex, Value, VertexId, key, time,
};
use skein_space::DrawingPoint;
use skein_view::picking::Element;

use crate::workspace::Workspace;

type Outcome = Result<Edit, &'static str>;

const NO_VERTEX: &str = "Select a vertex first";
const NOTHING: &str = "Select something first";

/// A vertex whose name is the first free number from the count of vertices on.
pub fn new_vertex(document: &Document, position: DrawingPoint) -> Edit {
    let mut names = (document.vertex_count()..).map(|number| number.to_string());
    let name = names.find(|name| document.find(name).is_none()).unwrap_or_default().into();
    let id = VertexId(document.vertex_slots() as u32);
    Edit::AddVertex(NewVertex { id, name, position: Some(position), attributes: Vec::new() })
}

/// An edge that comes after `earlier` others in the same batch.
pub fn new_edge(document: &Document, source: VertexId, target: VertexId, earlier: usize) -> Edit {
    let id = EdgeId((document.edge_slots() + earlier) as u32);
    let edge = Edge { source, target, directed: document.directed_by_default() };
    Edit::AddEdge(NewEdge { id, edge, bends: Vec::new(), attributes: Vec::new() })
}

pub fn loops(workspace: Workspace<'_>) -> Outcome {
    let vertices = workspace.selection.vertices.iter().enumerate();
    let loops: Vec<_> =
        vertices.map(|(earlier, id)| new_edge(workspace.document(), id, id, earlier)).collect();
    if loops.is_empty() { Err(NO_VERTEX) } else { Ok(Edit::Batch(loops)) }
}

pub fn delete(workspace: Workspace<'_>) -> Outcome {
    let (document, selection) = (workspace.document(), workspace.whole_selection());
    match selection.part {
        Some(Element::Bend(edge, index)) => {
            let mut bends = document.bends(edge).to_vec();
            bends.remove(index);
            Ok(Edit::SetBends(vec![(edge, bends)]))
        }
        Some(_) => Err("A segment cannot be deleted: select its whole edge, or a bend"),
        None if selection.is_empty() => Err(NOTHING),
        None => Ok(Edit::delete(document, selection.vertices.iter(), selection.touched_edges())),
    }
}

pub fn resize(workspace: Workspace<'_>, factor: f64) -> Outcome {
    let (document, figure) = (workspace.document(), workspace.figure());
    // The look multiplies whatever is stored.
    let [vertex, edge] =
        [figure.finish().vertex_size, figure.finish().edge_width].map(|it| factor / it);
    let of_vertex = |id| figure.solid(document, id).map(|solid| Value::Real(solid.size * vertex));
    set(workspace, key::SIZE, of_vertex, |id| {
        Some(Value::Real(figure.tube(document, id).size * edge))
    })
}

pub fn recolour(workspace: Workspace<'_>, color: Option<Color>) -> Outcome {
    let value = color.map(|color| Value::Text(color.to_string().into()));
    set(workspace, key::COLOR, |_| value.clone(), |_| value.clone())
}

pub fn are_all_pinned(workspace: Workspace<'_>) -> bool {
    workspace.selection.vertices.iter().all(|id| workspace.document().is_pinned(id))
}

pub fn pin(workspace: Workspace<'_>) -> Outcome {
    let value = (!are_all_pinned(workspace)).then_some(Value::Bool(true));
    let values: Vec<_> =
        workspace.selection.vertices.iter().map(|id| (id, value.clone())).collect();
    if values.is_empty() {
        Err(NO_VERTEX)
    } else {
        Ok(Edit::SetVertexAttribute(key::PINNED.into(), values))
    }
}

fn set(
    workspace @ Workspace { selection, .. }: Workspace<'_>,
    name: &str,
    of_vertex: impl Fn(VertexId) -> Option<Value>,
    of_edge: impl Fn(EdgeId) -> Option<Value>,
) -> Outcome {
    if selection.is_empty() {
        return Err(NOTHING);
    }
    let (document, history) = (workspace.document(), time::history_name(name));
    let [of_vertices, of_edges] = [
        document
            .vertex_attributes()
            .column(&history)
            .is_some_and(|it| selection.vertices.iter().any(|id| it.get(id).is_some())),
        document
            .edge_attributes()
            .column(&history)
            .is_some_and(|it| selection.touched_edges().any(|id| it.get(id).is_some())),
    ];
    if of_vertices || of_edges {
        return Err("That changes over time; edit its history on the Table page");
    }
    let vertices = selection.vertices.iter().map(|id| (id, of_vertex(id))).collect();
    let edges = selection.touched_edges().map(|id| (id, of_edge(id))).collect();
    Ok(Edit::Batch(vec![
        Edit::SetVertexAttribute(name.into(), vertices),
        Edit::SetEdgeAttribute(name.into(), edges),
    ]))
}
