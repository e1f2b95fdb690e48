//! A document as the edits that make it.

use crate::{Attributes, Document, Edge, EdgeId, Edit, Id, NewEdge, NewVertex, Value, VertexId};

impl Document {
    /// The edits that make an empty document into this one, slot for slot, so that the same edits
    /// apply to both from then on. A file would not keep the empty slots.
    pub fn rebuilding(&self) -> impl Iterator<Item = Edit> {
        // Empty slots are filled and emptied again. A vertex with a loop stands after them meanwhile,
        // since a last slot is given up when it is emptied.
        let (guard, guard_loop) =
            (VertexId(self.vertex_slots() as u32), EdgeId(self.edge_slots() as u32));
        let (vertices, edges) = ((0..=guard.0).map(VertexId), (0..=guard_loop.0).map(EdgeId));

        let add_vertex = |id| {
            let is_there = self.has_vertex(id);
            Edit::AddVertex(NewVertex {
                id,
                name: if is_there { self.name(id).into() } else { self.spare_name(id) },
                position: is_there.then(|| self.position(id)).flatten(),
                attributes: row(&self.vertex_attributes, id),
            })
        };
        let add_edge = move |id| {
            let looped = Edge { source: guard, target: guard, directed: false };
            Edit::AddEdge(NewEdge {
                id,
                edge: if id == guard_loop { looped } else { self.edges.get(id) },
                bends: self.bends(id).to_vec(),
                attributes: row(&self.edge_attributes, id),
            })
        };
        let graph_attributes = (self.graph_attributes.iter())
            .map(|(name, value)| Edit::SetGraphAttribute(name.clone(), Some(value.clone())));
        (vertices.clone().map(add_vertex).chain(edges.clone().map(add_edge)))
            .chain(edges.filter(|&id| !self.has_edge(id)).map(Edit::RemoveEdge))
            .chain(vertices.filter(|&id| !self.has_vertex(id)).map(Edit::RemoveVertex))
            .chain(graph_attributes)
            .chain([Edit::SetStage(self.stage.clone()), Edit::SetLens(self.lens.clone().into())])
    }

    /// A name that no vertex has, and that differs for each slot.
    fn spare_name(&self, id: VertexId) -> Box<str> {
        let mut name = format!("{}?", id.0);
        while self.find(&name).is_some() {
            name.push('?');
        }
        name.into()
    }
}

fn row<I: Id>(attributes: &Attributes<I>, id: I) -> Vec<(Box<str>, Value)> {
    attributes.row(id).map(|(name, value)| (name.into(), value.clone())).collect()
}
