//! Folding the trees that hang from an undirected graph into the vertices that they hang from.
//!
//! A path through a tree is unique, so the searches need only the rest, in which each vertex stands
//! for all that were folded into it.

use super::SimpleGraph;

pub(super) struct Folding {
    /// How many vertices each stands for: 0 if it has itself been folded.
    pub masses: Vec<f64>,
    /// The ordered pairs whose path passes through each vertex and has an end in a tree below it.
    pub pairs: Vec<f64>,
}

impl Folding {
    pub fn none(size: usize) -> Self {
        Self { masses: vec![1.0; size], pairs: vec![0.0; size] }
    }
}

impl SimpleGraph {
    /// Whether folding leaves the shortest paths as they are. Lengths that are not whole may tie
    /// from the root of a tree, and not from its leaves, by rounding.
    pub(super) fn can_fold(&self) -> bool {
        let lengths = &self.forward.lengths;
        self.backward.is_none()
            && lengths.iter().all(|length| length.fract() == 0.0)
            && lengths.iter().sum::<f64>() < (1_u64 << f64::MANTISSA_DIGITS) as f64
    }

    pub(super) fn fold(&self) -> Folding {
        let arcs = &self.forward;
        let mut degrees: Vec<_> = arcs.vertices().map(|vertex| arcs.degree(vertex)).collect();
        let mut leaves: Vec<_> = arcs.vertices().filter(|&vertex| degrees[vertex] == 1).collect();
        // The size of each vertex's tree, and the sum of the squares of its branches' sizes.
        let (mut sizes, mut squares) = (vec![1.0; degrees.len()], vec![0.0; degrees.len()]);
        while let Some(leaf) = leaves.pop() {
            let mut around = arcs.of(leaf).iter().map(|&it| it as usize);
            let Some(parent) = around.find(|&it| degrees[it] > 0) else { continue };
            degrees[leaf] = 0;
            degrees[parent] -= 1;
            sizes[parent] += sizes[leaf];
            squares[parent] += sizes[leaf] * sizes[leaf];
            leaves.extend((degrees[parent] == 1).then_some(parent));
        }
        let components = self.component_sizes();
        let pairs = |vertex: usize| {
            let (others, rest) = (components[vertex] - 1.0, components[vertex] - sizes[vertex]);
            others * others - squares[vertex] - rest * rest
        };
        Folding {
            pairs: arcs.vertices().map(pairs).collect(),
            masses: arcs
                .vertices()
                .map(|it| if degrees[it] > 0 { sizes[it] } else { 0.0 })
                .collect(),
        }
    }

    /// The size of each vertex's component.
    fn component_sizes(&self) -> Vec<f64> {
        let (mut sizes, mut members) = (vec![0.0; self.vertex_count()], Vec::new());
        for root in self.forward.vertices() {
            let mut enter = |vertex: usize| {
                let is_new = sizes[vertex] == 0.0;
                sizes[vertex] += f64::from(is_new);
                is_new.then_some(vertex)
            };
            members.extend(enter(root));
            let mut next = 0;
            while let Some(&vertex) = members.get(next) {
                next += 1;
                members.extend(self.forward.of(vertex).iter().filter_map(|&it| enter(it as usize)));
            }
            members.drain(..).for_each(|vertex| sizes[vertex] = next as f64);
        }
        sizes
    }
}
