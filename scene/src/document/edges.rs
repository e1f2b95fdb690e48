//! The columns of the edges, and the lists of the edges at each vertex.

use std::collections::BTreeMap;

use crate::{DrawingPoint, Edge, EdgeId, Id, VertexId};

/// Ends a list of edges.
const END: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Slot {
    edge: Edge,
    /// A removed edge keeps its slot and its place in the lists, so that undo restores their order.
    present: bool,
    /// The next older edge at the source, and at the target.
    next: [u32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct List {
    newest: u32,
    degree: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Edges {
    slots: Vec<Slot>,
    /// One for each slot of the vertices.
    lists: Vec<List>,
    bends: BTreeMap<EdgeId, Vec<DrawingPoint>>,
    count: usize,
}

impl Edges {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn slots(&self) -> usize {
        self.slots.len()
    }

    pub fn contains(&self, id: EdgeId) -> bool {
        self.slots.get(id.index()).is_some_and(|slot| slot.present)
    }

    pub fn get(&self, id: EdgeId) -> Edge {
        self.slots[id.index()].edge
    }

    pub fn bends(&self, id: EdgeId) -> &[DrawingPoint] {
        self.bends.get(&id).map_or(&[], Vec::as_slice)
    }

    pub fn bent(&self) -> impl DoubleEndedIterator<Item = (EdgeId, &[DrawingPoint])> {
        self.bends.iter().map(|(&id, bends)| (id, bends.as_slice()))
    }

    /// Replaces an edge's bends, and returns those that it had.
    pub fn set_bends(&mut self, id: EdgeId, bends: Vec<DrawingPoint>) -> Vec<DrawingPoint> {
        if bends.is_empty() { self.bends.remove(&id) } else { self.bends.insert(id, bends) }
            .unwrap_or_default()
    }

    pub fn degree(&self, vertex: VertexId) -> usize {
        self.lists[vertex.index()].degree as usize
    }

    pub fn incident(&self, vertex: VertexId) -> impl Iterator<Item = EdgeId> {
        let id = |link: u32| (link != END).then_some(EdgeId(link));
        std::iter::successors(id(self.lists[vertex.index()].newest), move |current| {
            let slot = &self.slots[current.index()];
            id(slot.next[usize::from(slot.edge.source != vertex)])
        })
        .filter(|&id| self.contains(id))
    }

    /// Whether any slot names the vertex, be its edge present or removed.
    pub fn mentions(&self, vertex: VertexId) -> bool {
        self.lists[vertex.index()].newest != END
    }

    /// Keeps a list for each of this many slots of vertices.
    pub fn set_vertex_slots(&mut self, slots: usize) {
        self.lists.resize(slots, List { newest: END, degree: 0 });
    }

    /// Whether `edge` can take this slot: the next new one, or the one that it was removed from.
    /// An empty last slot stays empty, since removing its edge again would give it up.
    pub fn can_take(&self, id: EdgeId, edge: Edge) -> bool {
        match self.slots.get(id.index()) {
            Some(slot) => !slot.present && slot.edge == edge && id.index() + 1 < self.slots(),
            None => id.index() == self.slots(),
        }
    }

    /// Fills a slot that the edge [`can_take`](Self::can_take).
    pub fn insert(&mut self, id: EdgeId, edge: Edge) {
        let ends = [edge.source.index(), edge.target.index()];
        if id.index() == self.slots() {
            let next = ends.map(|end| self.lists[end].newest);
            self.slots.push(Slot { edge, present: false, next });
            ends.into_iter().for_each(|end| self.lists[end].newest = id.0);
        }
        ends.into_iter().for_each(|end| self.lists[end].degree += 1);
        self.slots[id.index()].present = true;
        self.count += 1;
    }

    /// Empties a slot. The last one is given up, so that undoing an addition leaves no trace.
    pub fn remove(&mut self, id: EdgeId) {
        let Slot { edge, next, .. } = self.slots[id.index()];
        let is_last = id.index() + 1 == self.slots();
        for (end, next) in [edge.source, edge.target].into_iter().zip(next) {
            let list = &mut self.lists[end.index()];
            list.degree -= 1;
            if is_last {
                list.newest = next;
            }
        }
        self.slots[id.index()].present = false;
        self.slots.truncate(self.slots() - usize::from(is_last));
        self.count -= 1;
    }
}
