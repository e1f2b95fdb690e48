//! Shortest paths from many sources, a block of them on each thread.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u16x32};
use rayon::prelude::*;

use crate::distances::{BLOCK, DistanceRow, SourceBlock, UNREACHED};
use crate::parallel::check_stop;
use crate::{DistanceTable, Error, Network, ShouldStop};

const MAX_DISTANCE: u16 = UNREACHED - 1;
/// The most that a search needs for a vertex, beside its results.
const SEARCH_BYTES: usize = 24;
/// After this many visits to each vertex, a breadth-first search would have been done.
const MAX_VISITS: usize = 48;

impl Network {
    /// The most memory that [`distances`](Self::distances) takes, on any number of threads.
    pub fn distances_bytes(&self, sources: usize) -> usize {
        let heap = self.lengths.len() * size_of::<u64>();
        let block = (2 * BLOCK + SEARCH_BYTES) * self.vertex_count() + heap + 512;
        sources.div_ceil(BLOCK).saturating_mul(block)
    }

    /// The lengths of the shortest paths from each of the sources.
    pub fn distances(
        &self,
        sources: Vec<u32>,
        stop: ShouldStop<'_>,
    ) -> Result<DistanceTable, Error> {
        self.check_vertices(&sources)?;
        // Once sweeping has not paid for one block, it will not for the next. Both ways are exact.
        let is_worth_sweeping = AtomicBool::new(true);
        let search = |sources: &[u32]| {
            let mut rows = None;
            if self.lengths.is_empty() && is_worth_sweeping.load(Ordering::Relaxed) {
                rows = dispatch!(Level::new(), simd => self.sweep(simd, sources, stop))?;
                is_worth_sweeping.fetch_and(rows.is_some(), Ordering::Relaxed);
            }
            if self.lengths.is_empty() && rows.is_none() {
                rows = self.breadth_first(sources, stop)?;
            }
            match rows {
                Some(rows) => Ok(SourceBlock { rows, units: [1.0; BLOCK] }),
                None => self.dijkstra(sources, stop),
            }
        };
        let blocks = if sources.len() <= BLOCK {
            sources.chunks(BLOCK).map(search).collect::<Result<_, _>>()
        } else {
            sources.par_chunks(BLOCK).map(search).collect()
        };
        Ok(DistanceTable { blocks: blocks?, vertex_count: self.vertex_count(), sources })
    }

    /// Passes each vertex's row of counts on to its neighbours, a vector at a time, forward and
    /// backward in turn until nothing changes. One sweep follows a path as far as its numbers rise,
    /// so few are needed if neighbours are numbered near each other. `None` if many would be, or if
    /// 16 bits do not hold a count.
    #[inline(always)]
    fn sweep<S: Simd>(
        &self,
        simd: S,
        sources: &[u32],
        stop: ShouldStop<'_>,
    ) -> Result<Option<Vec<DistanceRow>>, Error> {
        let count = self.vertex_count();
        let (mut rows, mut is_dirty) =
            (vec![DistanceRow([UNREACHED; BLOCK]); count], vec![false; count]);
        for (lane, &source) in sources.iter().enumerate() {
            (rows[source as usize].0[lane], is_dirty[source as usize]) = (0, true);
        }
        let mut work = 0;
        for sweep in 0.. {
            let before = work;
            for step in 0..count {
                let vertex = if sweep % 2 == 0 { step } else { count - 1 - step };
                if !mem::take(&mut is_dirty[vertex]) {
                    continue;
                }
                let onward = u16x32::load_array(simd, rows[vertex].0).min(MAX_DISTANCE) + 1;
                for &neighbour in &self.neighbours[self.arcs(vertex)] {
                    let row = &mut rows[neighbour as usize].0;
                    let old = u16x32::load_array(simd, *row);
                    *row = *old.min(onward).as_array();
                    is_dirty[neighbour as usize] |= onward.simd_lt(old).any_true();
                }
                work += 1;
            }
            check_stop(stop)?;
            if work == before {
                break;
            }
            // For looking at the flags.
            work += count / 16;
            if work > MAX_VISITS * count {
                return Ok(None);
            }
        }
        let may_be_cut =
            count > MAX_DISTANCE.into() && rows.iter().any(|row| row.0.contains(&MAX_DISTANCE));
        Ok((!may_be_cut).then_some(rows))
    }

