//! The sums of the distances to each vertex, from 256 sources at once where arcs have no lengths.

use fearless_simd::{Level, dispatch};

use super::arcs::Arcs;
use super::dijkstra::Dijkstra;
use super::sum::ExactSum;
use super::waves::{Arrival, Waves};
use super::{SimpleGraph, Supervisor};
use crate::{Error, ShouldStop};

type Sources = [u64; 4];
const WIDTH: usize = 8 * size_of::<Sources>();

/// What the other vertices' distances to one vertex come to, where they have a path to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reach {
    /// How many have one.
    pub count: u32,
    /// The sum of the distances.
    pub total: f64,
    /// The sum of their reciprocals, but for distances of 0.
    pub harmonic: f64,
    /// The greatest distance.
    pub farthest: f64,
}

/// A [`Reach`] by counts of arcs, as far as one thread has come.
#[derive(Clone, Copy, Default)]
struct Tally {
    harmonic: ExactSum,
    total: u64,
    count: u32,
    farthest: u32,
}

struct BatchSearch {
    waves: Waves<Sources>,
    arrivals: Vec<Arrival<Sources>>,
    tallies: Vec<Tally>,
}

impl SimpleGraph {
    /// Each vertex's reach.
    pub fn reach(&self, supervisor: Supervisor<'_>) -> Result<Vec<Reach>, Error> {
        let order = self.breadth_first_order(|_| true);
        let graph = self.induced(&order);
        let found = match graph.forward.lengths.is_empty() {
            true => graph.reach_by_count(supervisor)?,
            false => graph.reach_by_length(supervisor)?,
        };
        let mut reaches = vec![Reach::default(); order.len()];
        found.into_iter().for_each(|(vertex, reach)| reaches[order[vertex] as usize] = reach);
        Ok(reaches)
    }

    fn reach_by_count(&self, supervisor: Supervisor<'_>) -> Result<Vec<(usize, Reach)>, Error> {
        let (size, level, stop) = (self.vertex_count(), Level::new(), supervisor.stop);
        let sources = self.batched(WIDTH, |vertex| self.forward.degree(vertex) > 0, stop)?;
        let batches: Vec<_> = sources.chunks(WIDTH).collect();
        let new_state = || BatchSearch {
            waves: Waves::new(size),
            arrivals: Vec::new(),
            tallies: vec![Tally::default(); size],
        };
        let states =
            supervisor.share(batches.len(), self.worker_bytes(), new_state, |search, job| {
                dispatch!(level, _ => search.tally(&self.forward, batches[job], stop));
            })?;
        let reach = |vertex: usize| {
            let mut sum = Tally::default();
            states.iter().for_each(|search| sum.add(search.tallies[vertex]));
            let (total, harmonic) = (sum.total as f64, sum.harmonic.value());
            (vertex, Reach { count: sum.count, total, harmonic, farthest: sum.farthest.into() })
        };
        Ok((0..size).map(reach).collect())
    }

    fn reach_by_length(&self, supervisor: Supervisor<'_>) -> Result<Vec<(usize, Reach)>, Error> {
        let size = self.vertex_count();
        let new_state = || (Dijkstra::new(size), Vec::new());
        let states =
            supervisor.share(size, self.worker_bytes(), new_state, |(search, found), target| {
                search.search(self.backward(), target as u32);
                let mut reach = Reach::default();
                for distance in search.order[1..].iter().map(|&it| search.distances[it as usize]) {
                    reach.count += 1;
                    reach.total += distance;
                    reach.harmonic += if distance.is_normal() { distance.recip() } else { 0.0 };
                    reach.farthest = distance;
                }
                found.push((target, reach));
            })?;
        Ok(states.into_iter().flat_map(|(_, found)| found).collect())
    }
}

impl Tally {
    #[inline(always)]
    fn add(&mut self, other: Self) {
        self.harmonic += other.harmonic;
        self.total += other.total;
        self.count += other.count;
        self.farthest = self.farthest.max(other.farthest);
    }
}

impl BatchSearch {
    #[inline(always)]
    fn tally(&mut self, arcs: &Arcs, sources: &[u32], stop: ShouldStop<'_>) {
        self.waves.start(sources, &mut self.arrivals);
        for depth in 1_u32.. {
            let old = self.arrivals.len();
            // A batch can take seconds in a large graph.
            if old == 0 || ((old > 4096 || depth % 256 == 0) && stop()) {
                return;
            }
            self.waves.advance(arcs, &mut self.arrivals, 0);
            self.arrivals.drain(..old);
            let reciprocal = ExactSum::reciprocal(depth);
            for &(vertex, sources) in &self.arrivals {
                let count: u32 = sources.iter().map(|word| word.count_ones()).sum();
                let (harmonic, total) =
                    (reciprocal.times(count), u64::from(depth) * u64::from(count));
                self.tallies[vertex as usize].add(Tally {
                    harmonic,
                    total,
                    count,
                    farthest: depth,
                });
            }
        }
    }
}
