//! A column with a value in every slot.

use std::fmt;
use std::ops::{Index, IndexMut};

use triomphe::Arc;

const CHUNK: usize = 1024;

/// A growable list. Slots past its length, in its last chunk, hold the default value.
#[derive(Clone)]
pub struct DenseColumn<T> {
    chunks: Arc<Vec<Arc<[T; CHUNK]>>>,
    len: usize,
}

impl<T> Default for DenseColumn<T> {
    fn default() -> Self {
        Self { chunks: Arc::default(), len: 0 }
    }
}

impl<T> DenseColumn<T> {
    /// How many slots it has.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has no slot.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The value in a slot, if there is such a slot.
    pub fn get(&self, slot: usize) -> Option<&T> {
        (slot < self.len).then(|| &self[slot])
    }

    /// The values, by slot.
    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        self.chunks.iter().flat_map(|chunk| chunk.iter()).take(self.len)
    }
}

impl<T: Clone + Default> DenseColumn<T> {
    /// A column of default values.
    pub fn with_len(len: usize) -> Self {
        let mut column = Self::default();
        column.grow(len);
        column
    }

    /// The values, by slot. Each chunk that is reached is no longer shared.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        let chunks = Arc::make_mut(&mut self.chunks).iter_mut();
        chunks.flat_map(|chunk| Arc::make_mut(chunk).iter_mut()).take(self.len)
    }

    /// Lengthens the column to at least `len`, with default values.
    #[inline]
    pub fn grow(&mut self, len: usize) {
        if len > self.chunks.len() * CHUNK {
            self.add_chunks(len.div_ceil(CHUNK));
        }
        self.len = self.len.max(len);
    }

    /// It stands apart, as the room for a chunk on the stack would slow every call of `grow`.
    #[cold]
    #[inline(never)]
    fn add_chunks(&mut self, count: usize) {
        let empty = Arc::new(std::array::from_fn(|_| T::default()));
        Arc::make_mut(&mut self.chunks).resize(count, empty);
    }
}

impl<T> Index<usize> for DenseColumn<T> {
    type Output = T;

    fn index(&self, slot: usize) -> &T {
        &self.chunks[slot / CHUNK][slot % CHUNK]
    }
}

impl<T: Clone> IndexMut<usize> for DenseColumn<T> {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut T {
        &mut Arc::make_mut(&mut Arc::make_mut(&mut self.chunks)[slot / CHUNK])[slot % CHUNK]
    }
}

impl<T: PartialEq> PartialEq for DenseColumn<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: fmt::Debug> fmt::Debug for DenseColumn<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_after_a_snapshot_copies_one_chunk() {
        let mut column = DenseColumn::<u32>::default();
        column.grow(10 * CHUNK);
        (0..column.len()).for_each(|slot| column[slot] = slot as u32);
        let snapshot = column.clone();
        column[3 * CHUNK] = 0;

        assert_eq!((snapshot[3 * CHUNK], column[3 * CHUNK]), (3 * CHUNK as u32, 0));
        let pairs = column.chunks.iter().zip(snapshot.chunks.iter());
        assert_eq!(pairs.filter(|(new, old)| !Arc::ptr_eq(new, old)).count(), 1);
    }
}
