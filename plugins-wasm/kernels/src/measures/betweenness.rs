//! Brandes's accumulation of dependencies, for sixteen sources at once where arcs have no lengths.
//!
//! Each vertex has a row with a lane for each source. A depth's rows are written only once all of
//! them are known, so the lanes of neighbours that are on no shortest path still hold 0. Both passes
//! then just add up the neighbours' rows, with no test for each arc.

use std::array;
use std::mem::take;

use fearless_simd::{Level, dispatch};

use super::arcs::Arcs;
use super::dijkstra::Dijkstra;
use super::folding::Folding;
use super::sum::ExactSum;
use super::waves::{Arrival, Waves};
use super::{SimpleGraph, Supervisor};
use crate::Error;
use crate::error::require;
use crate::network::check_vertices;
use crate::parallel::LANES;

/// Three rows, an arrival for each lane, and a few numbers. No other measure needs as much.
pub(super) const WORKER_BYTES_PER_VERTEX: usize =
    3 * size_of::<Row>() + LANES * size_of::<Arrival<u16>>() + 64;

/// For any four bits, four words that are each all ones or all zeros.
static MASKS: [[u64; 4]; 16] = {
    let (mut masks, mut place) = ([[0; 4]; 16], 0);
    while place < 64 {
        masks[place / 4][place % 4] = (((place / 4) >> (place % 4)) as u64 & 1).wrapping_neg();
        place += 1;
    }
    masks
};

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Row([f64; LANES]);

/// The graph that is searched, with what each vertex counts for at either end of a path.
struct Problem {
    graph: SimpleGraph,
    as_source: Vec<f64>,
    as_target: Vec<f64>,
}

struct Totals {
    sums: Vec<ExactSum>,
    has_overflowed: bool,
}

struct BatchSearch {
    waves: Waves<u16>,
    /// The arrivals of all depths, and where those of each depth start.
    arrivals: Vec<Arrival<u16>>,
    depths: Vec<usize>,
    /// How many shortest paths lead to each vertex, and on the way back, what each of them is
    /// worth for ending there.
    paths: Vec<Row>,
    /// What each path to a vertex is worth: the vertex and all that depends on it, over their count.
    worths: Vec<Row>,
    /// The rows of one depth, until all are known.
    pending: Vec<Row>,
}

impl SimpleGraph {
    /// For each vertex, the sum over the sources and all targets of its share of the shortest paths
    /// between the two. With no `sources`, every vertex is one.
    pub fn betweenness(
        &self,
        sources: &[u32],
        supervisor: Supervisor<'_>,
    ) -> Result<Vec<f64>, Error> {
        let size = self.vertex_count();
        check_vertices(sources, size)?;
        require(!self.forward.lengths.contains(&0.0), || "the lengths must be above 0".into())?;
        let Folding { masses, pairs: mut totals } =
            if sources.is_empty() && self.can_fold() { self.fold() } else { Folding::none(size) };
        let mut counts = if sources.is_empty() { masses.clone() } else { vec![0.0; size] };
        sources.iter().for_each(|&source| counts[source as usize] += 1.0);

        let order = self.breadth_first_order(|vertex| masses[vertex] > 0.0);
        let in_order = |numbers: Vec<f64>| order.iter().map(|&it| numbers[it as usize]).collect();
        let (graph, as_source, as_target) =
            (self.induced(&order), in_order(counts), in_order(masses));
        let mut sums = vec![ExactSum::default(); order.len()];
        for part in (Problem { graph, as_source, as_target }).solve(supervisor)? {
            require(!part.has_overflowed, || {
                "two vertices have more shortest paths than a number can hold".into()
            })?;
            sums.iter_mut().zip(part.sums).for_each(|(sum, part)| *sum += part);
        }
        order.iter().zip(sums).for_each(|(&vertex, sum)| totals[vertex as usize] += sum.value());
        Ok(totals)
    }
}

impl Problem {
    /// Each thread's totals.
    fn solve(&self, supervisor: Supervisor<'_>) -> Result<Vec<Totals>, Error> {
        let (size, bytes) = (self.graph.vertex_count(), self.graph.worker_bytes());
        let is_source =
            |vertex| self.as_source[vertex] > 0.0 && self.graph.forward.degree(vertex) > 0;
        let totals = || Totals { sums: vec![ExactSum::default(); size], has_overflowed: false };
        if self.graph.forward.lengths.is_empty() {
            let sources = self.graph.batched(LANES, is_source, supervisor.stop)?;
            let (batches, level) = (Vec::from_iter(sources.chunks(LANES)), Level::new());
            let new_state = || (BatchSearch::new(size), totals());
            let states =
                supervisor.share(batches.len(), bytes, new_state, |(search, totals), job| {
                    dispatch!(level, _ => search.accumulate(self, batches[job], totals));
                })?;
            Ok(states.into_iter().map(|(_, totals)| totals).collect())
        } else {
            let sources: Vec<_> = (0..size).filter(|&vertex| is_source(vertex)).collect();
            let new_state = || (Dijkstra::new(size), vec![0.0; size], totals());
            let states = supervisor.share(sources.len(), bytes, new_state, |state, job| {
                self.accumulate_by_length(sources[job], &mut state.0, &mut state.1, &mut state.2);
            })?;
            Ok(states.into_iter().map(|(.., totals)| totals).collect())
        }
    }

