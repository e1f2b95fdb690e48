//! Shortest paths from many sources, and the springs that they make.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use rayon::prelude::*;

use crate::law::LEAST_SQUARE;
use crate::network::check_vertices;
use crate::{
    Error, Force, LANES, Network, Point, Stop, as_points, in_jobs, is_amount, proceed, require,
};

/// How many sources are searched at once, a bit each. Their distances fill one cache line.
const BLOCK: usize = 32;
const UNREACHED: u16 = u16::MAX;
const FARTHEST: u16 = UNREACHED - 1;
/// The most that a search needs for a vertex, beside its results.
const SEARCH_BYTES: usize = 24;

/// The distances from some sources to every vertex, in 16 bits each.
#[derive(Debug)]
pub struct DistanceTable {
    sources: Vec<u32>,
    vertex_count: usize,
    blocks: Vec<Block>,
}

#[derive(Debug)]
struct Block {
    /// For each vertex, its distance from each source, in that source's unit.
    rows: Vec<[u16; BLOCK]>,
    units: [f32; BLOCK],
}

/// Sixteen sources of a block, as the sum needs them.
struct Anchors<'a> {
    rows: &'a [[u16; BLOCK]],
    half: usize,
    /// x, y, z, the weight and the unit.
    columns: [[f32; LANES]; 5],
}

impl Network {
    /// The most memory that [`distances`](Self::distances) takes, on any number of threads.
    pub fn distances_bytes(&self, sources: usize) -> usize {
        let heap = self.lengths.len() * size_of::<u64>();
        let block = (2 * BLOCK + SEARCH_BYTES) * self.vertex_count() + heap + 512;
        sources.div_ceil(BLOCK).saturating_mul(block)
    }

    /// The lengths of the shortest paths from each of the sources.
    pub fn distances(&self, sources: Vec<u32>, stop: Stop<'_>) -> Result<DistanceTable, Error> {
        self.check_vertices(&sources)?;
        let search = |sources: &[u32]| match self.count_arcs(sources, stop)? {
            Some(block) => Ok(block),
            None => self.measure_paths(sources, stop),
        };
        let blocks = if sources.len() <= BLOCK {
            sources.chunks(BLOCK).map(search).collect::<Result<_, _>>()
        } else {
            sources.par_chunks(BLOCK).map(search).collect()
        };
        Ok(DistanceTable { blocks: blocks?, vertex_count: self.vertex_count(), sources })
    }

