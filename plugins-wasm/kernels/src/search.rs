//! Shortest paths from many sources, a block of them on each thread.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{BitAnd, BitOr, Not, Shl};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{array, mem};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u16x16, u16x32};
use rayon::prelude::*;

use crate::distances::{BLOCK, DistanceRow, SourceBlock, UNREACHED};
use crate::parallel::check_stop;
use crate::{DistanceTable, Error, Network, ShouldStop};

const MAX_DISTANCE: u16 = UNREACHED - 1;
/// The most that a search needs for a vertex and a block, beside its results.
const SEARCH_BYTES: usize = 50;
/// After this many visits to each vertex, a breadth-first search would have been done.
const MAX_VISITS: usize = 48;
/// How many sources one breadth-first search can take, with a bit for each.
const WIDTH: usize = u128::BITS as usize;
/// A graph is a small world if paths of so many arcs reach more than one in so many of its vertices.
const SMALL_WORLD: (u16, usize) = (4, 32);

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
        // There the searches reach a vertex at few different depths, and so share most of their work.
        let is_small_world = self.lengths.is_empty() && self.is_small_world(&sources);
        // Once sweeping has not paid for one block, it will not for the next. Both ways are exact.
        let is_worth_sweeping = AtomicBool::new(true);
        let counted = |rows| SourceBlock { rows, units: [1.0; BLOCK] };
        let search_block = |sources: &[u32]| {
            let mut rows = None;
            if self.lengths.is_empty() && is_worth_sweeping.load(Ordering::Relaxed) {
                rows = dispatch!(Level::new(), simd => self.sweep(simd, sources, stop))?;
                is_worth_sweeping.fetch_and(rows.is_some(), Ordering::Relaxed);
            }
            if self.lengths.is_empty() && rows.is_none() {
                rows = self.breadth_first::<u32>(sources, stop)?.and_then(|mut it| it.pop());
            }
            rows.map_or_else(|| self.dijkstra(sources, stop), |rows| Ok(counted(rows)))
        };
        let search = |sources: &[u32]| -> Result<Vec<_>, Error> {
            let blocks = match (is_small_world, sources.len() > BLOCK) {
                (true, true) => self.breadth_first::<u128>(sources, stop)?,
                (true, false) => self.breadth_first::<u32>(sources, stop)?,
                (false, _) => None,
            };
            match blocks {
                Some(blocks) => Ok(blocks.into_iter().map(counted).collect()),
                None => sources.chunks(BLOCK).map(search_block).collect(),
            }
        };
        let each = sources.len().div_ceil(rayon::current_num_threads()).next_multiple_of(BLOCK);
        let width = if is_small_world { each.clamp(BLOCK, WIDTH) } else { BLOCK };
        let groups = sources.par_chunks(width).map(search);
        let blocks = groups.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        Ok(DistanceTable { blocks, vertex_count: self.vertex_count(), sources })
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
    /// all that reached it at the same depth. It gives each block's rows, or `None` if 16 bits do
    /// not hold a depth.
    fn breadth_first<Bits: Word>(
        &self,
        sources: &[u32],
        stop: ShouldStop<'_>,
    ) -> Result<Option<Vec<Vec<DistanceRow>>>, Error> {
        let (count, none) = (self.vertex_count(), Bits::default());
        let mut blocks = Vec::from_iter(
            sources.chunks(BLOCK).map(|_| vec![DistanceRow([UNREACHED; BLOCK]); count]),
        );
        // The sources that have reached a vertex, and those of them that it has yet to pass on.
        let mut states = vec![[none; 2]; count];
        let mut frontier: Vec<(u32, Bits)> = Vec::new();
        let mut reached = vec![0; count + 1];
        for (bit, &source) in sources.iter().enumerate() {
            let [seen, _] = &mut states[source as usize];
            *seen = *seen | Bits::from(1) << bit;
            frontier.push((source, Bits::from(1) << bit));
        }
        for depth in 0..=MAX_DISTANCE {
            for (block, rows) in blocks.iter_mut().enumerate() {
                dispatch!(Level::new(), simd => arrive(simd, rows, &frontier, block, depth));
            }
            let take = |states: &mut [[Bits; 2]], vertex: u32| {
                let [seen, waiting] = &mut states[vertex as usize];
                let new = mem::take(waiting) & !*seen;
                *seen = *seen | new;
                (vertex, new)
            };
            if frontier.len() > count / 8 {
                for &(vertex, arrivals) in &frontier {
                    for &neighbour in &self.neighbours[self.arcs(vertex as usize)] {
                        let [_, waiting] = &mut states[neighbour as usize];
                        *waiting = *waiting | arrivals;
                    }
                }
                // In order, so that memory is read from end to end.
                frontier.clear();
                frontier.extend(
                    (0..count as u32).map(|it| take(&mut states, it)).filter(|it| it.1 != none),
                );
            } else {
                let mut found = 0;
                for &(vertex, arrivals) in &frontier {
                    // Without a branch, since none could be predicted.
                    for &neighbour in &self.neighbours[self.arcs(vertex as usize)] {
                        let [seen, waiting] = &mut states[neighbour as usize];
                        let new = arrivals & !*seen;
                        reached[found] = neighbour;
                        found += usize::from((*waiting == none) & (new != none));
                        *waiting = *waiting | new;
                    }
                }
                frontier.clear();
                frontier.extend(reached[..found].iter().map(|&it| take(&mut states, it)));
            }
            if frontier.is_empty() {
                return Ok(Some(blocks));
            } else if frontier.len() > 256 || depth % 64 == 0 {
                check_stop(stop)?;
            }
        }
        Ok(None)
    }

    /// Whether a few arcs lead far from any of a few of the sources.
    fn is_small_world(&self, sources: &[u32]) -> bool {
        let enough = self.vertex_count() / SMALL_WORLD.1;
        sources.iter().step_by(sources.len() / 4 + 1).any(|&source| {
            let (mut is_seen, mut ball, mut next) =
                (vec![false; self.vertex_count()], vec![source], 0);
            for _ in 0..SMALL_WORLD.0 {
                for place in mem::replace(&mut next, ball.len())..next {
                    let around = &self.neighbours[self.arcs(ball[place] as usize)];
                    ball.extend(
                        around.iter().filter(|&&it| !mem::replace(&mut is_seen[it as usize], true)),
                    );
                    if ball.len() > enough {
                        return true;
                    }
                }
            }
            false
        })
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

/// A bit for each source of a search.
trait Word:
    Copy
    + Default
    + Eq
    + From<u32>
    + Into<u128>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Not<Output = Self>
    + Shl<usize, Output = Self>
{
}

impl Word for u32 {}
impl Word for u128 {}

/// Notes the `depth` of the arrivals from the sources of one `block`.
#[inline(always)]
fn arrive<S: Simd, Bits: Word>(
    simd: S,
    rows: &mut [DistanceRow],
    arrivals: &[(u32, Bits)],
    block: usize,
    depth: u16,
) {
    let own_bits = u16x16::load_array(simd, array::from_fn(|lane| 1 << lane));
    for &(vertex, bits) in arrivals {
        let bits = (bits.into() >> (block * BLOCK)) as u32;
        let halves = rows[vertex as usize].0.as_chunks_mut::<16>().0;
        for (half, bits) in halves.iter_mut().zip([bits as u16, (bits >> 16) as u16]) {
            let arrives = (own_bits & bits).simd_eq(own_bits);
            *half = *arrives
                .select(u16x16::splat(simd, depth), u16x16::load_array(simd, *half))
                .as_array();
        }
    }
}
