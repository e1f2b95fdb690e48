//! A rough picture from the list of edges alone, since lists of neighbours take long to make.

use skein::{Graph, Point, Rng};

use super::scaling::{self, jitter};
use crate::dimensions::Dimensions;

/// A smaller graph has its start within a frame.
pub const MIN_VERTICES: usize = 10_000;
/// Their distances fill one vector.
const PIVOTS: usize = 8;
const MAX_SWEEPS: usize = 5;
const BATCH: usize = 256;
const UNREACHED: u16 = u16::MAX;
/// How many edges are looked at after a sweep, and the share of their distances that must be known.
const SAMPLES: usize = 200;
const ENOUGH: f32 = 0.85;

type Row = [u16; PIVOTS];

/// Pivot MDS on the lengths of the paths that a few sweeps over the edges find. Each sweep follows a
/// path as far as its edges are in order, so they are enough if the paths are short or the edges
/// are listed along them. `None` if they are not, or if no component has nearly all the edges.
pub fn from_edges(graph: &Graph, dimensions: Dimensions) -> Option<Vec<Point>> {
    if graph.vertex_count() < MIN_VERTICES || graph.edge_count() < SAMPLES {
        return None;
    }
    let random = &mut Rng::with_seed(0);
    let mut sources = |count| {
        let edges = scaling::pivots(graph.edge_count(), count, random).into_iter();
        Vec::from_iter(edges.map(|edge| graph.ends(edge as usize)[0] as u32))
    };
    let (pivots, sample) = (sources(PIVOTS), sources(SAMPLES));
    let mut rows = vec![[UNREACHED; PIVOTS]; graph.vertex_count()];
    let mut is_reached = vec![0; graph.vertex_count().div_ceil(32)];
    for (lane, &pivot) in pivots.iter().enumerate() {
        rows[pivot as usize][lane] = 0;
        is_reached[pivot as usize / 32] |= 1 << (pivot % 32);
    }

    let known = |rows: &[Row], lane: usize| {
        let steps = sample.iter().map(|&vertex| rows[vertex as usize][lane]);
        Vec::from_iter(steps.filter(|&steps| steps != UNREACHED).map(f32::from))
    };
    (0..MAX_SWEEPS).find(|number| {
        sweep(graph, &mut rows, &mut is_reached, number % 2 == 1);
        let count: usize = (0..PIVOTS).map(|lane| known(&rows, lane).len()).sum();
        count as f32 >= ENOUGH * (PIVOTS * SAMPLES) as f32
    })?;

    // A distance that is not known is taken to be the mean.
    let middle: [f32; PIVOTS] = std::array::from_fn(|lane| {
        let known = known(&rows, lane);
        known.iter().sum::<f32>() / known.len().max(1) as f32
    });
    let read = |vertices: &[u32]| {
        let mut distances = vec![middle; vertices.len()];
        for (distances, &vertex) in distances.iter_mut().zip(vertices) {
            for (distance, steps) in distances.iter_mut().zip(rows[vertex as usize]) {
                *distance = if steps == UNREACHED { *distance } else { steps.into() };
            }
        }
        distances.into_flattened()
    };
    let points = scaling::scale(read, &pivots, graph.vertex_count(), random).into_iter();
    Some(
        points
            .map(|point| dimensions.project(point + jitter(random, 0.5)).truncate().as_dvec3())
            .collect(),
    )
}

/// Passes what each end of each edge knows to the other. Most edges wait on memory, so those at which
/// nothing is known yet are left out by a list of bits, and the rest are fetched many at a time.
fn sweep(graph: &Graph, rows: &mut [Row], is_reached: &mut [u32], is_backward: bool) {
    let (last, mut batch) = (graph.edge_count() - 1, [[0; 2]; BATCH]);
    for first in graph.edges().step_by(BATCH) {
        let mut count = 0;
        for step in first..graph.edge_count().min(first + BATCH) {
            let ends @ [source, target] = graph.ends(if is_backward { last - step } else { step });
            let bit = (is_reached[source / 32] >> (source % 32)
                | is_reached[target / 32] >> (target % 32))
                & 1;
            is_reached[source / 32] |= bit << (source % 32);
            is_reached[target / 32] |= bit << (target % 32);
            batch[count % BATCH] = ends;
            count += bit as usize;
        }
        let mut fetched = 0;
        for &[source, target] in &batch[..count] {
            fetched ^= rows[source][0] ^ rows[target][0];
        }
        std::hint::black_box(fetched);
        for &[source, target] in &batch[..count] {
            let (first, second) = (rows[source], rows[target]);
            (rows[source], rows[target]) = (nearer(first, second), nearer(second, first));
        }
    }
}

/// In each lane, the lesser of its `own` and one more than the `other`'s.
#[inline(always)]
fn nearer(own: Row, other: Row) -> Row {
    // The compiler does not find these instructions by itself, and is ten times slower without them.
    #[cfg(target_feature = "simd128")]
    {
        use std::arch::wasm32::{u16x8_add_sat, u16x8_min, u16x8_splat};
        let onward = u16x8_add_sat(bytemuck::cast(other), u16x8_splat(1));
        bytemuck::cast(u16x8_min(bytemuck::cast(own), onward))
    }
    #[cfg(not(target_feature = "simd128"))]
    std::array::from_fn(|lane| own[lane].min(other[lane].saturating_add(1)))
}
