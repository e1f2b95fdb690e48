//! Clustering coefficients. Each triangle is found once, from its corner of the least degree.

use std::ops::Range;

use super::arcs::Arcs;
use super::sum::ExactSum;
use super::{SimpleGraph, Supervisor};
use crate::Error;

const VERTICES_PER_JOB: usize = 256;

impl SimpleGraph {
    /// For each vertex, the share of the triangles that its arcs allow which are there, by Fagiolo's
    /// count if edges are directed. With weights, a triangle counts for the geometric mean of its
    /// arcs' shares of the greatest weight.
    pub fn clustering(&self, supervisor: Supervisor<'_>) -> Result<Vec<f64>, Error> {
        let is_plain = self.backward.is_none() && self.forward.weights.is_empty();
        let symmetric = (!is_plain).then(|| self.symmetric_roots());
        let arcs = symmetric.as_ref().unwrap_or(&self.forward);
        let (upward, size) = (arcs.upward(), self.vertex_count());
        let supervisor = Supervisor { progress: &|_| (), ..supervisor };
        let (jobs, bytes) = (size.div_ceil(VERTICES_PER_JOB), self.worker_bytes());
        let lowest = |job: usize| job * VERTICES_PER_JOB..size.min((job + 1) * VERTICES_PER_JOB);
        let triangles: Vec<f64> = if is_plain {
            let new_state = || (vec![0; size], vec![0; size]);
            let states = supervisor.share(jobs, bytes, new_state, |(marks, counts), job| {
                upward.count_triangles(lowest(job), marks, counts);
            })?;
            (0..size).map(|at| states.iter().map(|it| it.1[at]).sum::<u64>() as f64).collect()
        } else {
            let new_state = || (vec![[0.0; 2]; size], vec![ExactSum::default(); size]);
            let states = supervisor.share(jobs, bytes, new_state, |(marks, sums), job| {
                upward.weigh_triangles(lowest(job), marks, sums);
            })?;
            let total = |vertex: usize| {
                let mut total = ExactSum::default();
                states.iter().for_each(|(_, sums)| total += sums[vertex]);
                total.value()
            };
            (0..size).map(total).collect()
        };
        let coefficient = |(vertex, triangles): (usize, f64)| {
            let degree = self.directions().map(|it| it.degree(vertex)).sum::<usize>() as f64;
            let mutual = degree - arcs.degree(vertex) as f64;
            let pairs = degree * (degree - 1.0);
            let allowed = if self.backward.is_some() { pairs - 2.0 * mutual } else { pairs / 2.0 };
            if triangles > 0.0 { triangles / allowed } else { 0.0 }
        };
        Ok(triangles.into_iter().enumerate().map(coefficient).collect())
    }

    /// The undirected graph whose weights are the cube roots of the arcs' shares of the greatest
    /// weight, added up where directed arcs go both ways.
    fn symmetric_roots(&self) -> Arcs {
        let weights = &self.forward.weights;
        let all = weights.iter().copied().chain(self.loops.iter().map(|&(_, weight)| weight));
        let greatest = all.fold(f64::MIN_POSITIVE, f64::max);
        // The platform's own cube root may differ in the last bit.
        let root = |arc| weights.get(arc).map_or(1.0, |weight| libm::cbrt(weight / greatest));
        let once = |&(_, [from, to]): &(usize, [u32; 2])| self.backward.is_some() || from < to;
        let arcs = self.forward.ends().enumerate().filter(once);
        let (edges, roots): (Vec<_>, Vec<_>) = arcs.map(|(arc, ends)| (ends, root(arc))).unzip();
        Arcs::new(self.vertex_count(), &edges, &[], &[], &roots)
    }
}

impl Arcs {
    /// Of symmetric arcs, those toward the end with the higher degree.
    fn upward(&self) -> Self {
        let rank = |vertex: usize| (self.degree(vertex) as u64) << 32 | vertex as u64;
        // With a place to spare, for writing without a branch.
        let (mut targets, mut count) = (vec![0; self.targets.len() / 2 + 1], 0);
        let mut weights = vec![0.0; if self.weights.is_empty() { 0 } else { targets.len() }];
        let mut starts = Vec::with_capacity(self.starts.len());
        starts.push(0);
        for vertex in self.vertices() {
            let own = rank(vertex);
            for (arc, &target) in self.places(vertex).zip(self.of(vertex)) {
                targets[count] = target;
                if let Some(&weight) = self.weights.get(arc) {
                    weights[count] = weight;
                }
                count += usize::from(rank(target as usize) > own);
            }
            starts.push(count as u32);
        }
        Self { starts, targets, lengths: Vec::new(), weights }
    }

    /// `marks` is all 0, before and after. In between, a neighbour's is 1 more than its triangles.
    fn count_triangles(&self, lowest: Range<usize>, marks: &mut [u32], counts: &mut [u64]) {
        for vertex in lowest.filter(|&vertex| self.degree(vertex) > 1) {
            self.of(vertex).iter().for_each(|&other| marks[other as usize] = 1);
            for &middle in self.of(vertex) {
                let mut found = 0;
                for &top in self.of(middle as usize) {
                    let is_closed = u32::from(marks[top as usize] != 0);
                    marks[top as usize] += is_closed;
                    found += is_closed;
                }
                marks[middle as usize] += found;
                counts[vertex] += u64::from(found);
            }
            for &other in self.of(vertex) {
                counts[other as usize] += u64::from(std::mem::take(&mut marks[other as usize]) - 1);
            }
        }
    }

    /// `marks` is all 0, before and after. In between, a neighbour's is the weight of the arc to
    /// it, and that of its triangles.
    fn weigh_triangles(&self, lowest: Range<usize>, marks: &mut [[f64; 2]], sums: &mut [ExactSum]) {
        let weighted = |vertex| {
            self.of(vertex).iter().map(|&it| it as usize).zip(&self.weights[self.places(vertex)])
        };
        for vertex in lowest.filter(|&vertex| self.degree(vertex) > 1) {
            weighted(vertex).for_each(|(other, &weight)| marks[other][0] = weight);
            let mut own = 0.0;
            for (middle, first) in weighted(vertex) {
                let mut found = 0.0;
                for (top, second) in weighted(middle) {
                    let triangle = first * second * marks[top][0];
                    marks[top][1] += triangle;
                    found += triangle;
                }
                marks[middle][1] += found;
                own += found;
            }
            sums[vertex] += ExactSum::of(own);
            for (other, _) in weighted(vertex) {
                sums[other] += ExactSum::of(std::mem::take(&mut marks[other])[1]);
            }
        }
    }
}
