//! The keys of vertices and edges.

use serde::{Deserialize, Serialize};

/// A vertex's key, which is also its slot in every column. No other vertex of the document ever
/// gets it, so a new vertex inherits nothing and an edit of a deleted one is refused. Undoing a
/// deletion brings the key back. A document that has just been read has no empty slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct VertexId(pub u32);

/// An edge's key, as lasting as a [`VertexId`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct EdgeId(pub u32);

/// What the keys of vertices and of edges have in common.
pub trait Id: Copy + Ord {
    /// The key of the slot with this index.
    fn from_index(index: usize) -> Self;

    /// The key's place in a list that has an entry for each slot.
    fn index(self) -> usize;
}

impl Id for VertexId {
    #[inline]
    fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Id for EdgeId {
    #[inline]
    fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an edge joins. Loops and parallel edges are allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// Where the edge starts, and where its bends are counted from.
    pub source: VertexId,
    /// Where the edge ends.
    pub target: VertexId,
    /// Whether the edge points at its target.
    pub directed: bool,
}

impl Edge {
    /// The end that is not `vertex`; for a loop, `vertex` itself.
    #[inline]
    pub fn opposite(&self, vertex: VertexId) -> VertexId {
        if self.source == vertex { self.target } else { self.source }
    }
}

/// Which of a graph's edges are directed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// None.
    Undirected,
    /// All.
    Directed,
    /// Some.
    Mixed,
}
