//! A column in which a slot may have no value.

use std::fmt;
use std::marker::PhantomData;

use triomphe::Arc;

use crate::id::Id;

const WORDS: usize = 4;
const CHUNK: usize = 64 * WORDS;

/// Values by key. A full column is a dense array, and an absent value takes one bit, so that a file
/// with many rare attributes stays small in memory.
#[derive(Clone)]
pub struct SparseColumn<I, T> {
    chunks: Arc<Vec<Option<Arc<Chunk<T>>>>>,
    len: usize,
    key: PhantomData<I>,
}

#[derive(Clone)]
struct Chunk<T> {
    /// A bit for each slot that has a value.
    present: [u64; WORDS],
    /// Those values, in the order of their slots.
    values: Vec<T>,
}

impl<T> Chunk<T> {
    /// The index in `values` of a slot's value, or else where that would go.
    fn locate(&self, offset: usize) -> Result<usize, usize> {
        if self.values.len() == CHUNK {
            return Ok(offset);
        }
        let (word, bit) = (self.present[offset / 64], 1 << (offset % 64));
        let earlier = self.present[..offset / 64].iter().map(|word| word.count_ones());
        let rank = (earlier.sum::<u32>() + (word & (bit - 1)).count_ones()) as usize;
        if word & bit != 0 { Ok(rank) } else { Err(rank) }
    }

    fn offsets(&self) -> impl Iterator<Item = usize> + Clone {
        let without_lowest = |bits: &u64| Some(bits & bits.wrapping_sub(1));
        self.present.into_iter().enumerate().flat_map(move |(word, bits)| {
            let rests = std::iter::successors(Some(bits), without_lowest);
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| 64 * word + rest.trailing_zeros() as usize)
        })
    }
}

impl<I, T> Default for SparseColumn<I, T> {
    fn default() -> Self {
        Self { chunks: Arc::default(), len: 0, key: PhantomData }
    }
}

impl<I: Id, T> SparseColumn<I, T> {
    /// How many slots have a value.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether no slot has a value.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether one was cloned from the other, and neither has been written since.
    pub fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.chunks, &other.chunks)
    }

    /// The element's value, if it has one.
    pub fn get(&self, id: I) -> Option<&T> {
        let chunk = self.chunks.get(id.index() / CHUNK)?.as_ref()?;
        chunk.values.get(chunk.locate(id.index() % CHUNK).ok()?)
    }

    /// The elements that have a value, in order.
    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        let chunks = self.chunks.iter().enumerate();
        let chunks = chunks.filter_map(|(index, chunk)| Some((index * CHUNK, chunk.as_ref()?)));
        chunks.flat_map(|(start, chunk)| {
            chunk.offsets().map(move |offset| I::from_index(start + offset)).zip(&chunk.values)
        })
    }
}

impl<I: Id, T: Clone> SparseColumn<I, T> {
    /// Sets or clears a value, and returns the one that was there.
    pub fn set(&mut self, id: I, value: Option<T>) -> Option<T> {
        if value.is_none() && self.get(id).is_none() {
            return None;
        }
        let (index, offset) = (id.index() / CHUNK, id.index() % CHUNK);
        let chunks = Arc::make_mut(&mut self.chunks);
        if chunks.len() <= index {
            chunks.resize(index + 1, None);
        }
        let empty = || Arc::new(Chunk { present: [0; WORDS], values: Vec::new() });
        let chunk = Arc::make_mut(chunks[index].get_or_insert_with(empty));
        let (word, bit) = (offset / 64, 1 << (offset % 64));
        match (chunk.locate(offset), value) {
            (Ok(rank), Some(value)) => Some(std::mem::replace(&mut chunk.values[rank], value)),
            (Ok(rank), None) => {
                chunk.present[word] &= !bit;
                self.len -= 1;
                Some(chunk.values.remove(rank))
            }
            (Err(rank), Some(value)) => {
                chunk.present[word] |= bit;
                self.len += 1;
                chunk.values.insert(rank, value);
                None
            }
            (Err(_), None) => None,
        }
    }
}

impl<I: Id, T: PartialEq> PartialEq for SparseColumn<I, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<I: Id + fmt::Debug, T: fmt::Debug> fmt::Debug for SparseColumn<I, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::id::VertexId;

    #[test]
    fn a_column_and_its_snapshots_equal_a_map() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut column, mut map) = (SparseColumn::default(), BTreeMap::new());
        let mut snapshots = Vec::new();
        for step in 0..12_000_u32 {
            // The first chunk fills up, and the later ones stay sparse.
            let id = VertexId(if random.bool() { random.u32(..256) } else { random.u32(..5000) });
            let value = (step < 6000 || random.bool()).then_some(step);
            let old = match value {
                Some(value) => map.insert(id, value),
                None => map.remove(&id),
            };
            assert_eq!((column.set(id, value), column.len()), (old, map.len()));
            if step % 1000 == 999 {
                snapshots.push((column.clone(), map.clone()));
            }
        }
        for (column, map) in snapshots {
            assert!(column.iter().eq(map.iter().map(|(&id, value)| (id, value))));
            assert!((0..6000).map(VertexId).all(|id| column.get(id) == map.get(&id)));
        }
    }
}
