//! The left-right test. A graph is planar if the back edges of a depth-first search can each be put
//! on one side of the tree, with those that would cross on different sides.

use std::mem;

use skein::{Adjacency, Vertex};

const UNSEEN: usize = usize::MAX;

/// An edge, directed as the search first met it.
#[derive(Clone, Copy)]
struct Arc {
    from: Vertex,
    to: Vertex,
    /// The two least depths that back edges reach from here on, or the depth of `from`.
    lowest: [usize; 2],
    /// The next lower back edge of its interval.
    below: Option<usize>,
    /// How many conflicts there were when the second search reached it.
    floor: usize,
}

/// Back edges that must be on one side: the lowest and the highest.
type Interval = Option<[usize; 2]>;

struct Test {
    depths: Vec<usize>,
    arcs: Vec<Arc>,
    /// Each vertex's arcs, from the outermost.
    leaving: Vec<Vec<usize>>,
    /// Pairs of intervals that must be on different sides.
    conflicts: Vec<[Interval; 2]>,
}

pub fn is_planar(adjacency: &Adjacency) -> bool {
    let count = adjacency.vertex_count();
    if count >= 3 && adjacency.neighbours.len() / 2 > 3 * count - 6 {
        return false;
    }
    let mut test = Test {
        depths: vec![UNSEEN; count],
        arcs: vec![],
        leaving: vec![vec![]; count],
        conflicts: vec![],
    };
    adjacency.vertices().all(|root| {
        test.depths[root] != UNSEEN || {
            test.orient(adjacency, root);
            test.embed(root).is_some()
        }
    })
}

impl Test {
    /// The first search: directs the edges, and orders those at each vertex by how they nest.
    fn orient(&mut self, adjacency: &Adjacency, root: Vertex) {
        self.depths[root] = 0;
        let mut path = vec![(root, adjacency.of(root), None::<usize>)];
        while let Some(&mut (from, ref mut rest, entry)) = path.last_mut() {
            let depth = self.depths[from];
            let Some(to) =
                rest.find(|&to| self.depths[to] == UNSEEN || self.depths[to] + 1 < depth)
            else {
                path.pop();
                let arcs = &mut self.arcs;
                self.leaving[from].sort_unstable_by_key(|&it| {
                    (arcs[it].lowest[0], arcs[it].lowest[1] < depth, it)
                });
                if let Some(entry) = entry {
                    let reached = self.leaving[from].iter().flat_map(|&arc| arcs[arc].lowest);
                    arcs[entry].lowest = reached.fold(arcs[entry].lowest, |[first, second], it| {
                        if it < first {
                            [it, first]
                        } else {
                            [first, if it > first { second.min(it) } else { second }]
                        }
                    });
                }
                continue;
            };
            self.leaving[from].push(self.arcs.len());
            if self.depths[to] == UNSEEN {
                self.depths[to] = depth + 1;
                path.push((to, adjacency.of(to), Some(self.arcs.len())));
            }
            let lowest = [depth.min(self.depths[to]), depth];
            self.arcs.push(Arc { from, to, lowest, below: None, floor: 0 });
        }
    }

    /// The second search: `None` if the sides cannot be chosen.
    fn embed(&mut self, root: Vertex) -> Option<()> {
        // A vertex, how many of its arcs have been taken, and the arc that led to it.
        let mut path = vec![(root, 0, None)];
        while let Some((vertex, taken, entry)) = path.last_mut() {
            let finished = match self.leaving[*vertex].get(*taken) {
                Some(&arc) => {
                    *taken += 1;
                    self.arcs[arc].floor = self.conflicts.len();
                    let to = self.arcs[arc].to;
                    if self.depths[to] > self.depths[*vertex] {
                        path.push((to, 0, Some(arc)));
                        continue;
                    }
                    self.conflicts.push([None, Some([arc; 2])]);
                    arc
                }
                None => {
                    let Some(entry) = *entry else { break };
                    path.pop();
                    self.trim(self.arcs[entry].from);
                    entry
                }
            };
            // The first arc at a vertex has nothing to conflict with.
            if let Some(&(vertex, 2.., Some(entry))) = path.last()
                && self.low(finished) < self.depths[vertex]
            {
                self.constrain(finished, entry)?;
            }
        }
        Some(())
    }

    fn low(&self, arc: usize) -> usize {
        self.arcs[arc].lowest[0]
    }

    /// Puts the lower interval under the upper one.
    fn merge(&mut self, upper: Interval, lower: Interval) -> Interval {
        let (Some([upper_low, high]), Some([low, lower_high])) = (upper, lower) else {
            return upper.or(lower);
        };
        self.arcs[upper_low].below = Some(lower_high);
        Some([low, high])
    }

    /// Sets the back edges from `arc` against those from the arcs before it, after `entry`.
    fn constrain(&mut self, arc: usize, entry: usize) -> Option<()> {
        let [mut left, mut right] = [None, None];
        while self.conflicts.len() > self.arcs[arc].floor {
            let interval @ [low, _] = match self.conflicts.pop()? {
                [Some(interval), None] | [None, Some(interval)] => interval,
                _ => return None,
            };
            if self.low(low) > self.low(entry) {
                right = self.merge(right, Some(interval));
            }
        }
        while let Some(&[mut first, mut second]) = self.conflicts.last() {
            let clashes = |interval: Interval| {
                interval.is_some_and(|[_, high]| self.low(high) > self.low(arc))
            };
            match (clashes(first), clashes(second)) {
                (false, false) => break,
                (true, true) => return None,
                (false, true) => mem::swap(&mut first, &mut second),
                (true, false) => {}
            }
            self.conflicts.pop();
            (left, right) = (self.merge(left, first), self.merge(right, second));
        }
        self.conflicts.extend(left.or(right).map(|_| [left, right]));
        Some(())
    }

    /// Forgets the back edges that end at this vertex.
    fn trim(&mut self, vertex: Vertex) {
        while let Some(pair) = self.conflicts.pop() {
            let pair = pair.map(|interval| {
                let [low, mut high] = interval?;
                while self.arcs[high].to == vertex {
                    high = self.arcs[high].below?;
                }
                Some([low, high])
            });
            if pair != [None, None] {
                self.conflicts.push(pair);
                break;
            }
        }
    }
}
