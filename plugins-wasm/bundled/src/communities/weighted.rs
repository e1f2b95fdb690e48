//! An undirected graph with weights, as modularity sees it.

use std::ops::Range;

/// How many vertices' data are fetched together.
pub const RUN: usize = 32;

/// Reads the numbers for nothing. In a loop without branches many reads can miss the cache at once,
/// and the work that follows then finds them there. WebAssembly has no instruction for this.
#[inline(always)]
pub fn prefetch(numbers: impl Iterator<Item = u32>) {
    let mut all = 0;
    for number in numbers {
        all ^= number;
    }
    std::hint::black_box(all);
}

/// An edge as seen from one end.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    /// The other end.
    pub target: u32,
    /// Above 0.
    pub weight: f32,
}

/// Each vertex's links. Parallel edges may stay apart, and loops count only in the strengths.
#[derive(Clone, Debug)]
pub struct WeightedGraph {
    starts: Vec<u32>,
    links: Vec<Link>,
    /// The weight of the ends of edges at each vertex, so a loop counts twice.
    pub strengths: Vec<f64>,
    /// The sum of the strengths.
    pub volume: f64,
}

/// The weight of links to each group, summed for one vertex at a time.
pub struct Tally {
    weights: Vec<f32>,
    /// The groups that have a weight are the first `count`.
    groups: Vec<u32>,
    count: usize,
}

impl Tally {
    /// For groups that are numbered below this.
    pub fn new(groups: usize) -> Self {
        Self { weights: vec![0.0; groups], groups: vec![0; groups + 1], count: 0 }
    }

    /// Has no branch, since none could be predicted. A weight of 0 adds nothing.
    #[inline(always)]
    pub fn add(&mut self, group: u32, weight: f32) {
        let sum = &mut self.weights[group as usize];
        self.groups[self.count] = group;
        self.count += usize::from((sum.to_bits() == 0) & (weight.to_bits() != 0));
        *sum += weight;
    }

    /// The sum so far.
    #[inline(always)]
    pub fn weight(&self, group: u32) -> f32 {
        self.weights[group as usize]
    }

    /// Hands over each group with its weight, and starts afresh.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, f32)) {
        for &group in &self.groups[..std::mem::take(&mut self.count)] {
            visit(group, std::mem::take(&mut self.weights[group as usize]));
        }
    }
}

impl WeightedGraph {
    /// Of edges given as two ends and a weight. Those that weigh nothing are left out.
    pub fn new(count: usize, edges: impl Iterator<Item = ([usize; 2], f32)> + Clone) -> Self {
        let (mut starts, mut strengths) = (vec![0_u32; count + 2], vec![0.0; count]);
        let edges = edges.filter(|&(_, weight)| weight > 0.0);
        for ([source, target], weight) in edges.clone() {
            if source == target {
                strengths[source] += 2.0 * f64::from(weight);
            } else {
                starts[source + 2] += 1;
                starts[target + 2] += 1;
            }
        }
        for vertex in 2..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        let mut links = vec![Link::default(); starts[count + 1] as usize];
        for ([source, target], weight) in edges.filter(|([source, target], _)| source != target) {
            for (from, to) in [(source, target), (target, source)] {
                links[starts[from + 1] as usize] = Link { target: to as u32, weight };
                starts[from + 1] += 1;
            }
        }
        starts.pop();
        Self::with_loops(starts, links, strengths)
    }

    /// Without loops. `list` appends a vertex's links, and must give each edge from both ends.
    pub fn from_lists(count: usize, mut list: impl FnMut(usize, &mut Vec<Link>)) -> Self {
        let (mut starts, mut links) = (Vec::with_capacity(count + 1), Vec::new());
        starts.push(0);
        for vertex in 0..count {
            list(vertex, &mut links);
            starts.push(links.len() as u32);
        }
        Self::with_loops(starts, links, vec![0.0; count])
    }

    /// `strengths` holds what the loops give, so far.
    fn with_loops(starts: Vec<u32>, links: Vec<Link>, mut strengths: Vec<f64>) -> Self {
        for (strength, ends) in strengths.iter_mut().zip(starts.windows(2)) {
            let own = &links[ends[0] as usize..ends[1] as usize];
            *strength += own.iter().map(|link| f64::from(link.weight)).sum::<f64>();
        }
        Self { starts, links, volume: strengths.iter().sum(), strengths }
    }

    /// How many vertices it has.
    pub fn vertex_count(&self) -> usize {
        self.strengths.len()
    }

    /// All vertices.
    pub fn vertices(&self) -> Range<usize> {
        0..self.vertex_count()
    }

    /// How many links it has: two for an edge.
    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    /// Whether a list with a number for each vertex is too long for a core's own cache.
    pub fn outgrows_cache(&self) -> bool {
        self.vertex_count() > 100_000
    }

