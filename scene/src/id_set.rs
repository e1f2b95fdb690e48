//! Sets of vertices or edges, as compressed bit sets.

use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::sync::Arc;

use roaring::RoaringBitmap;

use crate::id::Id;

/// A set of ids, in their order. Cloning it copies one pointer, and so does comparing two clones.
pub struct IdSet<I> {
    bits: Arc<RoaringBitmap>,
    id: PhantomData<I>,
}

fn bit(id: impl Id) -> u32 {
    id.index() as u32
}

fn id<I: Id>(bit: u32) -> I {
    I::from_index(bit as usize)
}

impl<I: Id> IdSet<I> {
    fn new(bits: RoaringBitmap) -> Self {
        Self { bits: bits.into(), id: PhantomData }
    }

    /// How many ids it has.
    pub fn len(&self) -> usize {
        self.bits.len() as usize
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    /// Whether it has this id.
    pub fn contains(&self, id: I) -> bool {
        self.bits.contains(bit(id))
    }

    /// The least id.
    pub fn first(&self) -> Option<I> {
        self.bits.min().map(id)
    }

    /// The greatest id.
    pub fn last(&self) -> Option<I> {
        self.bits.max().map(id)
    }

    /// The id, if it has exactly one.
    pub fn only(&self) -> Option<I> {
        self.first().filter(|_| self.len() == 1)
    }

    /// The ids, from the least up.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
        self.bits.iter().map(id)
    }

    /// At most `limit` ids, evenly spread over the set.
    pub fn sample(&self, limit: usize) -> impl Iterator<Item = I> + Clone {
        let (len, count) = (self.bits.len(), self.len().min(limit) as u64);
        (0..count).filter_map(move |index| self.bits.select((index * len / count) as u32).map(id))
    }

    /// The runs of consecutive indices, from the least up.
    pub fn runs(&self) -> impl Iterator<Item = RangeInclusive<u32>> {
        let mut bits = self.bits.iter();
        std::iter::from_fn(move || bits.next_range())
    }

    /// Puts an id in or takes it out. A set that this would not change stays shared.
    pub fn set(&mut self, id: I, is_member: bool) {
        if self.contains(id) != is_member {
            let bits = Arc::make_mut(&mut self.bits);
            _ = if is_member { bits.insert(bit(id)) } else { bits.remove(bit(id)) };
        }
    }

    /// Takes out the ids that fail a test.
    pub fn retain(&mut self, mut keep: impl FnMut(I) -> bool) {
        Arc::make_mut(&mut self.bits).retain(|bit| keep(id(bit)));
    }

    /// The ids that are in either set.
    pub fn union(&self, other: &Self) -> Self {
        Self::new(&*self.bits | &*other.bits)
    }

    /// The ids that the `other` set lacks.
    pub fn difference(&self, other: &Self) -> Self {
        let is_same = Arc::ptr_eq(&self.bits, &other.bits);
        if is_same { Self::default() } else { Self::new(&*self.bits - &*other.bits) }
    }
}

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        Self { bits: Arc::default(), id: PhantomData }
    }
}

impl<I> Clone for IdSet<I> {
    fn clone(&self) -> Self {
        Self { bits: self.bits.clone(), id: PhantomData }
    }
}

impl<I> PartialEq for IdSet<I> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.bits, &other.bits) || self.bits == other.bits
    }
}

impl<I> Eq for IdSet<I> {}

impl<I: Id> Extend<I> for IdSet<I> {
    fn extend<T: IntoIterator<Item = I>>(&mut self, ids: T) {
        let mut bits = ids.into_iter().map(bit).peekable();
        if bits.peek().is_some() {
            Arc::make_mut(&mut self.bits).extend(bits);
        }
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<T: IntoIterator<Item = I>>(ids: T) -> Self {
        let mut bits = RoaringBitmap::from_iter(ids.into_iter().map(bit));
        bits.optimize();
        Self::new(bits)
    }
}

impl<I: Id, const N: usize> From<[I; N]> for IdSet<I> {
    fn from(ids: [I; N]) -> Self {
        ids.into_iter().collect()
    }
}

impl<I: Id + fmt::Debug> fmt::Debug for IdSet<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::VertexId;

    #[test]
    fn a_sample_is_spread_over_the_set_and_a_clone_is_not_changed_with_it() {
        let mut set: IdSet<_> = (0..200_000).map(VertexId).collect();
        let whole = set.clone();
        set.set(VertexId(70_000), false);

        assert_eq!(Vec::from_iter(set.runs()), [0..=69_999, 70_001..=199_999]);
        assert_eq!(whole.difference(&set).only(), Some(VertexId(70_000)));
        assert_eq!(Vec::from_iter(set.sample(4).map(|id| id.0)), [0, 49_999, 100_000, 150_000]);
        assert_eq!(IdSet::from([VertexId(3), VertexId(9)]).sample(4).count(), 2);
    }
}
