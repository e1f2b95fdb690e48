//! The columns of the vertices, and the index of their names.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use skein_space::DrawingPoint;
use triomphe::Arc;

use crate::column::DenseColumn;
use crate::id::{Id, VertexId};

/// The name index is this many tables, so that a write after a snapshot copies only one.
const SHARDS: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Vertices {
    /// `None` in the slot of a removed vertex.
    names: DenseColumn<Option<Box<str>>>,
    positions: DenseColumn<Option<DrawingPoint>>,
    by_name: Arc<[Arc<HashTable<VertexId>>; SHARDS]>,
    hasher: DefaultHashBuilder,
    count: usize,
}

impl Default for Vertices {
    fn default() -> Self {
        let (empty, (names, positions, hasher, count)) = (Arc::default(), Default::default());
        let by_name = Arc::new(std::array::from_fn(|_| Arc::clone(&empty)));
        Self { names, positions, by_name, hasher, count }
    }
}

/// Empty slots do not count.
impl PartialEq for Vertices {
    fn eq(&self, other: &Self) -> bool {
        self.rows().eq(other.rows())
    }
}

/// A table takes a hash's lowest and highest bits, so the shard is chosen by others.
fn shard(hash: u64) -> usize {
    (hash >> 32) as usize % SHARDS
}

impl Vertices {
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn slots(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub fn contains(&self, id: VertexId) -> bool {
        self.names.get(id.index()).is_some_and(Option::is_some)
    }

    #[inline]
    pub fn name(&self, id: VertexId) -> &str {
        self.names[id.index()].as_deref().unwrap_or_default()
    }

    pub fn find(&self, name: &str) -> Option<VertexId> {
        let hash = self.hasher.hash_one(name);
        self.by_name[shard(hash)].find(hash, |&id| self.name(id) == name).copied()
    }

    #[inline]
    pub fn position(&self, id: VertexId) -> Option<DrawingPoint> {
        self.positions[id.index()]
    }

    pub fn position_mut(&mut self, id: VertexId) -> &mut Option<DrawingPoint> {
        &mut self.positions[id.index()]
    }

    /// Makes room for this many slots.
    pub fn grow(&mut self, slots: usize) {
        self.names.grow(slots);
        self.positions.grow(slots);
    }

    /// Fills an empty slot with a vertex whose name is not taken.
    pub fn insert(&mut self, id: VertexId, name: Box<str>, position: Option<DrawingPoint>) {
        let Self { names, positions, by_name, hasher, count } = self;
        let hash = hasher.hash_one(&*name);
        let rehash = |id: &VertexId| hasher.hash_one(names[id.index()].as_deref().unwrap_or(""));
        Arc::make_mut(&mut Arc::make_mut(by_name)[shard(hash)]).insert_unique(hash, id, rehash);
        names[id.index()] = Some(name);
        positions[id.index()] = position;
        *count += 1;
    }

    /// Empties a slot, and returns the name and position that it held.
    pub fn remove(&mut self, id: VertexId) -> (Box<str>, Option<DrawingPoint>) {
        let name = self.names[id.index()].take().unwrap_or_default();
        let hash = self.hasher.hash_one(&*name);
        let table = Arc::make_mut(&mut Arc::make_mut(&mut self.by_name)[shard(hash)]);
        if let Ok(entry) = table.find_entry(hash, |&other| other == id) {
            entry.remove();
        }
        self.count -= 1;
        (name, self.positions[id.index()].take())
    }

    fn rows(&self) -> impl Iterator<Item = (usize, &str, Option<DrawingPoint>)> {
        let slots = self.names.iter().zip(self.positions.iter()).enumerate();
        slots.filter_map(|(slot, (name, &position))| Some((slot, name.as_deref()?, position)))
    }
}