    /// The vertex's links.
    #[inline(always)]
    pub fn links(&self, vertex: usize) -> &[Link] {
        &self.links[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    /// The links of a run of vertices.
    #[inline(always)]
    pub fn links_of_run(&self, run: &Range<usize>) -> &[Link] {
        &self.links[self.starts[run.start] as usize..self.starts[run.end] as usize]
    }

    /// Scales the weights to a mean of 1, and returns the factor.
    pub fn normalise(&mut self) -> f32 {
        let factor = if self.volume > 0.0 { self.links.len() as f64 / self.volume } else { 1.0 };
        self.links.iter_mut().for_each(|link| link.weight *= factor as f32);
        self.strengths.iter_mut().for_each(|strength| *strength *= factor);
        self.volume *= factor;
        factor as f32
    }

    /// Whether the weights differ.
    pub fn is_weighted(&self) -> bool {
        self.links.iter().any(|link| link.weight != self.links[0].weight)
    }

    /// The same edges, each of weight 1.
    pub fn unweighted(&self) -> Self {
        Self::from_lists(self.vertex_count(), |vertex, links| {
            links.extend(self.links(vertex).iter().map(|&link| Link { weight: 1.0, ..link }));
        })
    }

    /// The graph that has a vertex for each of `count` groups.
    pub fn quotient(&self, groups: &[u32], count: usize) -> Self {
        let members = Members::of(groups, count);
        let (mut starts, mut links) = (Vec::with_capacity(count + 1), Vec::new());
        let (mut strengths, mut tally) = (vec![0.0; count], Tally::new(count));
        starts.push(0);
        for (group, strength) in strengths.iter_mut().enumerate() {
            if self.outgrows_cache() && group % RUN == 0 {
                let run = members.of_run(group..count.min(group + RUN));
                prefetch(
                    run.iter().map(|&it| self.links(it as usize).first().map_or(0, |it| it.target)),
                );
                for &member in run {
                    prefetch(
                        self.links(member as usize).iter().map(|it| groups[it.target as usize]),
                    );
                }
            }
            for &member in members.get(group) {
                *strength += self.strengths[member as usize];
                for link in self.links(member as usize) {
                    tally.add(groups[link.target as usize], link.weight);
                }
            }
            tally.drain(|target, weight| {
                if target as usize != group {
                    links.push(Link { target, weight });
                }
            });
            starts.push(links.len() as u32);
        }
        Self { starts, links, strengths, volume: self.volume }
    }

    /// The graph of these vertices and the edges among them, without loops. `numbers` gives a
    /// member's place in the list, and `None` for any other vertex.
    pub fn induced(&self, members: &[u32], numbers: impl Fn(u32) -> Option<u32>) -> Self {
        Self::from_lists(members.len(), |member, links| {
            let all = self.links(members[member] as usize).iter();
            links.extend(all.filter_map(|&it| Some(Link { target: numbers(it.target)?, ..it })));
        })
    }

    /// Newman's modularity of the groups, each of which is named by a number below the vertex count.
    pub fn modularity(&self, groups: &[u32], resolution: f64) -> f64 {
        let (mut volumes, mut cut) = (vec![0.0; self.vertex_count()], 0.0);
        for (vertex, &group) in groups.iter().enumerate() {
            volumes[group as usize] += self.strengths[vertex];
            for link in self.links(vertex) {
                let is_cut = groups[link.target as usize] != group;
                cut += f64::from(link.weight * f32::from(u8::from(is_cut)));
            }
        }
        let expected: f64 = volumes.iter().map(|volume| (volume / self.volume).powi(2)).sum();
        if self.volume > 0.0 { 1.0 - cut / self.volume - resolution * expected } else { 0.0 }
    }
}

/// The vertices of each group, in order.
#[derive(Debug)]
pub struct Members {
    starts: Vec<u32>,
    vertices: Vec<u32>,
}

impl Members {
    /// From each vertex's group, which is below `count`.
    pub fn of(groups: &[u32], count: usize) -> Self {
        let (mut starts, mut vertices) = (vec![0_u32; count + 2], vec![0; groups.len()]);
        groups.iter().for_each(|&group| starts[group as usize + 2] += 1);
        for group in 2..starts.len() {
            starts[group] += starts[group - 1];
        }
        for (vertex, &group) in (0..).zip(groups) {
            vertices[starts[group as usize + 1] as usize] = vertex;
            starts[group as usize + 1] += 1;
        }
        starts.pop();
        Self { starts, vertices }
    }

    /// One group's vertices.
    pub fn get(&self, group: usize) -> &[u32] {
        self.of_run(group..group + 1)
    }

    fn of_run(&self, groups: Range<usize>) -> &[u32] {
        &self.vertices[self.starts[groups.start] as usize..self.starts[groups.end] as usize]
    }

    /// Each group's vertices.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.starts.len() - 1).map(|group| self.get(group))
    }
}
