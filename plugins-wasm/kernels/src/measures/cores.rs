//! Core numbers, by peeling.

use super::SimpleGraph;
use crate::parallel::check_stop;
use crate::{Error, ShouldStop};

impl SimpleGraph {
    /// For each vertex, the greatest `k` such that it is in a subgraph whose degrees are all at
    /// least `k`. If any edge is directed, a degree counts the arcs both in and out.
    pub fn cores(&self, stop: ShouldStop<'_>) -> Result<Vec<u32>, Error> {
        let size = self.vertex_count();
        let degree = |vertex| self.directions().map(|arcs| arcs.degree(vertex) as u32).sum();
        let mut degrees: Vec<u32> = (0..size).map(degree).collect();
        let (mut cores, mut left) = (vec![0; size], Vec::from_iter(0..size as u32));
        // Both lists are written without branches, so this has a place to spare.
        let mut peeled = vec![0; size + 1];
        let (mut next, mut count) = (0, 0);
        for core in 0.. {
            // A vertex is looked at once for each core that it is in, which its degree pays for.
            let mut kept = 0;
            for place in 0..left.len() {
                let (vertex, degree) = (left[place], degrees[left[place] as usize]);
                (peeled[count], left[kept]) = (vertex, vertex);
                count += usize::from(degree == core);
                kept += usize::from(degree > core);
            }
            left.truncate(kept);
            while next < count {
                let vertex = peeled[next] as usize;
                (cores[vertex], next) = (core, next + 1);
                for arcs in self.directions() {
                    for &other in arcs.of(vertex) {
                        degrees[other as usize] -= 1;
                        peeled[count] = other;
                        count += usize::from(degrees[other as usize] == core);
                    }
                }
            }
            if count == size {
                break;
            }
            check_stop(stop)?;
        }
        Ok(cores)
    }
}
