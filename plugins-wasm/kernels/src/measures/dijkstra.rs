//! Dijkstra's search, with the count of shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arcs::Arcs;

pub(super) struct Dijkstra {
    /// Infinite where the last search did not come.
    pub distances: Vec<f64>,
    /// How many shortest paths lead to each vertex. Two tie if their sums are the same number.
    pub paths: Vec<f64>,
    /// The vertices that were reached, from the source outward.
    pub order: Vec<u32>,
    is_settled: Vec<bool>,
    /// A distance's bits and then a vertex: numbers that are not negative sort as their bits do.
    heap: BinaryHeap<Reverse<u128>>,
}

impl Dijkstra {
    pub fn new(size: usize) -> Self {
        Self {
            distances: vec![f64::INFINITY; size],
            paths: vec![0.0; size],
            order: Vec::new(),
            is_settled: vec![false; size],
            heap: BinaryHeap::new(),
        }
    }

    /// The arcs must have lengths.
    pub fn search(&mut self, arcs: &Arcs, source: u32) {
        let Self { distances, paths, order, is_settled, heap } = self;
        for vertex in order.drain(..) {
            (distances[vertex as usize], is_settled[vertex as usize]) = (f64::INFINITY, false);
        }
        (distances[source as usize], paths[source as usize]) = (0.0, 1.0);
        heap.push(Reverse(source.into()));
        while let Some(Reverse(entry)) = heap.pop() {
            let vertex = entry as u32 as usize;
            if std::mem::replace(&mut is_settled[vertex], true) {
                continue;
            }
            order.push(vertex as u32);
            let (distance, count) = (distances[vertex], paths[vertex]);
            for (&target, length) in arcs.of(vertex).iter().zip(&arcs.lengths[arcs.places(vertex)])
            {
                let (further, known) = (distance + length, &mut distances[target as usize]);
                if further > *known {
                    continue;
                } else if further < *known {
                    (*known, paths[target as usize]) = (further, count);
                    heap.push(Reverse(u128::from(further.to_bits()) << 64 | u128::from(target)));
                } else if !is_settled[target as usize] {
                    paths[target as usize] += count;
                }
            }
        }
    }
}
