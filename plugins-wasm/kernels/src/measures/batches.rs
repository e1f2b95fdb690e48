//! Orders of the vertices in which neighbours lie near each other.

use std::cmp::Reverse;

use super::SimpleGraph;
use crate::parallel::check_stop;
use crate::{Error, ShouldStop};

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

    /// The vertices that are `wanted`, in runs of `width` that each lie close together. Searches
    /// from such a run reach any vertex at few different depths, and so share most of their work.
    pub(super) fn batched(
        &self,
        width: usize,
        wanted: impl Fn(usize) -> bool,
        stop: ShouldStop<'_>,
    ) -> Result<Vec<u32>, Error> {
        let mut is_open: Vec<_> = self.forward.vertices().map(wanted).collect();
        let mut seen_from = vec![usize::MAX; is_open.len()];
        let (mut batched, mut ball) = (Vec::new(), Vec::new());
        for centre in self.forward.vertices() {
            if !std::mem::take(&mut is_open[centre]) {
                continue;
            }
            batched.push(centre as u32);
            ball.clear();
            ball.push(centre);
            seen_from[centre] = centre;
            let mut next = 0;
            while let Some(&vertex) = ball.get(next).filter(|_| batched.len() % width != 0) {
                next += 1;
                for &other in self.directions().flat_map(|arcs| arcs.of(vertex)) {
                    if std::mem::replace(&mut seen_from[other as usize], centre) != centre {
                        ball.push(other as usize);
                        batched
                            .extend(std::mem::take(&mut is_open[other as usize]).then_some(other));
                        if batched.len() % width == 0 {
                            break;
                        }
                    }
                }
            }
            check_stop(stop)?;
        }
        Ok(batched)
    }
}