    /// `worths` is all 0, before and after.
    fn accumulate_by_length(
        &self,
        source: usize,
        search: &mut Dijkstra,
        worths: &mut [f64],
        totals: &mut Totals,
    ) {
        let arcs = &self.graph.forward;
        search.search(arcs, source as u32);
        for vertex in search.order[1..].iter().rev().map(|&it| it as usize) {
            let (distance, paths, mut onward) =
                (search.distances[vertex], search.paths[vertex], 0.0);
            for (&target, length) in arcs.of(vertex).iter().zip(&arcs.lengths[arcs.places(vertex)])
            {
                let is_shortest = distance + length == search.distances[target as usize];
                onward += worths[target as usize] * f64::from(is_shortest);
            }
            totals.add(vertex, self.as_source[source] * (paths * onward));
            worths[vertex] = self.as_target[vertex] / paths + onward;
        }
        search.order.iter().for_each(|&vertex| worths[vertex as usize] = 0.0);
    }
}

impl Totals {
    #[inline(always)]
    fn add(&mut self, vertex: usize, dependency: f64) {
        self.has_overflowed |= !dependency.is_finite();
        self.sums[vertex] += ExactSum::of(dependency);
    }
}

impl BatchSearch {
    fn new(size: usize) -> Self {
        Self {
            waves: Waves::new(size),
            arrivals: Vec::new(),
            depths: Vec::new(),
            paths: vec![Row::default(); size],
            worths: vec![Row::default(); size],
            pending: vec![Row::default(); size],
        }
    }

    #[inline(always)]
    fn accumulate(&mut self, problem: &Problem, sources: &[u32], totals: &mut Totals) {
        self.count_paths(&problem.graph, sources);
        for vertex in self.waves.reached.iter().map(|&it| it as usize) {
            let masses = Row([problem.as_target[vertex]; LANES]);
            self.paths[vertex] = masses.zip(self.paths[vertex], |mass, paths| mass / paths);
        }
        self.pass_back(&problem.graph);
        let counts = Row(array::from_fn(|lane| {
            sources.get(lane).map_or(0.0, |&source| problem.as_source[source as usize])
        }));
        for vertex in self.waves.reached.iter().map(|&it| it as usize) {
            // A path is worth nothing at its source, or where it does not arrive.
            let onward = |worth: f64, own: f64| if worth < own { 0.0 } else { worth / own - 1.0 };
            let shares = take(&mut self.worths[vertex]).zip(take(&mut self.paths[vertex]), onward);
            totals
                .add(vertex, shares.zip(counts, |a, b| a * b).total() * problem.as_target[vertex]);
        }
    }

    #[inline(always)]
    fn count_paths(&mut self, graph: &SimpleGraph, sources: &[u32]) {
        self.arrivals.clear();
        self.depths.clear();
        self.waves.start(sources, &mut self.arrivals);
        for (lane, &source) in sources.iter().enumerate() {
            self.paths[source as usize].0[lane] = 1.0;
        }
        let mut first = 0;
        while first < self.arrivals.len() {
            let next = self.arrivals.len();
            self.depths.push(next);
            self.waves.advance(&graph.forward, &mut self.arrivals, first);
            first = next;
            for (&(vertex, lanes), row) in self.arrivals[first..].iter().zip(&mut self.pending) {
                *row = Row::sum(&self.paths, graph.backward(), vertex).only(lanes);
            }
            commit(&mut self.paths, &self.arrivals[first..], &self.pending);
        }
    }

    #[inline(always)]
    fn pass_back(&mut self, graph: &SimpleGraph) {
        for &[from, to] in self.depths.array_windows().rev() {
            let arrivals = &self.arrivals[from..to];
            for (&(vertex, lanes), row) in arrivals.iter().zip(&mut self.pending) {
                let onward = Row::sum(&self.worths, &graph.forward, vertex);
                *row = onward.zip(self.paths[vertex as usize], |a, b| a + b).only(lanes);
            }
            commit(&mut self.worths, arrivals, &self.pending);
        }
    }
}

#[inline(always)]
fn commit(rows: &mut [Row], arrivals: &[Arrival<u16>], pending: &[Row]) {
    for (&(vertex, _), &new) in arrivals.iter().zip(pending) {
        rows[vertex as usize] = rows[vertex as usize].zip(new, |a, b| a + b);
    }
}

impl Row {
    /// The sum of the rows at the far ends of a vertex's arcs.
    #[inline(always)]
    fn sum(rows: &[Self], arcs: &Arcs, vertex: u32) -> Self {
        let mut sum = Self::default();
        for &other in arcs.of(vertex as usize) {
            sum = sum.zip(rows[other as usize], |a, b| a + b);
        }
        sum
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..LANES {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    /// With 0 in all other lanes.
    #[inline(always)]
    fn only(mut self, lanes: u16) -> Self {
        for lane in 0..LANES {
            let mask = MASKS[usize::from(lanes >> (lane / 4 * 4)) % 16][lane % 4];
            self.0[lane] = f64::from_bits(self.0[lane].to_bits() & mask);
        }
        self
    }

    #[inline(always)]
    fn total(self) -> f64 {
        let lanes = self.0;
        let [a, b, c, d] =
            array::from_fn(|at| (lanes[at] + lanes[at + 4]) + (lanes[at + 8] + lanes[at + 12]));
        (a + c) + (b + d)
    }
}