    /// One breadth-first search for all the sources, in which a vertex passes on at once all that
    /// reached it at the same depth. `None` if arcs have lengths, or 16 bits do not hold a depth.
    fn count_arcs(&self, sources: &[u32], stop: Stop<'_>) -> Result<Option<Block>, Error> {
        if !self.lengths.is_empty() {
            return Ok(None);
        }
        let count = self.vertex_count();
        let mut rows = vec![[UNREACHED; BLOCK]; count];
        // The sources that have reached a vertex, and those of them that it has yet to pass on.
        let mut states = vec![[0_u32; 2]; count];
        let mut frontier: Vec<(u32, u32)> = Vec::new();
        let mut reached = vec![0; count + 1];
        for (bit, &source) in sources.iter().enumerate() {
            states[source as usize][0] |= 1 << bit;
            frontier.push((source, 1 << bit));
        }
        for depth in 0..=FARTHEST {
            let mut found = 0;
            for &(vertex, arrivals) in &frontier {
                let row = &mut rows[vertex as usize];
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
                return Ok(Some(Block { rows, units: [1.0; BLOCK] }));
            } else if found > 256 || depth % 64 == 0 {
                proceed(stop)?;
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
    fn measure_paths(&self, sources: &[u32], stop: Stop<'_>) -> Result<Block, Error> {
        let rows = vec![[UNREACHED; BLOCK]; self.vertex_count()];
        let mut block = Block { rows, units: [1.0; BLOCK] };
        let mut distances = vec![f32::INFINITY; self.vertex_count()];
        // Numbers that are not negative are in the order of their bits.
        let entry = |distance: f32, vertex: u32| {
            Reverse(u64::from(distance.to_bits()) << 32 | u64::from(vertex))
        };
        let mut heap = BinaryHeap::new();
        for (lane, &source) in sources.iter().enumerate() {
            proceed(stop)?;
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
            let unit = (greatest / f32::from(FARTHEST)).max(least_unit);
            block.units[lane] = unit;
            for (row, distance) in block.rows.iter_mut().zip(&mut distances) {
                let distance = mem::replace(distance, f32::INFINITY);
                if distance.is_finite() {
                    let least = u16::from(distance > 0.0);
                    row[lane] = ((distance / unit + 0.5) as u16).clamp(least, FARTHEST);
                }
            }
        }
        Ok(block)
    }
}

impl DistanceTable {
    /// How many sources it has.
    pub fn source_count(&self) -> usize {
        self.sources.len()
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.blocks.len() * (2 * BLOCK * self.vertex_count + 512)
    }

    /// For each of the vertices, its distance from each source.
    pub fn read(&self, vertices: &[u32]) -> Result<Vec<f32>, Error> {
        check_vertices(vertices, self.vertex_count)?;
        let mut distances = Vec::with_capacity(vertices.len() * self.sources.len());
        for &vertex in vertices {
            for (block, sources) in self.blocks.iter().zip(self.sources.chunks(BLOCK)) {
                let row = block.rows[vertex as usize][..sources.len()].iter().zip(&block.units);
                distances.extend(row.map(|(&steps, unit)| match steps {
                    UNREACHED => f32::INFINITY,
                    _ => f32::from(steps) * unit,
                }));
            }
        }
        Ok(distances)
    }

    /// The forces of a spring from each source to each vertex.
    pub fn springs(
        &self,
        points: &[f32],
        weights: &[f32],
        softening: f32,
        stop: Stop<'_>,
    ) -> Result<Vec<Force>, Error> {
        self.springs_at(Level::new(), points, weights, softening, stop)
    }

    pub(crate) fn springs_at(
        &self,
        level: Level,
        points: &[f32],
        weights: &[f32],
        softening: f32,
        stop: Stop<'_>,
    ) -> Result<Vec<Force>, Error> {
        let points = as_points(points, self.vertex_count)?;
        require(weights.len() == self.sources.len(), || {
            format!("there are {} sources, but {} weights", self.sources.len(), weights.len())
        })?;
        require(is_amount(softening) && weights.iter().all(|&weight| is_amount(weight)), || {
            "the weights and the softening must be finite, and 0 or more".into()
        })?;
        let groups = self.sources.chunks(LANES).zip(weights.chunks(LANES)).enumerate();
        let anchors: Vec<_> = groups
            .filter(|(_, (_, weights))| weights.iter().any(|&weight| weight > 0.0))
            .map(|(group, (sources, weights))| {
                let (block, half) = (&self.blocks[group / 2], group % 2);
                let mut columns = [[0.0; LANES]; 5];
                for (lane, (&source, &weight)) in sources.iter().zip(weights).enumerate() {
                    let [x, y, z, _] = points[source as usize];
                    let values = [x, y, z, weight, block.units[half * LANES + lane]];
                    columns.iter_mut().zip(values).for_each(|(column, it)| column[lane] = it);
                }
                Anchors { rows: &block.rows, half, columns }
            })
            .collect();
        let mut forces = vec![[0.0; 4]; points.len()];
        in_jobs(&mut forces, anchors.len() * LANES / 2 + LANES, stop, |first, forces| {
            dispatch!(level, simd => pull(simd, &anchors, softening, points, first, forces));
        })?;
        Ok(forces)
    }
}

#[inline(always)]
fn pull<S: Simd>(
    simd: S,
    anchors: &[Anchors<'_>],
    softening: f32,
    points: &[Point],
    first: usize,
    forces: &mut [Force],
) {
    let zero = f32x16::splat(simd, 0.0);
    for (vertex, force) in (first..).zip(forces) {
        let [x, y, z, _] = points[vertex];
        let mut sums = [zero; 4];
        for Anchors { rows, half, columns } in anchors {
            let row = &rows[vertex].as_chunks::<LANES>().0[*half % 2];
            let mut steps = [0.0; LANES];
            for lane in 0..LANES {
                steps[lane] = f32::from(row[lane]);
            }
            let steps = f32x16::load_array(simd, steps);
            let dx = f32x16::load_array(simd, columns[0]) - x;
            let dy = f32x16::load_array(simd, columns[1]) - y;
            let dz = f32x16::load_array(simd, columns[2]) - z;
            let rest = steps * f32x16::load_array(simd, columns[4]);
            let apart = (dx * dx + dy * dy + dz * dz + LEAST_SQUARE * LEAST_SQUARE).sqrt();
            // One division serves both the stiffness and the direction.
            let share = f32x16::load_array(simd, columns[3]) / ((rest * rest + softening) * apart);
            let acts = steps.simd_gt(zero) & steps.simd_lt(f32::from(UNREACHED));
            let share = acts.select(share, zero);
            let pull = share * (apart - rest);
            sums[0] += pull * dx;
            sums[1] += pull * dy;
            sums[2] += pull * dz;
            sums[3] += share * apart;
        }
        *force = [
            sums[0].reduce_sum(),
            sums[1].reduce_sum(),
            sums[2].reduce_sum(),
            sums[3].reduce_sum(),
        ];
    }
}