    /// One breadth-first search for all the sources, a bit each, in which a vertex passes on at once
    /// all that reached it at the same depth. `None` if 16 bits do not hold a depth.
    fn breadth_first(
        &self,
        sources: &[u32],
        stop: ShouldStop<'_>,
    ) -> Result<Option<Vec<DistanceRow>>, Error> {
        let count = self.vertex_count();
        let mut rows = vec![DistanceRow([UNREACHED; BLOCK]); count];
        // The sources that have reached a vertex, and those of them that it has yet to pass on.
        let mut states = vec![[0_u32; 2]; count];
        let mut frontier: Vec<(u32, u32)> = Vec::new();
        let mut reached = vec![0; count + 1];
        for (bit, &source) in sources.iter().enumerate() {
            states[source as usize][0] |= 1 << bit;
            frontier.push((source, 1 << bit));
        }
        for depth in 0..=MAX_DISTANCE {
            let mut found = 0;
            for &(vertex, arrivals) in &frontier {
                let row = &mut rows[vertex as usize].0;
                let mut bits = arrivals;
                while bits != 0 {
                    row[bits.trailing_zeros() as usize % BLOCK] = depth;
                    bits &= bits - 1;
                }
                // Without a branch, since none could be predicted.
                for &neighbour in &self.neighbours[self.arcs(vertex as usize)] {
                    let [seen, waiting] = &mut states[neighbour as usize];
                    let new = arrivals & !*seen;
                    reached[found] = neighbour;
                    found += usize::from((*waiting == 0) & (new != 0));
                    *waiting |= new;
                    *seen |= new;
                }
            }
            if found == 0 {
                return Ok(Some(rows));
            } else if found > 256 || depth % 64 == 0 {
                check_stop(stop)?;
            }
            frontier.clear();
            let mut take = |vertex: u32| (vertex, mem::take(&mut states[vertex as usize][1]));
            if found > count / 8 {
                // In order, so that memory is read from end to end.
                frontier.extend((0..count as u32).map(take).filter(|&(_, bits)| bits != 0));
            } else {
                frontier.extend(reached[..found].iter().map(|&vertex| take(vertex)));
            }
        }
        Ok(None)
    }

    /// Dijkstra's search from each source in turn.
    fn dijkstra(&self, sources: &[u32], stop: ShouldStop<'_>) -> Result<SourceBlock, Error> {
        let rows = vec![DistanceRow([UNREACHED; BLOCK]); self.vertex_count()];
        let mut block = SourceBlock { rows, units: [1.0; BLOCK] };
        let mut distances = vec![f32::INFINITY; self.vertex_count()];
        // Numbers that are not negative are in the order of their bits.
        let entry = |distance: f32, vertex: u32| {
            Reverse(u64::from(distance.to_bits()) << 32 | u64::from(vertex))
        };
        let mut heap = BinaryHeap::new();
        for (lane, &source) in sources.iter().enumerate() {
            check_stop(stop)?;
            distances[source as usize] = 0.0;
            heap.push(entry(0.0, source));
            let mut greatest = 0.0;
            while let Some(Reverse(next)) = heap.pop() {
                let (distance, vertex) =
                    (f32::from_bits((next >> 32) as u32), next as u32 as usize);
                if distance > distances[vertex] {
                    continue;
                }
                greatest = distance;
                for arc in self.arcs(vertex) {
                    let (neighbour, further) = (self.neighbours[arc], distance + self.length(arc));
                    if further < distances[neighbour as usize] {
                        distances[neighbour as usize] = further;
                        heap.push(entry(further, neighbour));
                    }
                }
            }
            let least_unit = if self.lengths.is_empty() { 1.0 } else { f32::MIN_POSITIVE };
            let unit = (greatest / f32::from(MAX_DISTANCE)).max(least_unit);
            block.units[lane] = unit;
            for (row, distance) in block.rows.iter_mut().zip(&mut distances) {
                let distance = mem::replace(distance, f32::INFINITY);
                if distance.is_finite() {
                    let least = u16::from(distance > 0.0);
                    row.0[lane] = ((distance / unit + 0.5) as u16).clamp(least, MAX_DISTANCE);
                }
            }
        }
        Ok(block)
    }
}
