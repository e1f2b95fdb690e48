//! What edits have touched.

use crate::id::{EdgeId, VertexId};

/// What edits have touched, for those who keep a copy: the figure, the picking index and the GPU.
///
/// An id may be listed more than once, and its element may since have been removed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// Vertices that were added, removed, moved or given attributes, or that won or lost an edge.
    pub vertices: Vec<VertexId>,
    /// Edges that were added, removed, bent or given attributes.
    pub edges: Vec<EdgeId>,
    /// Whether the stage has changed.
    pub stage: bool,
    /// Whether the lens has changed, or anything that it goes by: more than positions and the stage.
    pub content: bool,
}

impl Changes {
    /// Whether nothing was touched.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty() && self.edges.is_empty() && !self.stage && !self.content
    }

    /// How many ids are listed.
    pub fn len(&self) -> usize {
        self.vertices.len() + self.edges.len()
    }

    /// Adds what `other` lists.
    pub fn merge(&mut self, other: &Self) {
        self.vertices.extend_from_slice(&other.vertices);
        self.edges.extend_from_slice(&other.edges);
        self.stage |= other.stage;
        self.content |= other.content;
    }

    /// Lists each id once, in order.
    pub fn dedup(&mut self) {
        self.vertices.sort();
        self.vertices.dedup();
        self.edges.sort();
        self.edges.dedup();
    }

    /// About how much memory the lists take.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.vertices) + size_of_val(&*self.edges)
    }
}
