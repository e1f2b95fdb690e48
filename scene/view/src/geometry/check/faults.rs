//! Counting pairs of elements that meet, and keeping the first few.

use std::collections::BTreeMap;

use glam::DVec3;
use skein_scene::DrawingPoint;

/// Pairs of elements that meet.
#[derive(Clone, Debug, PartialEq)]
pub struct Faults<A, B> {
    /// How many there are.
    pub count: u64,
    /// The first of them, in order, each with a point that they share. Only that point is rounded.
    pub listed: Vec<(A, B, DrawingPoint)>,
}

/// Faults as they are found, in any order.
pub(super) struct Tally<A, B> {
    count: u64,
    /// The least pairs so far.
    listed: BTreeMap<(A, B), DVec3>,
    max_listed: usize,
}

impl<A: Copy + Ord, B: Copy + Ord> Tally<A, B> {
    pub fn new(max_listed: usize) -> Self {
        Self { count: 0, listed: BTreeMap::new(), max_listed }
    }

    /// Adds `count` pairs that meet at a point. They rise along each row, and from the start of one
    /// row to that of the next, so only those that get listed are looked at.
    pub fn add(
        &mut self,
        count: u64,
        rows: impl Iterator<Item = impl Iterator<Item = (A, B)>>,
        at: DVec3,
    ) {
        self.count += count;
        for row in rows {
            if row.take_while(|&pair| self.list(pair, at)).count() == 0 {
                break;
            }
        }
    }

    /// Whether the pair is among the least so far.
    fn list(&mut self, pair: (A, B), at: DVec3) -> bool {
        if self.listed.len() == self.max_listed {
            match self.listed.last_entry() {
                Some(last) if *last.key() > pair => last.remove(),
                _ => return false,
            };
        }
        self.listed.insert(pair, at);
        true
    }

    pub fn merge(mut self, other: Self) -> Self {
        self.count += other.count;
        for (pair, at) in other.listed {
            self.list(pair, at);
        }
        self
    }

    pub fn finish(self) -> Faults<A, B> {
        let listed = self.listed.into_iter().map(|((a, b), at)| (a, b, DrawingPoint(at)));
        Faults { count: self.count, listed: listed.collect() }
    }
}

impl<A: Copy + Ord> Tally<A, A> {
    /// Adds every pair of a sorted list.
    pub fn add_within(&mut self, members: &[A], at: DVec3) {
        let row = |(place, &a): (usize, &A)| members[place + 1..].iter().map(move |&b| (a, b));
        let size = members.len() as u64;
        self.add(size * size.saturating_sub(1) / 2, members.iter().enumerate().map(row), at);
    }

    /// Adds every pair with one element from each of two sorted lists.
    pub fn add_between(&mut self, first: &[A], second: &[A], at: DVec3) {
        let row = |&a: &A| second.iter().map(move |&b| (a.min(b), a.max(b)));
        self.add(first.len() as u64 * second.len() as u64, first.iter().map(row), at);
    }
}
