//! Making a document from a file's contents.

use std::sync::Arc;

use skein_space::DrawingPoint;

use crate::document::Document;
use crate::edit::{EditError, all_finite};
use crate::id::{Edge, EdgeId, VertexId};
use crate::lens::Lens;
use crate::provenance::Provenance;
use crate::stage::Stage;
use crate::value::Value;

/// Makes a [`Document`] piece by piece, without the cost of keeping a way back.
///
/// Its methods expect ids that it has handed out, and names and text within the limits that
/// [`check_name`](crate::check_name) and [`Value::check`] state.
#[derive(Debug, Default)]
pub struct Builder(Document);

impl Builder {
    /// The document so far.
    pub fn document(&self) -> &Document {
        &self.0
    }

    /// The vertex of this name, which is added if there is none.
    pub fn vertex(&mut self, name: &str) -> VertexId {
        self.0.find(name).unwrap_or_else(|| {
            let id = VertexId(self.0.vertex_slots() as u32);
            self.0.insert_vertex(id, name.into(), None);
            id
        })
    }

    /// Adds an edge.
    pub fn edge(&mut self, source: VertexId, target: VertexId, directed: bool) -> EdgeId {
        let id = EdgeId(self.0.edge_slots() as u32);
        self.0.edges.insert(id, Edge { source, target, directed });
        id
    }

    /// Places a vertex.
    pub fn set_position(&mut self, id: VertexId, position: DrawingPoint) -> Result<(), EditError> {
        all_finite([&position])?;
        *self.0.vertices.position_mut(id) = Some(position);
        Ok(())
    }

    /// Gives an edge its bends.
    pub fn set_bends(&mut self, id: EdgeId, bends: Vec<DrawingPoint>) -> Result<(), EditError> {
        all_finite(&bends)?;
        self.0.edges.set_bends(id, bends);
        Ok(())
    }

    /// Sets an attribute of a vertex.
    pub fn set_vertex_attribute(&mut self, id: VertexId, name: &str, value: Value) {
        self.0.vertex_attributes.set(id, name, Some(storable(value)));
    }

    /// Sets an attribute of an edge.
    pub fn set_edge_attribute(&mut self, id: EdgeId, name: &str, value: Value) {
        self.0.edge_attributes.set(id, name, Some(storable(value)));
    }

    /// Sets an attribute of the graph as a whole.
    pub fn set_graph_attribute(&mut self, name: &str, value: Value) {
        Arc::make_mut(&mut self.0.graph_attributes).insert(name.into(), storable(value));
    }

    /// Says whether edges that are added in the editor are directed.
    pub fn set_directed_by_default(&mut self, directed: bool) {
        self.0.directed_by_default = directed;
    }

    /// Sets the background, the aids and the props.
    pub fn set_stage(&mut self, stage: Stage) -> Result<(), EditError> {
        self.0.apply(&self.0.stage_edit(&stage)).map(drop)
    }

    /// Sets the styles, filters, groups and viewpoints.
    pub fn set_lens(&mut self, lens: Lens) -> Result<(), EditError> {
        self.0.apply(&self.0.lens_edit(&lens)).map(drop)
    }

    /// Says which plug-in runs show in the document.
    pub fn set_provenance(&mut self, provenance: Provenance) {
        self.0.provenance = provenance;
    }

    /// The finished document.
    pub fn finish(self) -> Document {
        self.0
    }
}

/// A number that is not finite, or JSON that nests too deeply, becomes text, so that nothing is lost.
fn storable(value: Value) -> Value {
    if value.check().is_ok() { value } else { Value::Text(value.to_string().into()) }
}
