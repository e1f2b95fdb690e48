//! The columns of the vertices, and the index of their names.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{DrawingPoint, Id, VertexId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Vertices {
    /// `None` in the slot of a removed vertex.
    names: Vec<Option<Box<str>>>,
    positions: Vec<Option<DrawingPoint>>,
    by_name: HashTable<VertexId>,
    hasher: DefaultHashBuilder,
}

impl PartialEq for Vertices {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names && self.positions == other.positions
    }
}

impl Vertices {
    pub fn count(&self) -> usize {
        self.by_name.len()
    }

    pub fn slots(&self) -> usize {
        self.names.len()
    }

    pub fn contains(&self, id: VertexId) -> bool {
        self.names.get(id.index()).is_some_and(Option::is_some)
    }

    pub fn name(&self, id: VertexId) -> &str {
        self.names[id.index()].as_deref().unwrap_or_default()
    }

    pub fn find(&self, name: &str) -> Option<VertexId> {
        self.by_name.find(self.hasher.hash_one(name), |&id| self.name(id) == name).copied()
    }

    pub fn position(&self, id: VertexId) -> Option<DrawingPoint> {
        self.positions[id.index()]
    }

    pub fn position_mut(&mut self, id: VertexId) -> &mut Option<DrawingPoint> {
        &mut self.positions[id.index()]
    }

    /// Fills an empty slot, or the next new one, with a vertex whose name is not taken.
    pub fn insert(&mut self, id: VertexId, name: Box<str>, position: Option<DrawingPoint>) {
        if id.index() == self.slots() {
            self.names.push(None);
            self.positions.push(None);
        }
        let Self { names, positions, by_name, hasher } = self;
        let rehash = |id: &VertexId| hasher.hash_one(names[id.index()].as_deref().unwrap_or(""));
        by_name.insert_unique(hasher.hash_one(&*name), id, rehash);
        names[id.index()] = Some(name);
        positions[id.index()] = position;
    }

    /// Empties a slot, and returns the name and position that it held.
    pub fn remove(&mut self, id: VertexId) -> (Box<str>, Option<DrawingPoint>) {
        let name = self.names[id.index()].take().unwrap_or_default();
        if let Ok(entry) = self.by_name.find_entry(self.hasher.hash_one(&*name), |&it| it == id) {
            entry.remove();
        }
        (name, self.positions[id.index()].take())
    }

    /// Gives up the last slot, which must be empty.
    pub fn pop_slot(&mut self) {
        self.names.pop();
        self.positions.pop();
    }
}
