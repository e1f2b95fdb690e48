//! Taking part of a drawing out, and putting it into another.

use glam::DVec3;
use hashbrown::HashSet;
use skein_scene::{Document, DrawingPoint, Edge, EdgeId, Edit, Id, NewEdge, NewVertex, VertexId};

/// A copy with only the vertices that are wanted, and the wanted edges among them.
pub fn part(
    document: &Document,
    wants_vertex: impl Fn(VertexId) -> bool,
    wants_edge: impl Fn(EdgeId) -> bool,
) -> Document {
    let vertices = document.vertices().filter(|&id| !wants_vertex(id));
    let edges = document.edges().map(|(id, _)| id).filter(|&id| !wants_edge(id));
    let mut part = document.clone();
    part.apply(&Edit::delete(document, vertices, edges)).expect("they are the document's own");
    part
}

/// The edit that adds all of `part` to a document, moved by `offset`. A vertex whose id is taken
/// gets a number after it.
pub fn paste(document: &Document, part: &Document, offset: DVec3) -> Edit {
    let moved = |point: DrawingPoint| DrawingPoint(point.0 + offset);
    let (mut edits, mut given) = (Vec::new(), HashSet::new());
    let mut new_ids = vec![VertexId(0); part.vertex_slots()];
    for (slot, old) in (document.vertex_slots() as u32..).zip(part.vertices()) {
        let (mut name, mut number) = (part.name(old).to_owned(), 1);
        while document.find(&name).is_some() || !given.insert(name.clone()) {
            number += 1;
            name = format!("{}-{number}", part.name(old));
        }
        new_ids[old.index()] = VertexId(slot);
        edits.push(Edit::AddVertex(NewVertex {
            id: VertexId(slot),
            name: name.into(),
            position: part.position(old).map(moved),
            attributes: part.vertex_attributes().owned_row(old),
        }));
    }
    for (slot, (old, edge)) in (document.edge_slots() as u32..).zip(part.edges()) {
        let [source, target] = [edge.source, edge.target].map(|end| new_ids[end.index()]);
        edits.push(Edit::AddEdge(NewEdge {
            id: EdgeId(slot),
            edge: Edge { source, target, ..edge },
            bends: part.bends(old).iter().copied().map(moved).collect(),
            attributes: part.edge_attributes().owned_row(old),
        }));
    }
    Edit::Batch(edits)
}
