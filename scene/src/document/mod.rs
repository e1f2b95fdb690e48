//! A graph and its drawing, stored in columns.

mod attributes;
mod edges;
mod vertices;

use std::collections::BTreeMap;
use std::sync::Arc;

use skein_space::DrawingPoint;

pub use self::attributes::{Attributes, Column};
use self::edges::Edges;
use self::vertices::Vertices;
use crate::id::{Direction, Edge, EdgeId, Id, VertexId};
use crate::lens::Lens;
use crate::provenance::Provenance;
use crate::stage::{Note, Stage};
use crate::time::TimelineCache;
use crate::value::{Value, key};

/// A graph, its drawing, and all else that is saved with them. Every number in it is finite.
///
/// A clone is a snapshot: it takes constant time, and shares every column until one is written.
/// A method that takes an id expects one that this document contains, unless it says otherwise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub(crate) vertices: Vertices,
    pub(crate) edges: Edges,
    pub(crate) vertex_attributes: Attributes<VertexId>,
    pub(crate) edge_attributes: Attributes<EdgeId>,
    pub(crate) graph_attributes: Arc<BTreeMap<Box<str>, Value>>,
    pub(crate) directed_by_default: bool,
    pub(crate) stage: Arc<Stage>,
    pub(crate) lens: Arc<Lens>,
    pub(crate) provenance: Provenance,
    pub(crate) timeline: TimelineCache,
}

impl Document {
    /// An empty document in which this many keys of vertices, and of edges, are already given out.
    pub(crate) fn with_slots([vertices, edges]: [usize; 2], directed_by_default: bool) -> Self {
        let mut document = Self { directed_by_default, ..Self::default() };
        document.vertices.grow(vertices);
        document.edges.grow(vertices, edges);
        document
    }

    /// Fills the next new slot, or an empty one, with a vertex whose name is not taken.
    pub(crate) fn insert_vertex(&mut self, id: VertexId, name: Box<str>, at: Option<DrawingPoint>) {
        self.vertices.grow(id.index() + 1);
        self.edges.grow(id.index() + 1, 0);
        self.vertices.insert(id, name, at);
    }

    /// How many vertices there are.
    pub fn vertex_count(&self) -> usize {
        self.vertices.count()
    }

    /// How many edges there are.
    pub fn edge_count(&self) -> usize {
        self.edges.count()
    }

    /// The length of a list that every [`VertexId`] can index. It is also the next new vertex's id.
    #[inline]
    pub fn vertex_slots(&self) -> usize {
        self.vertices.slots()
    }

    /// The length of a list that every [`EdgeId`] can index. It is also the next new edge's id.
    #[inline]
    pub fn edge_slots(&self) -> usize {
        self.edges.slots()
    }

    /// The slots of the vertices, and those of the edges.
    pub fn slots(&self) -> [usize; 2] {
        [self.vertex_slots(), self.edge_slots()]
    }

    /// The vertices, in order.
    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + Clone {
        (0..self.vertex_slots() as u32).map(VertexId).filter(|&id| self.has_vertex(id))
    }

    /// The edges, in order.
    pub fn edges(&self) -> impl Iterator<Item = (EdgeId, Edge)> + Clone {
        self.edges.iter()
    }

    /// Whether any `id` is a vertex of this document.
    #[inline]
    pub fn has_vertex(&self, id: VertexId) -> bool {
        self.vertices.contains(id)
    }

    /// Whether any `id` is an edge of this document.
    #[inline]
    pub fn has_edge(&self, id: EdgeId) -> bool {
        self.edges.contains(id)
    }

    /// The vertex's id in files, which no other vertex has.
    #[inline]
    pub fn name(&self, id: VertexId) -> &str {
        self.vertices.name(id)
    }

    /// The vertex of this [`name`](Self::name).
    pub fn find(&self, name: &str) -> Option<VertexId> {
        self.vertices.find(name)
    }

    /// Where the vertex is, or `None` if it has not been placed.
    #[inline]
    pub fn position(&self, id: VertexId) -> Option<DrawingPoint> {
        self.vertices.position(id)
    }

    /// Whether every vertex has a position.
    pub fn is_placed(&self) -> bool {
        self.vertices().all(|id| self.position(id).is_some())
    }

    /// Whether layouts must leave the vertex where it is.
    pub fn is_pinned(&self, id: VertexId) -> bool {
        self.vertex_attributes.get(id, key::PINNED) == Some(&Value::Bool(true))
    }

    /// What the edge joins.
    #[inline]
    pub fn edge(&self, id: EdgeId) -> Edge {
        self.edges.get(id)
    }

    /// The edge's bends, from its source to its target.
    #[inline]
    pub fn bends(&self, id: EdgeId) -> &[DrawingPoint] {
        self.edges.bends(id)
    }

    /// The edges that have bends, in order.
    pub fn bent_edges(&self) -> impl Iterator<Item = (EdgeId, &[DrawingPoint])> + Clone {
        self.edges.bent()
    }

    /// The edges at a vertex, newest first, and a loop once. This takes time in step with them.
    pub fn incident(&self, id: VertexId) -> impl Iterator<Item = EdgeId> {
        self.edges.incident(id)
    }

    /// How many ends of edges are at the vertex, so a loop counts twice.
    #[inline]
    pub fn degree(&self, id: VertexId) -> usize {
        self.edges.degree(id)
    }

    /// Which edges are directed. A graph without edges has its default.
    pub fn direction(&self) -> Direction {
        match self.edges().filter(|(_, edge)| edge.directed).count() {
            0 if self.edge_count() > 0 || !self.directed_by_default => Direction::Undirected,
            all if all == self.edge_count() => Direction::Directed,
            _ => Direction::Mixed,
        }
    }

    /// Whether an edge that the person adds is directed.
    pub fn directed_by_default(&self) -> bool {
        self.directed_by_default
    }

    /// How many connected components there are, whatever the edges' directions.
    pub fn component_count(&self) -> usize {
        let roots = self.component_roots();
        self.vertices().filter(|id| roots[id.index()] == id.index()).count()
    }

    /// For each slot of the vertices, the lowest slot of its component.
    pub fn component_roots(&self) -> Vec<usize> {
        let mut parents: Vec<usize> = (0..self.vertex_slots()).collect();
        for (_, edge) in self.edges() {
            let [source, target] = [edge.source, edge.target].map(|end| {
                let mut root = end.index();
                while parents[root] != root {
                    parents[root] = parents[parents[root]];
                    root = parents[root];
                }
                root
            });
            parents[source.max(target)] = source.min(target);
        }
        // A parent comes before its child, so it has found its root by then.
        for slot in 0..parents.len() {
            parents[slot] = parents[parents[slot]];
        }
        parents
    }

    /// The attributes of the vertices.
    pub fn vertex_attributes(&self) -> &Attributes<VertexId> {
        &self.vertex_attributes
    }

    /// The attributes of the edges.
    pub fn edge_attributes(&self) -> &Attributes<EdgeId> {
        &self.edge_attributes
    }

    /// The attributes of the graph as a whole, by name.
    pub fn graph_attributes(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.graph_attributes.iter().map(|(name, value)| (&**name, value))
    }

    /// The background, the aids and the props.
    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    /// Where a note is now.
    pub fn place_of(&self, note: &Note) -> DrawingPoint {
        let vertex = note.vertex.as_ref().and_then(|name| self.find(name));
        vertex.and_then(|id| self.position(id)).unwrap_or(note.at)
    }

    /// The styles, filters, groups and viewpoints.
    pub fn lens(&self) -> &Lens {
        &self.lens
    }

    /// The plug-in runs that still show in the document.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }
}
