//! The simple graph under a document's edges, with a number for each pair of neighbours.

use skein::{Adjacency, Graph, Vertex};

/// The pairs of vertices that have an edge between them.
#[derive(Debug)]
pub struct Pairs {
    /// Each pair's vertices, the lower first.
    pub ends: Vec<[u32; 2]>,
    /// Each edge's pair, or `None` for a loop.
    pub of_edges: Vec<Option<u32>>,
    /// The graph of the pairs.
    pub adjacency: Adjacency,
    /// The pair of each of the adjacency's arcs.
    pub of_arcs: Vec<u32>,
}

impl Pairs {
    /// Numbered in the order of their ends.
    pub fn of(graph: &Graph) -> Self {
        let key = |edge| {
            let [source, target] = graph.ends(edge).map(|end| end as u64);
            (source != target).then(|| (source.min(target) << 32 | source.max(target), edge as u32))
        };
        let mut edges: Vec<_> = graph.edges().filter_map(key).collect();
        edges.sort_unstable_by_key(|edge| edge.0);
        let (mut ends, mut of_edges) = (Vec::new(), vec![None; graph.edge_count()]);
        for (pair, parallel) in (0..).zip(edges.chunk_by(|one, other| one.0 == other.0)) {
            ends.push([(parallel[0].0 >> 32) as u32, parallel[0].0 as u32]);
            parallel.iter().for_each(|&(_, edge)| of_edges[edge as usize] = Some(pair));
        }
        let adjacency =
            Adjacency::new(graph.vertex_count(), ends.iter().map(|it| it.map(|end| end as Vertex)));
        // An adjacency lists neighbours in the order of the edges.
        let (mut next, mut of_arcs) = (adjacency.starts.clone(), vec![0; 2 * ends.len()]);
        for (pair, &end) in
            (0..).zip(&ends).flat_map(|(pair, ends)| [(pair, &ends[0]), (pair, &ends[1])])
        {
            of_arcs[next[end as usize] as usize] = pair;
            next[end as usize] += 1;
        }
        Self { ends, of_edges, adjacency, of_arcs }
    }

    /// Each neighbour of a vertex, with the number of their pair.
    pub fn at(&self, vertex: Vertex) -> impl Iterator<Item = (Vertex, usize)> + Clone {
        let pairs = self.of_arcs[self.adjacency.arcs(vertex)].iter().map(|&pair| pair as usize);
        self.adjacency.of(vertex).zip(pairs)
    }
}

/// Which vertices have been joined so far.
#[derive(Debug)]
pub struct UnionFind(Vec<u32>);

impl UnionFind {
    /// With each of this many vertices alone.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// Joins the two, and tells whether they were apart.
    pub fn join(&mut self, ends: [u32; 2]) -> bool {
        let [one, other] = ends.map(|mut vertex| {
            while self.0[vertex as usize] != vertex {
                self.0[vertex as usize] = self.0[self.0[vertex as usize] as usize];
                vertex = self.0[vertex as usize];
            }
            vertex
        });
        self.0[one.max(other) as usize] = one.min(other);
        one != other
    }
}
