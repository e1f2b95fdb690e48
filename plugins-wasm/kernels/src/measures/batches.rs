//! Orders of the vertices in which neighbours lie near each other.

use std::cmp::Reverse;

use super::SimpleGraph;
use super::waves::Waves;
use crate::parallel::check_stop;
use crate::{Error, ShouldStop};

const LANDMARKS: usize = 16;
/// For each place in a batch, it is chosen from so many vertices, if they are among so many nearest.
const CANDIDATES: [usize; 2] = [8, 64];

impl SimpleGraph {
    /// The vertices that are `wanted`, breadth first from those of the highest degree. In this
    /// order a search reads memory mostly forward, and finds the hubs in the cache.
    pub(super) fn breadth_first_order(&self, wanted: impl Fn(usize) -> bool) -> Vec<u32> {
        let mut is_open: Vec<_> = self.forward.vertices().map(wanted).collect();
        let mut roots: Vec<_> = self.forward.vertices().collect();
        roots.sort_by_key(|&vertex| Reverse(self.forward.degree(vertex)));
        let (mut order, mut next) = (Vec::new(), 0);
        for root in roots {
            order.extend(std::mem::take(&mut is_open[root]).then_some(root as u32));
            while let Some(&vertex) = order.get(next) {
                next += 1;
                let around = self.directions().flat_map(|arcs| arcs.of(vertex as usize));
                order.extend(around.filter(|&&it| std::mem::take(&mut is_open[it as usize])));
            }
        }
        order
    }

    /// The vertices that are `wanted`, in runs of `width` that lie close together and are about as
    /// far from each landmark. Searches from such a run reach any vertex at few different depths,
    /// and so share most of their work.
    pub(super) fn batched(
        &self,
        width: usize,
        wanted: impl Fn(usize) -> bool,
        stop: ShouldStop<'_>,
    ) -> Result<Vec<u32>, Error> {
        let mut is_open: Vec<_> = self.forward.vertices().map(wanted).collect();
        let (mut seen_from, depths) =
            (vec![usize::MAX; is_open.len()], self.landmark_depths(stop)?);
        let (mut batched, mut ball, mut found) = (Vec::new(), Vec::new(), Vec::new());
        let [most, farthest] = CANDIDATES.map(|it| it * width);
        for centre in self.forward.vertices() {
            if !std::mem::take(&mut is_open[centre]) {
                continue;
            }
            batched.push(centre as u32);
            let (missing, mut next) = (batched.len().next_multiple_of(width) - batched.len(), 0);
            let unlikeness = |other: usize| {
                let pairs = depths[centre].into_iter().zip(depths[other]);
                pairs
                    .map(|(own, other)| u32::from(own.abs_diff(other).min(255)).pow(2))
                    .sum::<u32>()
            };
            ball.clear();
            ball.push(centre);
            seen_from[centre] = centre;
            'search: while let Some(&vertex) = ball.get(next) {
                next += 1;
                for other in self.directions().flat_map(|it| it.of(vertex)).map(|&it| it as usize) {
                    if std::mem::replace(&mut seen_from[other], centre) != centre {
                        ball.push(other);
                        found
                            .extend(is_open[other].then(|| (unlikeness(other), ball.len(), other)));
                    }
                    if found.len() >= if ball.len() < farthest { most } else { missing } {
                        break 'search;
                    }
                }
            }
            if found.len() > missing {
                found.select_nth_unstable(missing);
                found.truncate(missing);
            }
            found.sort_unstable();
            for (.., other) in found.drain(..) {
                is_open[other] = false;
                batched.push(other as u32);
            }
            check_stop(stop)?;
        }
        Ok(batched)
    }

    /// How many arcs lead from each vertex to each of a few that are spread over the numbers.
    fn landmark_depths(&self, stop: ShouldStop<'_>) -> Result<Vec<[u16; LANDMARKS]>, Error> {
        let size = self.vertex_count();
        let landmarks = Vec::from_iter((0..size as u32).step_by(size / LANDMARKS + 1));
        let (mut waves, mut arrivals) = (Waves::<u16>::new(size), Vec::new());
        let (mut depths, mut depth) = (vec![[0; LANDMARKS]; size], 0_u16);
        waves.start(&landmarks, &mut arrivals);
        while !arrivals.is_empty() {
            let earlier = arrivals.len();
            waves.advance(self.backward(), &mut arrivals, 0);
            arrivals.drain(..earlier);
            depth = depth.wrapping_add(1);
            for &(vertex, lanes) in &arrivals {
                for (lane, own) in depths[vertex as usize].iter_mut().enumerate() {
                    *own |= depth * (lanes >> lane & 1);
                }
            }
            check_stop(stop)?;
        }
        Ok(depths)
    }
}
