//! The columns of the edges, and the list of the edges at each vertex.

use skein_space::DrawingPoint;

use crate::column::{DenseColumn, SparseColumn};
use crate::id::{Edge, EdgeId, Id, VertexId};

/// Ends a list of edges.
const END: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    /// The slot has held no edge in this copy of the document, and is in no list.
    Unused,
    Present,
    /// A removed edge keeps its place in the lists, so that removing it takes constant time.
    Removed,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    edge: Edge,
    state: State,
    /// The next older edge at the source, and at the target. A loop uses the first alone.
    next: [u32; 2],
}

impl Slot {
    /// Which of `next` belongs to the list of `vertex`.
    fn side(&self, vertex: VertexId) -> usize {
        usize::from(self.edge.source != vertex)
    }
}

impl Default for Slot {
    fn default() -> Self {
        let edge = Edge { source: VertexId(0), target: VertexId(0), directed: false };
        Self { edge, state: State::Unused, next: [END; 2] }
    }
}

/// The head of one vertex's list, which runs from the greatest key down.
#[derive(Clone, Copy, Debug)]
struct List {
    newest: u32,
    degree: u32,
}

impl Default for List {
    fn default() -> Self {
        Self { newest: END, degree: 0 }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Edges {
    slots: DenseColumn<Slot>,
    /// One for each slot of the vertices.
    lists: DenseColumn<List>,
    bends: SparseColumn<EdgeId, Vec<DrawingPoint>>,
    count: usize,
}

/// Empty slots do not count.
impl PartialEq for Edges {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter()) && self.bends == other.bends
    }
}

impl Edges {
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn slots(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub fn contains(&self, id: EdgeId) -> bool {
        self.slots.get(id.index()).is_some_and(|slot| slot.state == State::Present)
    }

    #[inline]
    pub fn get(&self, id: EdgeId) -> Edge {
        self.slots[id.index()].edge
    }

    pub fn iter(&self) -> impl Iterator<Item = (EdgeId, Edge)> + Clone {
        let present = (0..).zip(self.slots.iter()).filter(|(_, slot)| slot.state == State::Present);
        present.map(|(id, slot)| (EdgeId(id), slot.edge))
    }

    #[inline]
    pub fn bends(&self, id: EdgeId) -> &[DrawingPoint] {
        self.bends.get(id).map_or(&[], Vec::as_slice)
    }

    pub fn bent(&self) -> impl Iterator<Item = (EdgeId, &[DrawingPoint])> + Clone {
        self.bends.iter().map(|(id, bends)| (id, bends.as_slice()))
    }

    /// Replaces an edge's bends, and returns those that it had.
    pub fn set_bends(&mut self, id: EdgeId, bends: Vec<DrawingPoint>) -> Vec<DrawingPoint> {
        self.bends.set(id, (!bends.is_empty()).then_some(bends)).unwrap_or_default()
    }

    #[inline]
    pub fn degree(&self, vertex: VertexId) -> usize {
        self.lists[vertex.index()].degree as usize
    }

    pub fn incident(&self, vertex: VertexId) -> impl Iterator<Item = EdgeId> {
        self.linked(vertex).filter_map(|(id, is_present)| is_present.then_some(id))
    }

    /// The edges in a vertex's list, each with whether it is present and not removed.
    pub fn linked(&self, vertex: VertexId) -> impl Iterator<Item = (EdgeId, bool)> {
        let mut link = self.lists[vertex.index()].newest;
        std::iter::from_fn(move || {
            let (id, slot) = (EdgeId(link), (link != END).then(|| &self.slots[link as usize])?);
            link = slot.next[slot.side(vertex)];
            Some((id, slot.state == State::Present))
        })
    }

    /// Makes room for this many slots of vertices, and of edges.
    pub fn grow(&mut self, vertex_slots: usize, edge_slots: usize) {
        self.lists.grow(vertex_slots);
        self.slots.grow(edge_slots);
    }

    /// Whether `edge` can have this key: the next new one, or the one that it had before.
    pub fn can_take(&self, id: EdgeId, edge: Edge) -> bool {
        match self.slots.get(id.index()) {
            Some(slot) if slot.state == State::Removed => slot.edge == edge,
            Some(slot) => slot.state == State::Unused,
            None => id.index() == self.slots(),
        }
    }

    /// Fills a slot that the edge [`can_take`](Self::can_take).
    pub fn insert(&mut self, id: EdgeId, edge: Edge) {
        if id.index() == self.slots() {
            return self.push(id, edge);
        }
        self.slots.grow(id.index() + 1);
        let Slot { state, mut next, .. } = self.slots[id.index()];
        if state == State::Unused {
            next[0] = self.link(id, edge.source);
            if edge.target != edge.source {
                next[1] = self.link(id, edge.target);
            }
        }
        self.lists[edge.source.index()].degree += 1;
        self.lists[edge.target.index()].degree += 1;
        self.slots[id.index()] = Slot { edge, state: State::Present, next };
        self.count += 1;
    }

    /// Adds the newest edge. With no branch on what the two lists hold, their cache misses overlap.
    #[inline]
    fn push(&mut self, id: EdgeId, edge: Edge) {
        let ends = [edge.source.index(), edge.target.index()];
        let next = [self.lists[ends[0]].newest, self.lists[ends[1]].newest];
        for end in ends {
            let list = &mut self.lists[end];
            *list = List { newest: id.0, degree: list.degree + 1 };
        }
        self.slots.grow(id.index() + 1);
        self.slots[id.index()] = Slot { edge, state: State::Present, next };
        self.count += 1;
    }

    pub fn remove(&mut self, id: EdgeId) {
        let edge = self.get(id);
        self.lists[edge.source.index()].degree -= 1;
        self.lists[edge.target.index()].degree -= 1;
        self.slots[id.index()].state = State::Removed;
        self.count -= 1;
    }

    /// Replaces an edge by one between the same vertices, and returns the one that it was.
    pub fn orient(&mut self, id: EdgeId, edge: Edge) -> Edge {
        let slot = &mut self.slots[id.index()];
        let old = std::mem::replace(&mut slot.edge, edge);
        if old.source != edge.source {
            slot.next.reverse();
            self.set_bends(id, self.bends(id).iter().rev().copied().collect());
        }
        old
    }

    /// Makes a vertex's list lead to `id` at its place, and returns the edge that is to follow it.
    fn link(&mut self, id: EdgeId, vertex: VertexId) -> u32 {
        let (mut newer, mut older) = (None, self.lists[vertex.index()].newest);
        while older != END && older > id.0 {
            let slot = &self.slots[older as usize];
            (newer, older) = (Some((older, slot.side(vertex))), slot.next[slot.side(vertex)]);
        }
        match newer {
            Some((slot, side)) => self.slots[slot as usize].next[side] = id.0,
            None => self.lists[vertex.index()].newest = id.0,
        }
        older
    }
}
