//! Lists of arcs without loops or repeats.

use std::ops::Range;

#[derive(Debug, Default)]
pub(super) struct Arcs {
    /// Where each vertex's arcs start, and at last where they all end.
    pub starts: Vec<u32>,
    pub targets: Vec<u32>,
    /// Empty if all are 1, and so is `weights`.
    pub lengths: Vec<f64>,
    pub weights: Vec<f64>,
}

impl Arcs {
    /// An edge that is not `directed` gives an arc each way.
    pub fn new(
        size: usize,
        edges: &[[u32; 2]],
        directed: &[bool],
        lengths: &[f64],
        weights: &[f64],
    ) -> Self {
        let goes_back = |edge: usize| !directed.get(edge).is_some_and(|&it| it);
        // Two places on, so that filling the lists leaves each start where it belongs.
        let mut starts = vec![0_u32; size + 2];
        for (edge, &[source, target]) in edges.iter().enumerate() {
            starts[source as usize + 2] += 1;
            starts[target as usize + 2] += u32::from(goes_back(edge));
        }
        (2..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let count = starts[size + 1] as usize;
        let room = |numbers: &[f64]| vec![0.0; if numbers.is_empty() { 0 } else { count }];
        let (targets, has_numbers) = (vec![0; count], lengths.len() + weights.len() > 0);
        let mut arcs = Self { starts, targets, lengths: room(lengths), weights: room(weights) };
        let mut add = |from: u32, to: u32, edge: usize| {
            let next = &mut arcs.starts[from as usize + 1];
            let arc = std::mem::replace(next, *next + 1) as usize;
            arcs.targets[arc] = to;
            if has_numbers {
                for (own, given) in [(&mut arcs.lengths, lengths), (&mut arcs.weights, weights)] {
                    if let Some(&number) = given.get(edge) {
                        own[arc] = number;
                    }
                }
            }
        };
        for (edge, &[source, target]) in edges.iter().enumerate() {
            add(source, target, edge);
            if goes_back(edge) {
                add(target, source, edge);
            }
        }
        arcs.starts.pop();
        if !arcs.is_evidently_simple() {
            arcs.merge_repeats();
        }
        arcs
    }

    /// Whether every list rises and there is no loop, as with most files that are sorted. This is
    /// much quicker than a search for repeats.
    fn is_evidently_simple(&self) -> bool {
        let targets = &self.targets;
        let falls = targets.iter().zip(targets.iter().skip(1)).filter(|(a, b)| a >= b).count();
        let firsts = self.starts.array_windows().filter(|&&[from, to]| 0 < from && from < to);
        let between = firsts.filter(|&&[at, _]| targets[at as usize - 1] >= targets[at as usize]);
        falls == between.count()
            && self.vertices().all(|it| self.of(it).binary_search(&(it as u32)).is_err())
    }

    /// Drops loops, and makes one arc of those that are parallel.
    fn merge_repeats(&mut self) {
        // One past the place of the last arc to each vertex.
        let mut last_arcs = vec![0_u32; self.vertex_count()];
        let (mut from, mut kept) = (0, 0);
        for vertex in self.vertices() {
            let (first, to) = (kept, self.starts[vertex + 1] as usize);
            for arc in from..to {
                let target = self.targets[arc];
                let earlier = last_arcs[target as usize] as usize;
                if earlier > first {
                    if !self.lengths.is_empty() {
                        self.lengths[earlier - 1] =
                            self.lengths[earlier - 1].min(self.lengths[arc]);
                    }
                    if !self.weights.is_empty() {
                        self.weights[earlier - 1] += self.weights[arc];
                    }
                } else if target as usize != vertex {
                    self.targets[kept] = target;
                    for numbers in [&mut self.lengths, &mut self.weights] {
                        if !numbers.is_empty() {
                            numbers[kept] = numbers[arc];
                        }
                    }
                    kept += 1;
                    last_arcs[target as usize] = kept as u32;
                }
            }
            (from, self.starts[vertex + 1]) = (to, kept as u32);
        }
        self.targets.truncate(kept);
        self.lengths.truncate(kept);
        self.weights.truncate(kept);
    }

    pub fn bytes(&self) -> usize {
        4 * (self.starts.capacity() + self.targets.capacity())
            + 8 * (self.lengths.capacity() + self.weights.capacity())
    }

    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn vertices(&self) -> Range<usize> {
        0..self.vertex_count()
    }

    #[inline(always)]
    pub fn places(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    #[inline(always)]
    pub fn of(&self, vertex: usize) -> &[u32] {
        &self.targets[self.places(vertex)]
    }

    #[inline(always)]
    pub fn degree(&self, vertex: usize) -> usize {
        (self.starts[vertex + 1] - self.starts[vertex]) as usize
    }

    /// Each arc's source and target.
    pub fn ends(&self) -> impl Iterator<Item = [u32; 2]> {
        self.vertices().flat_map(|from| self.of(from).iter().map(move |&to| [from as u32, to]))
    }

    pub fn reversed(&self) -> Self {
        let edges: Vec<_> = self.ends().map(|[from, to]| [to, from]).collect();
        let directed = vec![true; edges.len()];
        Self::new(self.vertex_count(), &edges, &directed, &self.lengths, &self.weights)
    }

    /// The arcs among these vertices, which are numbered in this order. They have no weights.
    pub fn induced(&self, vertices: &[u32]) -> Self {
        let mut numbers = vec![None; self.vertex_count()];
        (0..).zip(vertices).for_each(|(number, &old)| numbers[old as usize] = Some(number));
        let (mut arcs, mut list) = (Self { starts: vec![0], ..Self::default() }, Vec::new());
        for &vertex in vertices {
            let places = self.places(vertex as usize);
            list.extend(places.filter_map(|arc| Some((numbers[self.targets[arc] as usize]?, arc))));
            list.sort_unstable();
            for (target, arc) in list.drain(..) {
                arcs.targets.push(target);
                arcs.lengths.extend(self.lengths.get(arc));
            }
            arcs.starts.push(arcs.targets.len() as u32);
        }
        arcs
    }
}
