//! Breadth-first searches from many sources at once, with a bit for each.

use std::mem;

use super::arcs::Arcs;

/// A set of the sources of a batch.
pub(super) trait Lanes: Copy + Default {
    fn only(lane: usize) -> Self;
    fn union(self, other: Self) -> Self;
    fn without(self, other: Self) -> Self;
    fn is_empty(self) -> bool;
}

impl Lanes for u16 {
    #[inline(always)]
    fn only(lane: usize) -> Self {
        1 << lane
    }

    #[inline(always)]
    fn union(self, other: Self) -> Self {
        self | other
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        self & !other
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self == 0
    }
}

impl<const WORDS: usize> Lanes for [u64; WORDS]
where
    Self: Default,
{
    #[inline(always)]
    fn only(lane: usize) -> Self {
        std::array::from_fn(|word| u64::from(word == lane / 64) << (lane % 64))
    }

    #[inline(always)]
    fn union(self, other: Self) -> Self {
        std::array::from_fn(|word| self[word] | other[word])
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        std::array::from_fn(|word| self[word] & !other[word])
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self.into_iter().fold(0, |any, word| any | word) == 0
    }
}

/// A vertex, with the sources that reach it at one depth.
pub(super) type Arrival<L> = (u32, L);

/// The state of the searches of one batch.
pub(super) struct Waves<L> {
    /// The sources that have reached each vertex.
    seen: Vec<L>,
    /// The sources that have reached a neighbour at the last depth.
    offered: Vec<L>,
    /// The vertices that have offers. It has a place to spare, for writing without a branch.
    touched: Vec<u32>,
    /// The vertices that any source has reached.
    pub reached: Vec<u32>,
}

impl<L: Lanes> Waves<L> {
    pub fn new(size: usize) -> Self {
        let none = vec![L::default(); size];
        Self { seen: none.clone(), offered: none, touched: vec![0; size + 1], reached: Vec::new() }
    }

    /// Starts anew from sources that all differ, and adds their own arrivals to the list.
    #[inline(always)]
    pub fn start(&mut self, sources: &[u32], arrivals: &mut Vec<Arrival<L>>) {
        self.reached.drain(..).for_each(|vertex| self.seen[vertex as usize] = L::default());
        for (lane, &source) in sources.iter().enumerate() {
            self.seen[source as usize] = L::only(lane);
            self.reached.push(source);
            arrivals.push((source, L::only(lane)));
        }
    }

    /// Adds to the list the arrivals at the next depth, after those from place `first` on.
    #[inline(always)]
    pub fn advance(&mut self, arcs: &Arcs, arrivals: &mut Vec<Arrival<L>>, first: usize) {
        let (size, frontier) = (self.seen.len(), &arrivals[first..]);
        let (offered, touched) = (&mut self.offered[..size], &mut self.touched[..]);
        let mut count = 0;
        if frontier.len() > size / 4 {
            // Looking at every vertex then costs less than a list, and leaves the next in order.
            for &(vertex, lanes) in frontier {
                for &target in arcs.of(vertex as usize) {
                    offered[target as usize] = offered[target as usize].union(lanes);
                }
            }
            for (vertex, (offer, &seen)) in (0..).zip(offered.iter_mut().zip(&self.seen)) {
                *offer = offer.without(seen);
                touched[count] = vertex;
                count += usize::from(!offer.is_empty());
            }
        } else {
            let seen = &self.seen[..size];
            for &(vertex, lanes) in frontier {
                for &target in arcs.of(vertex as usize) {
                    let (old, new) =
                        (offered[target as usize], lanes.without(seen[target as usize]));
                    offered[target as usize] = old.union(new);
                    touched[count] = target;
                    count += usize::from(old.is_empty() & !new.is_empty());
                }
            }
        }
        let (mut known, first) = (self.reached.len(), arrivals.len());
        self.reached.resize(known + count, 0);
        arrivals.resize(first + count, Arrival::default());
        let (seen, reached) = (&mut self.seen[..size], &mut self.reached[..]);
        for (arrival, &vertex) in arrivals[first..].iter_mut().zip(&touched[..count]) {
            let (new, seen) =
                (mem::take(&mut offered[vertex as usize]), &mut seen[vertex as usize]);
            reached[known] = vertex;
            known += usize::from(seen.is_empty());
            (*seen, *arrival) = (seen.union(new), (vertex, new));
        }
        self.reached.truncate(known);
    }
}
